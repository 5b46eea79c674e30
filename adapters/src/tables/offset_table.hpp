// A table of points with a column that says to which station each belongs.
#pragma once

#include <optional>
#include <string_view>

#include "reparam/occt/tables.hpp"

namespace reparam::occt {

/// Nothing if the table has no such column, or if that only numbers the rows. The text is UTF-8 with plain
/// signs. The file gets no title. Throws Error with the line.
std::optional<PointFile> read_offset_table(std::string_view text, const TableOptions& options);

}  // namespace reparam::occt
