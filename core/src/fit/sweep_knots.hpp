// Repeats some knots of a refit so that OCCT can sweep along it. The curve and its parameter stay as they
// are.
#pragma once

#include "reparam/curve.hpp"

namespace reparam::detail {

/// The curve is clamped and polynomial. No knot that was C1 or better becomes C0.
Curve::Data with_sweep_knots(const Curve& curve);

}  // namespace reparam::detail
