// The poles that bring a spline with given knots nearest to points at given parameters.
#pragma once

#include <optional>

#include "reparam/points.hpp"

namespace reparam::detail {

/// Completes the data with its poles. The ends of an open curve are the first and the last point. Nothing if
/// the system is singular to working precision.
std::optional<Curve> solve_poles(Curve::Data data, bool closed, std::span<const Point> points,
                                 std::span<const double> parameters);

}  // namespace reparam::detail
