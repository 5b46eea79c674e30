// What the name of a column says of a law: its quantity and its unit.
#pragma once

#include <optional>
#include <string_view>

#include "units.hpp"

namespace reparam::occt {

struct Heading {
  using Kind = option::Unit::Kind;

  std::optional<Kind> kind = {};  ///< None if the name is not that of a time, a distance or a speed.
  std::optional<option::Unit> unit = {};
  /// It has a unit, or words in a unit's place, that are not known or do not suit the quantity.
  bool bad_unit = false;
};

Heading heading_of(std::string_view name);

}  // namespace reparam::occt
