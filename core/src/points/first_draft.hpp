// A curve that passes all waypoints, with more knots than it needs.
#pragma once

#include <optional>

#include "points/waypoints.hpp"

namespace reparam::detail {

/// Adds to the given breaks, which rise from 0 to 1. Leaves the waypoints at their foot points, with more
/// guides if it needed them. Nothing if roundoff or the limit on poles is in the way.
std::optional<Draft> first_draft(std::vector<Waypoint>& waypoints, int degree, bool closed, double tolerance,
                                 std::vector<double> breaks);

}  // namespace reparam::detail
