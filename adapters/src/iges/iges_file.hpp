// The curves and the surfaces of an IGES file as a source for a repair, and the file with the changes in it.
#pragma once

#include "edit/file_source.hpp"

namespace reparam::occt {

/// OCCT's translator has global settings and state. This takes them, for as long as what it returns lives.
using TranslatorLock = std::function<std::shared_ptr<void>()>;

/// The text must outlive the file. Throws Error if it is broken.
std::unique_ptr<FileSource> open_iges(std::string_view text, const CleanOptions& options, Scope scope,
                                      TranslatorLock lock);

}  // namespace reparam::occt
