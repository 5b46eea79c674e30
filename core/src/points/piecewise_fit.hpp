// A curve near points, in one smooth piece or in one for each stretch between corners.
#pragma once

#include "reparam/points.hpp"

namespace reparam::detail {

/// The points are more than the degree, and none repeats the one before.
PointFit fit_smooth(std::span<const Point> points, const PointOptions& options);

/// The curve passes through the corners, and has a knot of full multiplicity at each. A number of poles must
/// allow each piece as many as the degree.
PointFit fit_between_corners(std::span<const Point> points, std::span<const std::size_t> corners,
                             const PointOptions& options);

}  // namespace reparam::detail
