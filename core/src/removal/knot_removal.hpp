// Removes knots from a curve, keeping its degree and parametrization.
#pragma once

#include "input/measured_curve.hpp"

namespace reparam::detail {

/// The input with as few knots as keep it within `limit` of itself at equal parameters. Ends, corners and
/// the tangents there are kept, and so is the smoothness of a seam. The caller certifies the outcome.
/// No weight falls under the share `lightest` of the least that there was.
Curve::Data with_fewer_knots(const MeasuredCurve& input, double limit, double lightest = 1e-6);

}  // namespace reparam::detail
