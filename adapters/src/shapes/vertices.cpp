#include "shapes/vertices.hpp"
#include "repair/margins.hpp"

#include <BRepAdaptor_Surface.hxx>
#include <BRep_GCurve.hxx>
#include <BRep_TEdge.hxx>
#include <BRep_TVertex.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_Curve.hxx>
#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <TopoDS_Vertex.hxx>
#include <algorithm>
#include <gp_Pln.hxx>

namespace reparam::occt {
namespace {

/// From a vertex to the feet of its edge's end, on the planes on which the edge stores no pcurve.
double reach_to_planes(const PlacedEdge& edge, const gp_Pnt& end, const gp_Pnt& vertex) {
  double reach = 0;
  for (const TopoDS_Face& face : edge.faces) {
    if (!BRep_Tool::IsGeometric(face) || stores_pcurve(edge.edge, face)) continue;
    const BRepAdaptor_Surface surface(face, false);
    if (surface.GetType() != GeomAbs_Plane) continue;
    const gp_Ax1 axis = surface.Plane().Axis();
    const gp_Vec normal = axis.Direction();
    reach =
        std::max(reach, vertex.Distance(end.Translated(normal * gp_Vec(end, axis.Location()).Dot(normal))));
  }
  return reach;
}

}  // namespace

ToleranceChanges VertexNeeds::fit(const TopoDS_Shape& shape, double tolerance, Rebuild& rebuild) {
  // A vertex that a face holds itself lies on that face, and on no edge that would tell how closely.
  for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
    for (TopExp_Explorer own(faces.Current(), TopAbs_VERTEX, TopAbs_EDGE); own.More(); own.Next())
      needs_[own.Current().TShape().get()].may_lower = false;
  }
  ToleranceChanges changes;
  for (const auto& [vertex, need] : needs_) {
    const double declared = dynamic_cast<const BRep_TVertex*>(vertex)->Tolerance();
    const double reach = need.has_to_reach ? need.reach : 0;
    const double fitting = true_tolerance(declared, std::max(need.tolerance, reach),
                                          std::max(need.tolerance, kGapMargin * reach + need.roundoff),
                                          tolerance, need.may_lower);
    // A file's digits may leave a vertex a rounding error short of its edge.
    if (std::abs(fitting - declared) <= kWriterRounding * declared) continue;
    rebuild.set_tolerance(vertex, fitting);
    ++(fitting < declared ? changes.lowered : changes.raised);
  }
  return changes;
}

void VertexNeeds::add(const PlacedEdge& placed, const Handle(TopoDS_TShape) & content, double tolerance,
                      const EdgeRepair& repair) {
  const TopoDS_Edge& edge = placed.edge;
  const auto curves = Handle(BRep_TEdge)::DownCast(content);
  for (TopoDS_Iterator vertices(edge, false); vertices.More(); vertices.Next()) {
    const TopoDS_Vertex& vertex = TopoDS::Vertex(vertices.Value());
    Need& need = needs_[vertex.TShape().get()];
    need.tolerance = std::max(need.tolerance, tolerance);
    need.roundoff = std::max(need.roundoff, placed.roundoff);
    // An inner vertex has a parameter of its own, and a degenerate edge lies all around its vertex.
    const bool at_end = vertex.Orientation() == TopAbs_FORWARD || vertex.Orientation() == TopAbs_REVERSED;
    need.may_lower = need.may_lower && repair.lowers_vertices && at_end && !curves->Degenerated();
    need.has_to_reach = need.has_to_reach && repair.fits_vertices;
    for (const auto& stored : curves->Curves()) {
      const auto ranged = Handle(BRep_GCurve)::DownCast(stored);
      if (!at_end || ranged.IsNull() || (stored->IsCurve3D() && stored->Curve3D().IsNull())) continue;
      const double t = vertex.Orientation() == TopAbs_FORWARD ? ranged->First() : ranged->Last();
      if (Precision::IsInfinite(t)) continue;
      const gp_Trsf place = (edge.Location() * stored->Location()).Transformation();
      const auto reach = [&](const gp_Pnt& end) {
        need.reach = std::max(need.reach, end.Transformed(place).Distance(BRep_Tool::Pnt(vertex)));
      };
      const auto reach_on_surface = [&](const Handle(Geom2d_Curve) & pcurve) {
        const gp_Pnt2d uv = pcurve->Value(t);
        reach(stored->Surface()->Value(uv.X(), uv.Y()));
      };
      if (stored->IsCurve3D()) {
        reach(stored->Curve3D()->Value(t));
        const gp_Pnt end = stored->Curve3D()->Value(t).Transformed(place);
        need.reach = std::max(need.reach, reach_to_planes(placed, end, BRep_Tool::Pnt(vertex)));
      }
      if (stored->IsCurveOnSurface()) reach_on_surface(stored->PCurve());
      if (stored->IsCurveOnClosedSurface()) reach_on_surface(stored->PCurve2());
    }
  }
}

}  // namespace reparam::occt
