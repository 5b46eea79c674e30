#include "shapes/plain_curves.hpp"

#include <fmt/core.h>

#include <BRep_Curve3D.hxx>
#include <BRep_CurveOnClosedSurface.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_Line.hxx>
#include <Geom_OffsetCurve.hxx>
#include <algorithm>
#include <map>

#include "geometry/swept.hpp"
#include "shapes/edges.hpp"
#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

/// Millimetres: a fifth of OCCT's least tolerance, so that an exact edge stays within that.
constexpr double kAim = 2e-8;
/// Of the tolerance. A repair has the rest.
constexpr double kShare = 0.25;

bool is_offset(const Handle(Geom_Curve) & curve) {
  return !curve.IsNull() && basis_of(curve)->IsKind(STANDARD_TYPE(Geom_OffsetCurve));
}

/// Any curve is the trace of a parameter line on its own extrusion, for which there is a proof.
Trace spline_for(const Handle(Geom_Curve) & curve, Interval range, double unit, double tolerance) {
  const std::optional<Trace> found =
      trace_of({.surface = new Geom_SurfaceOfLinearExtrusion(curve, gp::DZ()), .unit = unit},
               new Geom2d_Line(gp::OX2d()), range, kAim, kShare * tolerance);
  if (!found) throw Error("no spline is proven to lie within the tolerance of its offset curve");
  return *found;
}

struct SweptSpline {
  Handle(Geom_Surface) surface;
  double error;
};
using SweptSplines = std::map<const Geom_Surface*, SweptSpline>;

/// The surfaces that sweep an offset curve, each over the range that its faces use.
SweptSplines swept_splines(const std::vector<NamedFace>& faces, double tolerance) {
  std::map<Handle(Geom_Surface), std::vector<const NamedFace*>> users;
  for (const NamedFace& face : faces) {
    TopLoc_Location location;
    const Handle(Geom_Surface)& surface = BRep_Tool::Surface(face.face, location);
    if (surface.IsNull()) naming(face.id, [] { throw Error("it is only a mesh, without a surface"); });
    const auto swept = Handle(Geom_SweptSurface)::DownCast(basis_of(surface));
    if (!swept.IsNull() && is_offset(swept->BasisCurve())) users[surface].push_back(&face);
  }
  SweptSplines found;
  for (const auto& [surface, own] : users) {
    const auto swept = Handle(Geom_SweptSurface)::DownCast(basis_of(surface));
    Interval range = {INFINITY, -INFINITY};
    double unit = 0;
    for (const NamedFace* face : own) {
      const Interval used = uv_bounds(face->face)[profile_direction(swept)];
      range = {std::min(range.lower, used.lower), std::max(range.upper, used.upper)};
      unit = std::max(unit, face->scale);
    }
    Trace profile = {};
    naming(own.front()->id, [&] { profile = spline_for(swept->BasisCurve(), range, unit, tolerance); });
    found.emplace(surface.get(), SweptSpline{swept_like(swept, profile.curve), profile.error});
  }
  return found;
}

/// Gives a copy of an edge a plain curve. Returns its error, or nothing if it needs none.
std::optional<double> make_plain(const TopoDS_Edge& edge, BRep_TEdge& copy, double tolerance) {
  if (BRep_Tool::Degenerated(edge)) return {};
  TopLoc_Location location;
  Interval range;
  const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, location, range.lower, range.upper);
  if (curve.IsNull()) {
    const std::optional<MissingCurve> found = missing_curve(edge, tolerance);
    if (!found) throw Error("it has no curve in space, and no spline is proven to lie along it");
    found->add_to(copy);
    return found->trace.error;
  }
  if (!is_offset(curve)) return {};
  const Trace spline = spline_for(curve, range, scale_of(location), tolerance);
  for (const Handle(BRep_CurveRepresentation) & stored : copy.Curves()) {
    if (stored->IsCurve3D()) stored->Curve3D(spline.curve);
  }
  return spline.error;
}

