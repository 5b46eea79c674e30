// An edge has a curve C in space. On each of its faces it also has a *pcurve* p, a curve in the parameters of
// the face's surface S. The two share their parameter, and |C(t) - S(p(t))| is the edge's *gap* to that face.
#pragma once

#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <cstdint>
#include <gp_GTrsf.hxx>

#include "geometry/parametrized_surface.hpp"

namespace reparam::occt {

/// The id of a STEP record, or the number of an IGES entity or of a shape's edge. Zero stands for none.
using EntityId = std::uint64_t;

/// An edge's curve in its own coordinates, and the part that the edge uses.
struct EdgeCurve {
  Handle(Geom_Curve) curve = {};  ///< Null for a degenerate edge, as at the pole of a sphere.
  Interval range = {};
};

/// An edge on one face, of a shape or of a file. A seam is on its face twice.
struct EdgeOnFace {
  ParametrizedSurface support;
  gp_GTrsf placement = {};  ///< From the curve's coordinates to the surface's.
  /// Null if the model has none that shares the curve's parameter. Such a face is called *bare*.
  Handle(Geom2d_Curve) pcurve = {};
  Interval range = {};      ///< The curve's parameters that the pcurve covers, or would have to.
  double pcurve_error = 0;  ///< How far the pcurve is from the model's own, in the surface's parameters.

  /// The face is plane, and the model stores no pcurve, since OCCT projects the curve whenever it needs one.
  /// `pcurve` is that projection.
  bool projected = false;
  /// OCCT's importer for this format does not take a pcurve as it is. It drops one on a plane for the
  /// projection, and cuts any other where the ends of the curve have their feet on it.
  bool read_by_feet = false;
  bool writable = false;  ///< The model has a place for a new pcurve.
  bool master = false;    ///< The model prefers the pcurve to the curve in space: see pcurves/trace.hpp.
  bool seam = false;      ///< Its two pcurves have to stay one period apart.

  std::optional<std::size_t> surface = {};  ///< Its place in the source's inventory, if it is free-form.
  EntityId entity = 0;                      ///< Of the pcurve that a new one would replace.

  [[nodiscard]] bool dropped_on_import() const { return read_by_feet && support.is_plane(); }
  [[nodiscard]] bool bare() const { return pcurve.IsNull(); }
};

/// The edge as OCCT sees it on a face, with the curve that goes with it. The face is bare if OCCT finds no
/// pcurve.
std::pair<EdgeCurve, EdgeOnFace> edge_on_face(const TopoDS_Edge& edge, const TopoDS_Face& face);

/// The exact pcurve of a spline's foot points on a plane face.
Curve plane_pcurve(const EdgeOnFace& face, const Curve& curve);

/// The pcurve as a spline over a range, within `kConicError` on the surface. Throws Error unless it is a
/// line, a conic or a spline.
Approximation pcurve_spline(const EdgeOnFace& face, Interval range);

}  // namespace reparam::occt
