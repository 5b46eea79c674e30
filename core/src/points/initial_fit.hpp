// A curve that passes all targets, with more knots than it needs.
#pragma once

#include <optional>

#include "points/target_points.hpp"

namespace reparam::detail {

/// Adds to the given breaks, which rise from 0 to 1. Leaves the targets at their foot points, with more
/// guides if it needed them. Nothing if roundoff or the limit on poles is in the way.
std::optional<TrialSpline> initial_fit(std::vector<TargetPoint>& targets, int degree, bool closed,
                                       double tolerance, std::vector<double> breaks);

}  // namespace reparam::detail
