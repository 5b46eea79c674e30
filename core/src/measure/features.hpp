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
  /// A fold is a range in which the curve backs up by less than the tolerance and then goes on as before, as
  /// fitted curves often do. To follow it at even speed would take two cusps, so a refit may bridge it
  /// instead. A tiny hook beside an end or a joint counts as one too. No joint lies inside a fold.
  std::vector<Interval> folds;
};

/// The curve is longer than the resolution. A fold strays no further than `fold_size` from its way.
Features find_features(const PiecewiseBezier& path, double resolution, double fold_size);

/// The joints that turn by more than `degrees`.
std::vector<Joint> corners(const Features& features, double degrees);

}  // namespace reparam::detail
