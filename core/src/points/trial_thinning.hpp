// Takes the needless knots and inflections out of a spline.
#pragma once

#include "points/target_points.hpp"

namespace reparam::detail {

/// The spline passes the targets, before and after. They are at their foot points, in the order of those.
/// The dimension is 2 if every z is zero.
void thin_knots(TrialSpline& spline, std::span<TargetPoint> targets, int dimension, double tolerance);

}  // namespace reparam::detail
