// Rounds the joints between fits, by spreading each joint's repeated knot into a cluster of simple ones.
#pragma once

#include <span>

#include "algebra/vec.hpp"

namespace reparam::detail {

/// A knot of full multiplicity, at which the curve has a kink or else one velocity on both sides.
struct Rounding {
  double knot;
  bool kink;
  double width;  ///< The standard deviation of the blend, in the curve's parameter. It may get less.
  /// The joint is first moved by as much of this as bends the spans beside it by no more than `bend`. All of
  /// it doubles the width.
  Vec lift = {};
  double bend = 0;
};

/// The curve is clamped and polynomial, and the joints rise. Away from them it hardly moves.
Curve::Data rounded(const Curve::Data& curve, std::span<const Rounding> joints);

}  // namespace reparam::detail
