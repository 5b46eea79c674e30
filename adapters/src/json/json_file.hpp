// Curve JSON. Keys that mean nothing to us are kept.
#pragma once

#include <string>
#include <vector>

#include "edit/file_source.hpp"
#include "reparam/occt/files.hpp"

namespace reparam::occt {

/// The text must outlive the file. Throws Error if it is broken.
std::unique_ptr<FileSource> open_json(std::string_view text);

std::string curves_as_json(const std::vector<NamedCurve>& curves);

}  // namespace reparam::occt
