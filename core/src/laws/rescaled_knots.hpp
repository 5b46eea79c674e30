// A law of constant speed needs no refit: the same poles on rescaled knots follow it, and so keep the
// evenness of their speed.
#pragma once

#include <optional>

#include "input/measured_curve.hpp"
#include "maps/substitution.hpp"

namespace reparam::detail {

/// None unless the map is affine, and the result is proven to follow it.
std::optional<Result> with_rescaled_knots(const MeasuredCurve& input, const Substitution& map);

}  // namespace reparam::detail
