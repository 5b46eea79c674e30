// Tells the C0 knots across which a surface folds from those at which only its parametrization jumps.
#pragma once

#include "reparam/options.hpp"
#include "reparam/surface.hpp"

namespace reparam::detail {

/// Whether the tangent planes on the two sides of a C0 knot of this direction differ by more than the corner
/// angle, at any of some samples along it. No bound rests on this. `resolution` is a length that counts as
/// noise.
bool is_crease(const Surface& surface, int direction, double knot, const Options& options, double resolution);

}  // namespace reparam::detail