/// Puts the pcurves of an edge on the new surfaces. Returns the largest error of those, if there are any.
std::optional<double> move_pcurves(BRep_TEdge& edge, const SweptSplines& surfaces) {
  std::optional<double> error;
  for (Handle(BRep_CurveRepresentation) & stored : edge.ChangeCurves()) {
    const auto found = stored->IsCurveOnSurface() ? surfaces.find(stored->Surface().get()) : surfaces.end();
    if (found == surfaces.end()) continue;
    const auto old = Handle(BRep_GCurve)::DownCast(stored);
    const Handle(BRep_GCurve) moved =
        old->IsCurveOnClosedSurface()
            ? new BRep_CurveOnClosedSurface(old->PCurve(), old->PCurve2(), found->second.surface,
                                            old->Location(), old->Continuity())
            : new BRep_CurveOnSurface(old->PCurve(), found->second.surface, old->Location());
    moved->SetRange(old->First(), old->Last());
    stored = moved;
    error = std::max(error.value_or(0), found->second.error);
  }
  return error;
}

}  // namespace

void MissingCurve::add_to(BRep_TEdge& edge) const {
  NCollection_List<Handle(BRep_CurveRepresentation)>& curves = edge.ChangeCurves();
  for (NCollection_List<Handle(BRep_CurveRepresentation)>::Iterator stored(curves); stored.More();)
    stored.Value()->IsCurve3D() ? curves.Remove(stored) : stored.Next();
  const Handle(BRep_Curve3D) curve = new BRep_Curve3D(trace.curve, location);
  curve->SetRange(range.lower, range.upper);
  curves.Prepend(curve);
}

std::optional<MissingCurve> missing_curve(const TopoDS_Edge& edge, double tolerance) {
  TopLoc_Location location;
  Interval range;
  if (BRep_Tool::Degenerated(edge) || BRep_Tool::Curve(edge, location, range.lower, range.upper)) return {};
  for (const Handle(BRep_CurveRepresentation) & stored : representations(edge)) {
    if (!stored->IsCurveOnSurface()) continue;
    Handle(BRep_GCurve)::DownCast(stored)->Range(range.lower, range.upper);
    const ParametrizedSurface support = {.surface = stored->Surface(),
                                         .unit = scale_of(edge.Location() * stored->Location())};
    if (const std::optional<Trace> trace =
            trace_of(support, stored->PCurve(), range, kAim, kShare * tolerance))
      return MissingCurve{*trace, stored->PCurve(), range, stored->Location()};
  }
  return {};
}

PlainCurves with_plain_curves(const TopoDS_Shape& shape, double tolerance) {
  const std::vector<NamedFace> faces = distinct_faces(shape, {});
  const SweptSplines surfaces = swept_splines(faces, tolerance);
  PlainCurves found = {.converted = surfaces.size()};
  for (const NamedFace& face : faces) {
    TopLoc_Location location;
    const auto swept = surfaces.find(BRep_Tool::Surface(face.face, location).get());
    if (swept == surfaces.end()) continue;
    found.rebuild.replace_surface(face.face, swept->second.surface);
    found.deviation = std::max(found.deviation, swept->second.error);
  }
  const DistinctEdges edges(shape, {}, [](const TopoDS_Edge&) { return true; });
  for (std::size_t i = 0; i < edges.edges.size(); ++i) {
    const TopoDS_Edge& edge = edges.edges[i].edge;
    const auto copy = Handle(BRep_TEdge)::DownCast(edge.TShape()->EmptyCopy());
    std::optional<double> own;
    naming(edges.names[i], [&] { own = make_plain(edge, *copy, tolerance); });
    const std::optional<double> of_surfaces = move_pcurves(*copy, surfaces);
    if (!own && !of_surfaces) continue;
    copy->Tolerance(copy->Tolerance() + own.value_or(0) + of_surfaces.value_or(0));
    found.rebuild.replace(edge, copy, nullptr);
    found.converted += own ? 1 : 0;
    found.deviation = std::max(found.deviation, own.value_or(0));
  }
  return found;
}

}  // namespace reparam::occt
