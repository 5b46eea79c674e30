// Rows cut at their C0 knots, and how far each joint is from C1.
//
// At a joint, let B, M and F be the homogeneous poles before it, at it and after it, and a and b the widths
// of the spans on its two sides. The rows are C1 there if M = (b B + a F) / (a + b). Lowering the knot's
// multiplicity drops M, which is the same as moving it there.
#pragma once

#include "rows/rows.hpp"

namespace reparam::detail {

struct Segment {
  Rows rows;            ///< Clamped.
  bool smooth = false;  ///< Whether the joint at its start is to be C1. That of the first is the seam.

  [[nodiscard]] double first_span() const { return rows.knots[rows.degree + 1] - rows.knots.front(); }
  [[nodiscard]] double last_span() const { return rows.knots.back() - rows.knots[rows.size() - 1]; }
};

using Segments = std::vector<Segment>;

/// The index of the segment that ends where segment i starts, round the seam.
inline std::size_t previous(const Segments& segments, std::size_t i) {
  return (i > 0 ? i : segments.size()) - 1;
}

/// The lengths estimate how far dropping M moves the rows, or a surface made of them. They only steer.
struct Jump {
  double velocity = 0;         ///< The length that is due to the jump in the Cartesian velocity,
  double weight = 0;           ///< that due to the jump in the slope of the weight,
  double weight_residual = 0;  ///< and what a factor common to all rows would leave of the second.
  Extended log_slope = 0;      ///< The jump in w' / w, as a mean over the rows.
  double speed_ratio = 1;      ///< After over before, likewise. Not finite or zero where the rows stop.

  [[nodiscard]] double move() const { return velocity + weight; }
};

/// Of the joint between two segments, were the knot intervals of the second `stretch` times as wide.
Jump jump_between(const Segment& before, const Segment& after, double stretch = 1);

}  // namespace reparam::detail
