// Proven bounds on the gap |C(t) - S(p(t))| between a curve C and its pcurve p on a surface S, over the
// pcurve's domain. Lengths are in millimetres.
#pragma once

#include "geometry/pcurve.hpp"

namespace reparam::occt {

struct GapBound {
  /// Infinite if there is none: on an offset surface where the normal vanishes, or a surface of unknown
  /// class.
  double upper;
  /// A parameter at which the gap is about the widest.
  double widest_at;
};

/// Within `precision` of the true gap, unless roundoff is larger or the budget of pieces runs out.
GapBound bound_gap(const Pcurve& pcurve, const Curve& curve, double precision);

/// The same for any of OCCT's curves, over a range of both.
struct CurveOnFace {
  Handle(Geom_Curve) curve;
  Handle(Geom2d_Curve) pcurve;
  Interval range;
  Chart chart;
  gp_GTrsf placement;  ///< From the curve's coordinates to the surface's.
};

/// Within a hundredth of the true gap, plus `precision`. Infinite if there is no bound.
double bound_gap(const CurveOnFace& edge, double precision);

/// A lower bound on the gap at one parameter, and so on the widest gap.
double gap_at_least(const Pcurve& pcurve, const Curve& curve, double t);

}  // namespace reparam::occt
