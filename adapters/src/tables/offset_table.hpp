// A table of points in which a column, or blank lines, say to which station each belongs.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "reparam/occt/tables.hpp"

namespace reparam::occt {

/// Nothing if the table has no such column, or if that only numbers the rows. The text is UTF-8 with plain
/// signs. The file gets no title. Throws Error with the line.
std::optional<PointFile> read_offset_table(std::string_view text, const TableOptions& options);

/// The stations of a table whose blocks between blank lines each lie in a plane across one axis. Otherwise
/// none. `lines` has the line of each point.
std::vector<Station> blocks_of(std::span<const Point> points, std::span<const std::size_t> lines);

}  // namespace reparam::occt
