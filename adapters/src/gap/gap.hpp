// Proven bounds on the gap |C(t) - S(p(t))| between a curve C and its pcurve p on a surface S, over the
// face's range. Lengths are in millimetres.
#pragma once

#include "geometry/edge_on_face.hpp"

namespace reparam::occt {

struct GapBound {
  /// Infinite if there is none: on an offset surface where the normal vanishes, or a surface of unknown
  /// class.
  double upper;
  /// A parameter at which the gap is about the widest.
  double widest_at;
};

/// Above the true gap by at most `precision` and a `share` of that gap, unless roundoff is larger or the
/// budget of pieces runs out.
GapBound bound_gap(const Handle(Geom_Curve) & curve, const EdgeOnFace& face, double precision,
                   double share = 0);

/// A lower bound on the gap at one parameter, and so on the widest gap.
double gap_at_least(const Handle(Geom_Curve) & curve, const EdgeOnFace& face, double t);

struct Gap {
  double width = 0;
  bool proven = true;  ///< Otherwise it is only sampled, as the surface allows no bound.
};

/// A bound within a hundredth of the true gap, if there is one.
Gap measure_gap(const Handle(Geom_Curve) & curve, const EdgeOnFace& face);

}  // namespace reparam::occt
