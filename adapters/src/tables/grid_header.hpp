// Finds the header of a grid of half-breadths, and says what its columns are.
#pragma once

#include <cstdint>

#include "tables/table.hpp"

namespace reparam::occt {

/// Such as "WL 0.5 [m]".
struct GridLabel {
  std::string_view word;
  std::string_view digits;
  std::string_view rest;
};

/// Nothing unless the cell is a number, perhaps after a word for stations or waterlines.
std::optional<GridLabel> grid_label(std::string_view cell);

/// What a word says that the numbers beside it are.
enum class GridAxis : std::uint8_t { kUnknown, kStations, kWaterlines };

GridAxis axis_named(std::string_view word);

struct GridColumns {
  explicit GridColumns(std::span<const std::string> names);

  std::size_t side = 0;  ///< It has the labels of the rows.
  Columns labelled;      ///< They have the half-breadths.
  GridAxis rows = GridAxis::kUnknown;
};

/// Nothing if none of the lines is such a header.
std::optional<Layout> find_grid(std::span<const Line> lines);

}  // namespace reparam::occt
