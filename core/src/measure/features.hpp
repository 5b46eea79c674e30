// Corners, cusps and points of zero speed.
//
// Anything shorter than a given resolution counts as a point: it has no direction of its own, and the
// tangents on its two sides are compared across it.
#pragma once

#include <vector>

#include "curve/piecewise_bezier.hpp"

namespace reparam::detail {

/// An inner place where the tangent may jump: a C0 knot, or a point of zero speed.
struct Joint {
  double t;
  Vec before;  ///< Unit tangents.
  Vec after;

  [[nodiscard]] double turn() const { return angle(before, after); }
};

struct Features {
  Vec start;  ///< Unit tangents at the ends.
  Vec end;
  std::vector<Joint> joints;
  std::vector<double> zero_speeds;
  /// Ranges whose direction does not count: the curve backs up a little there and then goes on as before, or
  /// it makes a tiny hook beside an end or a joint. No joint lies inside one.
  std::vector<Interval> folds;
};

/// The curve is longer than the resolution. A fold strays no further than `fold_size` from its way.
Features find_features(const PiecewiseBezier& path, double resolution, double fold_size);

/// The joints that turn by more than `degrees`.
std::vector<Joint> corners(const Features& features, double degrees);

}  // namespace reparam::detail
