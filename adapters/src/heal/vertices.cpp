#include "heal/vertices.hpp"

#include <BRep_GCurve.hxx>
#include <BRep_TEdge.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_Curve.hxx>
#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>
#include <Precision.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <TopoDS_Vertex.hxx>
#include <algorithm>

namespace reparam::occt {

void VertexNeeds::add(const TopoDS_Edge& edge, const Handle(TopoDS_TShape) & content, double tolerance,
                      bool may_lower) {
  const auto curves = Handle(BRep_TEdge)::DownCast(content);
  for (TopoDS_Iterator vertices(edge, false); vertices.More(); vertices.Next()) {
    const TopoDS_Vertex& vertex = TopoDS::Vertex(vertices.Value());
    Need& need = needs_[vertex.TShape().get()];
    need.tolerance = std::max(need.tolerance, tolerance);
    // An inner vertex has a parameter of its own, and a degenerate edge lies all around its vertex.
    const bool at_end = vertex.Orientation() == TopAbs_FORWARD || vertex.Orientation() == TopAbs_REVERSED;
    need.may_lower = need.may_lower && may_lower && at_end && !curves->Degenerated();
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
      if (stored->IsCurve3D()) reach(stored->Curve3D()->Value(t));
      if (stored->IsCurveOnSurface()) reach_on_surface(stored->PCurve());
      if (stored->IsCurveOnClosedSurface()) reach_on_surface(stored->PCurve2());
    }
  }
}

}  // namespace reparam::occt
