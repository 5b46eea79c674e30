// A grid of half-breadths, with stations down its side and waterlines along its top, or the other way round.
#pragma once

#include <optional>
#include <string_view>

#include "reparam/occt/tables.hpp"

namespace reparam::occt {

/// Nothing if no line is the header of such a grid. The stations rise in x, and their points in z. The text
/// is UTF-8 with plain signs. The file gets no title. Throws Error with the line.
std::optional<PointFile> read_offset_grid(std::string_view text, char decimal_mark);

}  // namespace reparam::occt
