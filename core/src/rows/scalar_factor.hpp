// Makes rational rows that are C1 in space C1 in homogeneous coordinates too.
//
// Multiplying the numerator A and the weight w by one positive spline L changes neither shape nor parameter.
// If L w is C1, then so is L A = (L w) c. For that, L' / L has to jump by the opposite of w' / w.
#pragma once

#include "rows/segments.hpp"

namespace reparam::detail {

/// Multiplies the segments by a factor of degree 1 if there is one that keeps the weights near 1, and else by
/// one of degree 2, for which it may cut them further. Afterwards the mean weights at the two ends are equal.
/// A seam that is to be smooth needs degree 2. False, with nothing changed, if that would pass degree 25.
bool apply_scalar_factor(Segments& segments);

}  // namespace reparam::detail
