// A curve through sparse points that keeps the shape of their polygon, as a hull's section has to.
//
// An ordinary spline swings out beside a sudden bend: a flat bottom sags below the baseline. This one is
// straight along the polygon's flats, and under as much tension elsewhere as keeps it within the box of the
// points and free of needless inflections.
#pragma once

#include "reparam/points.hpp"

namespace reparam::detail {

/// The points at which no smooth curve can leave a flat: it meets another, or the polygon turns back there.
/// Steps of a few tolerances are noise, and make none.
std::vector<std::size_t> corners_at_flats(std::span<const Point> points, double tolerance);

/// An open cubic through distinct points.
PointFit shape_preserving_fit(std::span<const Point> points, int dimension);

/// Moves the poles of a fit into the box of its points. False if it then misses a point or a flat by more
/// than the tolerance.
bool confine(PointFit& fit, std::span<const Point> points, double tolerance);

}  // namespace reparam::detail
