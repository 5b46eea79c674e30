// Splines for the edges and swept surfaces that OCCT's writers cannot take as they are. They drop an offset
// curve, and write an edge without a curve in space as a rough polygon. Each spline keeps the old parameter,
// so the pcurves still hold.
#pragma once

#include <BRep_TEdge.hxx>
#include <optional>

#include "pcurves/trace.hpp"
#include "shapes/rebuild.hpp"

namespace reparam::occt {

/// The curve in space for an edge that has only pcurves.
struct MissingCurve {
  Trace trace;
  Handle(Geom2d_Curve) master;  ///< The pcurve whose trace it is.
  Interval range;
  TopLoc_Location location;  ///< Within the edge.

  void add_to(BRep_TEdge& edge) const;
};

/// Nothing if the edge has a curve, is degenerate, or no spline is proven within a part of the tolerance.
std::optional<MissingCurve> missing_curve(const TopoDS_Edge& edge, double tolerance);

struct PlainCurves {
  Rebuild rebuild = {};
  std::size_t converted = 0;  ///< Edges and surfaces.
  double deviation = 0;       ///< A proven bound, within the tolerance.
};

/// Throws Error if something cannot be converted, such as a face that is only a mesh.
PlainCurves with_plain_curves(const TopoDS_Shape& shape, double tolerance);

}  // namespace reparam::occt
