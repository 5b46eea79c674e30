// The unit in the name of a column: "x [m]", "x_m", "x/m", "x in metres", "x (aft, m)".
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "units.hpp"

namespace reparam::occt {

struct ColumnUnit {
  std::optional<option::Unit> unit = {};
  /// What stands in a unit's place is not known, does not suit the quantity, or contradicts another unit.
  bool bad = false;
  /// Of a name without a unit: a word that is not known, and may be a unit as well as a description.
  std::string stray_word = {};
};

ColumnUnit column_unit(std::string_view name, option::Unit::Kind kind);

/// The unit of length that a line above a table gives for all of it: "Units: inches", "All dimensions in m".
ColumnUnit stated_unit(std::string_view line);

/// The list has a blank on both sides of each word.
bool is_among(const std::string& word, std::string_view list);

}  // namespace reparam::occt
