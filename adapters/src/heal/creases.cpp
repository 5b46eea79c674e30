#include "heal/creases.hpp"

#include <BRep_Tool.hxx>
#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>
#include <Precision.hxx>
#include <ShapeBuild_ReShape.hxx>
#include <ShapeUpgrade_ShapeDivideContinuity.hxx>
#include <TopoDS.hxx>
#include <memory>

#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

/// The faces and edges that OCCT's Boolean check finds C0.
std::vector<TopoDS_Shape> c0_parts(const TopoDS_Shape& shape) {
  std::vector<TopoDS_Shape> found;
  TopLoc_Location location;
  for (const TopoDS_Shape& face : all_of(shape, TopAbs_FACE)) {
    const Handle(Geom_Surface)& surface = BRep_Tool::Surface(TopoDS::Face(face), location);
    if (!surface.IsNull() && surface->Continuity() == GeomAbs_C0) found.push_back(face);
  }
  for (const TopoDS_Shape& edge : all_of(shape, TopAbs_EDGE)) {
    double first = 0;
    double last = 0;
    if (has_curve(TopoDS::Edge(edge)) &&
        BRep_Tool::Curve(TopoDS::Edge(edge), location, first, last)->Continuity() == GeomAbs_C0)
      found.push_back(edge);
  }
  return found;
}

template <class Line>
void note_split(Line& line) {
  if (line.reason.find("C0 knot") == std::string::npos) return;
  line.reason.clear();
  if (line.status == Status::kPartial) line.status = Status::kImproved;
  if (line.status == Status::kSkipped) line.status = Status::kUnchanged;
}

}  // namespace

std::optional<Splitting> split_creases(const TopoDS_Shape& shape) {
  const std::vector<TopoDS_Shape> creased = c0_parts(shape);
  if (creased.empty()) return {};
  // OCCT adds pcurves and tolerance to what it splits, in place, so it gets copies of those parts.
  const auto copies = std::make_shared<Rebuild>();
  for (const TopoDS_Shape& part : creased) {
    for (const TopoDS_Shape& vertex : all_of(part, TopAbs_VERTEX))
      copies->set_tolerance(vertex.TShape().get(), BRep_Tool::Tolerance(TopoDS::Vertex(vertex)));
  }
  const TopoDS_Shape copy = copies->of(shape);
  ShapeUpgrade_ShapeDivideContinuity divider(copy);
  divider.SetTolerance(Precision::Intersection());  // How far it may move a curve to spare a split.
  divider.SetSurfaceCriterion(GeomAbs_C1);
  divider.SetBoundaryCriterion(GeomAbs_C1);
  divider.SetPCurveCriterion(GeomAbs_C0);
  const Handle(ShapeBuild_ReShape) context = new ShapeBuild_ReShape;
  context->ModeConsiderLocation() =
      true;  // So that the instances of a part are split once, and stay instances.
  divider.SetContext(context);
  if (!divider.Perform(false)) return {};
  const TopoDS_Shape result = divider.Result();
  const auto more = [&](TopAbs_ShapeEnum type) {
    return std::max(all_of(result, type).size(), all_of(shape, type).size()) - all_of(shape, type).size();
  };
  const auto successor = [copies, copy, result, context](const TopoDS_Shape& old) {
    const TopoDS_Shape own = copies->of(old);
    return own.IsEqual(copy) ? result : context->Apply(own);
  };
  return Splitting{successor, more(TopAbs_FACE), more(TopAbs_EDGE), c0_parts(result).empty()};
}

void note_splitting(const Splitting& splitting, Report& report) {
  report.new_faces = splitting.new_faces;
  report.new_edges = splitting.new_edges;
  if (!splitting.complete) {
    report.warnings.emplace_back("OCCT could not split at every crease and corner");
    return;
  }
  for (SurfaceReport& surface : report.surfaces) note_split(surface);
  for (CurveReport& curve : report.curves) note_split(curve.certificate);
}

}  // namespace reparam::occt
