#pragma once

#include "reparam/curve.hpp"

namespace reparam::occt {

/// Whether a rational curve is an arc of one circle, ellipse or hyperbola, to the digits that files have.
/// Samples decide.
bool is_conic(const Curve& curve);

}  // namespace reparam::occt
