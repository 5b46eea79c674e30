// Brings one pcurve in step with its curve, of any of OCCT's kinds, and proves their gap.
#pragma once

#include "heal/surfaces.hpp"
#include "pcurves/feet.hpp"

namespace reparam::occt {

/// An edge's curve in its own coordinates.
struct EdgeCurve {
  Handle(Geom_Curve) curve;
  Interval range;
};

/// An edge on one face. The pcurve has a range of its own, unless the edge is SameRange.
struct EdgeSide {
  Chart chart;
  gp_GTrsf placement;  ///< From the curve's coordinates to the surface's.
  Handle(Geom2d_Curve) pcurve;
  Interval range;
  bool keeps_trace = false;  ///< As the two sides of a seam must, to stay one period apart.
  bool master = false;       ///< It is the edge: see pcurves/trace.hpp.
};

struct PcurveRepair {
  Handle(Geom2d_Curve) pcurve;  ///< Null if the old one will do.
  double gap_before;
  double gap;
  bool proven;            ///< Otherwise the gaps are only sampled.
  double trace_move = 0;  ///< At most, if it is the edge's master.
};

/// In millimetres.
struct MeasuredGap {
  double gap;
  bool proven;
};

MeasuredGap measure_gap(const EdgeCurve& edge, const EdgeSide& side);

/// For a curve and a surface that stay. The pcurve is replaced only if its gap is wider than the tolerance,
/// and a new one closes a good part of it. A second call changes nothing.
PcurveRepair close_gap(const EdgeCurve& edge, const EdgeSide& side, double tolerance);

/// For a curve or a surface that changes. `map` leads from the old curve's parameter to the new one's. Throws
/// Error if the gap would grow by more than the tolerance.
PcurveRepair follow_repair(const EdgeCurve& old, const EdgeCurve& fresh, const ParameterMap& map,
                           const EdgeSide& side, const SurfaceRepair& surface, double tolerance);

/// The pcurve of a degenerate edge, as at the pole of a sphere, on a surface that changes. Throws Error
/// unless it is a parameter line.
Handle(Geom2d_Curve) moved_parameter_line(const EdgeSide& side, const SurfaceMap& map);

}  // namespace reparam::occt
