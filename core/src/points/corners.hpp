// Where a row of points has corners.
#pragma once

#include "algebra/vec.hpp"
#include "reparam/points.hpp"

namespace reparam::detail {

/// The chord from point i to one at least `length` away, forwards (1) or backwards (-1). Zero if there is
/// none.
Vec arm(std::span<const Point> points, bool closed, std::size_t i, std::ptrdiff_t way, double length);

/// The rising numbers of the points at which their polygon turns by more than the corner angle. With a
/// tolerance, turns that scatter of that size could cause do not count. No point repeats the one before.
std::vector<std::size_t> find_corners(std::span<const Point> points, const PointOptions& options);

}  // namespace reparam::detail
