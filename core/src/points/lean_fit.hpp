// A fair curve with few poles within a tolerance of points.
#pragma once

#include <optional>

#include "reparam/points.hpp"

namespace reparam::detail {

/// No point repeats the one before, and those of a closed curve are more than the degree. Nothing if the
/// tolerance is too near roundoff for it. Each of the `tight_spots` narrows the tolerance of the points
/// around it.
std::optional<PointFit> lean_fit(std::span<const Point> points, const PointOptions& options,
                                 std::span<const Point> tight_spots);

}  // namespace reparam::detail
