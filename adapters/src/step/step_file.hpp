// The curves and the surfaces of a STEP file as a source for a repair, and the file with the changes in it.
#pragma once

#include "edit/file_source.hpp"

namespace reparam::occt {

/// The text must outlive the file. Throws Error if it is broken.
std::unique_ptr<FileSource> open_step(std::string_view text, const CleanOptions& options, Scope scope);

}  // namespace reparam::occt
