// The points in the text of a table.
#pragma once

#include <filesystem>
#include <string>

#include "reparam/occt/tables.hpp"

namespace reparam::occt {

/// A file's content as UTF-8 with plain signs, which is how the readers of tables take it.
std::string table_text(std::string_view content);

/// `read_points` for that text. Its errors lack the file's name.
PointFile points_in(std::string text, const std::filesystem::path& path, const TableOptions& options);

}  // namespace reparam::occt
