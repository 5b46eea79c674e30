#pragma once

#include "geometry/convert.hpp"

namespace reparam::occt {

/// A range that was meant to end at a knot often passes it by a rounding error. This drops such a span, whose
/// speed is noise, if the end then moves by a negligible share of the tolerance.
Approximation without_slivers(Curve curve, double tolerance);

}  // namespace reparam::occt
