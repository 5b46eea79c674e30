// A C2 surface through matched sections that keeps their shape.
//
// Between two sections it is the ruled surface plus a cubic correction from either end, which gives it that
// section's first and second derivative across and fades out within some *reach*. The derivative is a blend
// of the rulings on the two sides. Blend and reach are chosen so that the surface does not overshoot: along
// each normal of a section, it is to stay between that section and the next.
//
// One blend and one reach serve a whole section, so each row of poles is an affine combination of sections. A
// line of the surface whose points on the sections lie in a plane therefore stays in it, and no axis is
// special.
#pragma once

#include "loft/frames.hpp"
#include "loft/net.hpp"
#include "reparam/loft.hpp"

namespace reparam::detail {

/// `frames` are those of the sections to skin: all of the matching, or all but the last. `stations` rise from
/// 0 to 1, and a ring has one more than frames. Each step of `tension` halves the reaches, which brings the
/// surface nearer to the ruled one.
Net skin(const Matching& matching, std::span<const Frame> frames, std::span<const double> stations,
         const LoftOptions& options, int tension);

}  // namespace reparam::detail
