// What a draft does between its waypoints, from samples of each span. The waypoints must be at their foot
// points, and in that order.
#pragma once

#include "points/waypoints.hpp"

namespace reparam::detail {

/// The sine of a turn that may be roundoff, and so has no side.
inline constexpr double kNoTurn = 1e-10;

/// A guide for each place where the curve leaves the polygon of the waypoints by more than their allowances
/// and its turns account for.
std::vector<Waypoint> guides_where_it_strays(const Draft& draft, std::span<const Waypoint> waypoints);

/// Whether a changed draft does not stray, gains no loop and no spike of curvature, and has at least `fewer`
/// inflections less than the present one.
bool is_as_fair(const Draft& changed, std::span<const Waypoint> moved, const Draft& present,
                std::span<const Waypoint> waypoints, int fewer);

}  // namespace reparam::detail
