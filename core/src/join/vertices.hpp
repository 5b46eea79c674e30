// Tells the corners of a chain from the vertices that only sampling or rounding has put into a smooth path.
#pragma once

#include "input/measured_curve.hpp"

namespace reparam::detail {

struct Vertex {
  Joint joint;
  double along = 0;   ///< Its arc length from the start.
  double before = 0;  ///< The arc lengths to its neighbours, or to the ends.
  double after = 0;
  bool corner = false;
  /// Whether it belongs to a smooth path, but is too far from its neighbours for the tolerance to hide it.
  bool coarse = false;

  /// How far a circle through it and its neighbours would lie from the shorter of its two chords.
  [[nodiscard]] double sagitta() const { return joint.turn() * std::min(before, after) / 8; }
  /// Whether its tangents differ by more than rounding does.
  [[nodiscard]] bool kinked() const;
};

/// The joints of a curve in order. The seam of a closed one comes first.
std::vector<Vertex> vertices_of(const MeasuredCurve& curve, const Features& features, bool closed);

/// Sets `corner` and `coarse` of those.
void find_corners(const MeasuredCurve& curve, bool closed, std::span<Vertex> vertices);

}  // namespace reparam::detail
