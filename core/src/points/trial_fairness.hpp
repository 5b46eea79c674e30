// What a spline does between its targets, from samples of each span. The targets must be at their foot
// points, and in that order.
#pragma once

#include "points/target_points.hpp"

namespace reparam::detail {

/// The sine of a turn that may be roundoff, and so has no side.
inline constexpr double kNoTurn = 1e-10;

/// A guide for each place where the curve leaves the polygon of the targets by more than their allowances
/// and its turns account for.
std::vector<TargetPoint> guides_where_it_strays(const TrialSpline& spline,
                                                std::span<const TargetPoint> targets);

/// Whether a changed spline does not stray, gains no loop and no spike of curvature, and has at least `fewer`
/// inflections less than the present one.
bool is_as_fair(const TrialSpline& changed, std::span<const TargetPoint> moved, const TrialSpline& present,
                std::span<const TargetPoint> targets, int fewer);

}  // namespace reparam::detail
