// The spline curves (type 126) of an IGES file as jobs, and the file with their results.
#pragma once

#include "edit/curve_file.hpp"

namespace reparam::occt {

/// OCCT's translator has global settings and state. This takes them, for as long as what it returns lives.
using TranslatorLock = std::function<std::shared_ptr<void>()>;

/// The text must outlive the file. Throws Error if it is broken.
std::unique_ptr<CurveFile> open_iges(std::string_view text, TranslatorLock lock);

}  // namespace reparam::occt
