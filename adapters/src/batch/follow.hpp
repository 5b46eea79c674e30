// Gives a pcurve the new parameter of its curve.
#pragma once

#include <algorithm>

#include "geometry/pcurve.hpp"
#include "reparam/options.hpp"
#include "reparam/result.hpp"

namespace reparam::occt {

/// In millimetres.
struct Allowance {
  double moved;     ///< How far the curve did.
  double left;      ///< How far a point of the pcurve may.
  double declared;  ///< The gap that the model claims, or zero.
  double aim;       ///< The part of `left` to spend, where roundoff allows.
};

/// What to ask of a fit: `aim`, raised clear of the curve's smallest tolerance, but never past `limit`.
inline double tolerance_within(double limit, double aim, double smallest) {
  constexpr double kAboveRoundoff = 4;
  return std::min(limit, std::max(aim, kAboveRoundoff * smallest));
}

struct Follower {
  Curve pcurve;
  /// How far the gap may now exceed the old one. If the pcurve was projected: the declared one, at samples.
  double growth;
  bool projected = false;
  /// The sampled gap, if that is wider than the declared one and all that it may grow by. Otherwise zero.
  double excessive_gap = 0;
};

Follower follow_curve(const Pcurve& pcurve, const Curve& old, const Result& curve, const Allowance& allowance,
                      const Options& options);

}  // namespace reparam::occt
