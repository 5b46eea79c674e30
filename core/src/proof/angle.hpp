// A proven bound on the difference between the polar angles of two curves at equal parameters.
#pragma once

#include "curve/piecewise_bezier.hpp"

namespace reparam::detail {

/// Polar coordinates in a plane. The normal and the ray are unit vectors at right angles.
struct PolarFrame {
  Vec centre;
  Vec normal;
  Vec ray = {};  ///< Where the angle is zero.

  /// An offset from the centre, as x along the ray and y across it.
  [[nodiscard]] Vec flat(const Vec& offset) const {
    return {dot(offset, ray), dot(offset, cross(normal, ray)), 0, offset.w};
  }
};

/// In radians, and pi if no angle under a right one can be shown. The two curves have the same knots.
double largest_angle(const PiecewiseBezier& a, const PolarFrame& frame_a, const PiecewiseBezier& b,
                     const PolarFrame& frame_b);

}  // namespace reparam::detail
