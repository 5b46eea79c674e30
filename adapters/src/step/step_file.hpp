// The spline curves of a STEP file as jobs, and the file with their results.
#pragma once

#include "edit/curve_file.hpp"

namespace reparam::occt {

/// The text must outlive the file. Throws Error if it is broken.
std::unique_ptr<CurveFile> open_step(std::string_view text);

}  // namespace reparam::occt
