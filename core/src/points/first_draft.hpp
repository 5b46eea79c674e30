// A curve that passes all waypoints, with more knots than it needs.
#pragma once

#include <optional>

#include "points/waypoints.hpp"

namespace reparam::detail {

/// Leaves the waypoints at their foot points. Nothing if roundoff or the limit on poles is in the way.
std::optional<Draft> first_draft(std::span<Waypoint> waypoints, int degree, bool closed, double tolerance);

}  // namespace reparam::detail
