// Bloomenthal and Cohen's way to establish a tolerance as a bound (section 5.3): pair closest points,
// interpolate the pairs by a C1 monotone map, and add pairs where its proof fails. The map is small and
// smooth, but loops and hairpins can mislead it.
#pragma once

#include "curve/piecewise_bezier.hpp"
#include "reparam/distance.hpp"

namespace reparam::detail {

struct Shown {
  ParameterMap map;
  double bound;
};

/// Nothing if a pair is too far apart, or the budget runs out. That proves nothing.
std::optional<Shown> show_by_closest_points(const PiecewiseBezier& a, const PiecewiseBezier& b,
                                            double tolerance, SlopeEstimate estimate);

/// The parameter within the bracket at which the path is nearest to the point, as far as samples can tell.
double closest(const PiecewiseBezier& path, const Vec& point, Interval bracket);

}  // namespace reparam::detail
