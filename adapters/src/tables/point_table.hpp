// The points in the text of a table.
#pragma once

#include <filesystem>
#include <string>

#include "reparam/occt/tables.hpp"

namespace reparam::occt {

/// `read_points` for a `table_text`. Its errors lack the file's name.
PointFile points_in(std::string text, const std::filesystem::path& path, const TableOptions& options);

}  // namespace reparam::occt
