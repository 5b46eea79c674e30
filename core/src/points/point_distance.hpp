// The bound on how far points lie from a curve.
#pragma once

#include "reparam/points.hpp"

namespace reparam::detail {

/// Sets the fit's distance and rms. Any point of the curve gives an upper bound on a distance. Two steps from
/// its parameter in `starts` towards the foot point make it tight.
void measure_distances(std::span<const Point> points, std::span<const double> starts, PointFit& fit);

}  // namespace reparam::detail
