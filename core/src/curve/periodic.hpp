// Periodic curves, which are stored unclamped with their wrapped poles repeated.
#pragma once

#include "reparam/curve.hpp"

namespace reparam::detail {

/// The number of poles after which the curve repeats itself, or 0 if it does not.
std::size_t poles_per_period(const Curve& curve);

/// How many derivatives the knots make continuous at the seam of a periodic curve.
int seam_continuity(const Curve& periodic);

/// The periodic curve over as many periods as cover the range.
Curve unrolled(const Curve& periodic, Interval range);

/// The periodic form of a clamped, closed curve whose first `continuity` derivatives (homogeneous ones, if it
/// is rational) agree at its ends. It has at least 2 * continuity + 2 poles, and continuity < degree.
Curve::Data wrapped(const Curve::Data& clamped, int continuity);

}  // namespace reparam::detail
