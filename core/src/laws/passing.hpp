// Where a motion passes a corner of its path without stopping.
#pragma once

#include "input/measured_curve.hpp"
#include "reparam/laws.hpp"

namespace reparam::detail {

/// `law` gives the path's parameter at each time, and `map` the time at each parameter.
std::vector<CornerPass> corners_at_speed(const MeasuredCurve& path, const Curve& law,
                                         const ParameterMap& map);

}  // namespace reparam::detail
