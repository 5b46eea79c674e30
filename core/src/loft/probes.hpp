// The rows at which the shape of a skin is watched, and the directions in which.
#pragma once

#include "loft/skin.hpp"

namespace reparam::detail {

/// For each station, and so in a ring twice for the first section.
struct Probe {
  std::vector<Vec> points = {};  ///< Homogeneous, of weight 1.
  /// Unit vectors in the sections' planes, or zero: normal to a section, out of a corner, or off an open end.
  std::vector<Vec> directions = {};
};

/// `headings` has one for each station. The last probes are those of the matching's corners, in their order.
std::vector<Probe> probes_of(const Skeleton& skeleton, std::span<const Vec> headings);

}  // namespace reparam::detail
