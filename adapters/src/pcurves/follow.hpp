// Gives a pcurve the new parameter of its curve, and proves the gap between the two.
#pragma once

#include <algorithm>

#include "pcurves/feet.hpp"
#include "reparam/options.hpp"
#include "reparam/result.hpp"

namespace reparam::occt {

/// How the tolerance is shared between a curve and its pcurves, in millimetres.
struct Allowance {
  double moved;      ///< How far the curve did.
  double left;       ///< How far a point of the pcurve may.
  double declared;   ///< The gap that the model claims, or zero.
  double aim;        ///< The part of `left` to spend, where roundoff allows.
  double precision;  ///< How closely gaps are to be bounded.
  double tolerance;  ///< The most that the trace of a master may move.

  /// The most that the gap may grow by.
  [[nodiscard]] double growth() const { return moved + left; }
};

/// What to ask of a fit: `aim`, raised clear of the curve's smallest tolerance, but never past `limit`.
inline double tolerance_within(double limit, double aim, double smallest) {
  constexpr double kAboveRoundoff = 4;  // A fit right at the smallest tolerance rarely succeeds.
  return std::min(limit, std::max(aim, kAboveRoundoff * smallest));
}

struct NewPcurve {
  Curve curve;
  double gap;     ///< To the new curve, at most.
  double growth;  ///< How far that exceeds the old gap, at most.
  /// Otherwise the two figures are only sampled, as the surface allows no bound.
  bool proven;
  /// It was made from the new curve's foot points on the surface, instead of keeping the old pcurve's trace.
  bool projected;
  double trace_move = 0;  ///< At most, if it is the edge's master.
};

/// Throws Error if no pcurve is found whose gap grows by no more than is allowed.
NewPcurve follow_curve(const Pcurve& pcurve, const Curve& old, const Result& curve,
                       const Allowance& allowance, const Options& options);

/// A first pcurve on a face, from the feet of the old curve. Nothing if none is found that is about as close
/// to the new curve as the surface is, as where the curve crosses the seam of a surface that is not periodic.
std::optional<NewPcurve> new_pcurve(const BareFace& face, const FootPolygon& feet, const Result& curve,
                                    const Allowance& allowance);

}  // namespace reparam::occt
