// Looks for folds and self-intersections. A mesh proposes places, and each is then confirmed on the surface
// itself, so the chords of a thin, twisted blade raise no alarm. Nothing here proves that there is no fault.
#pragma once

#include <optional>

#include "loft/mesh.hpp"

namespace reparam::detail {

/// A point of one of the walls.
struct Spot {
  std::size_t wall;
  double u;
  double v;
};

/// Where the normal turns over at once, with no crease between.
std::optional<Spot> find_fold(const Mesh& mesh, std::size_t wall);

struct CrossingRules {
  /// A loop that is smaller is no crossing.
  double smallest_loop;
  /// Whether the first and the last section are lines, along which the two sides of a wall meet.
  std::array<bool, 2> seams;
  /// Whether the last section is the first, though perhaps turned.
  bool ring;
};

/// Two spots that are one point in space.
std::optional<std::array<Spot, 2>> find_crossing(std::span<const Mesh> meshes, const CrossingRules& rules);

}  // namespace reparam::detail
