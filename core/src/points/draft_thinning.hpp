// Takes the needless knots and inflections out of a draft.
#pragma once

#include "points/waypoints.hpp"

namespace reparam::detail {

/// The draft passes the waypoints, before and after. They are at their foot points, in the order of those.
/// The dimension is 2 if every z is zero.
void thin_draft(Draft& draft, std::span<Waypoint> waypoints, int dimension, double tolerance);

}  // namespace reparam::detail
