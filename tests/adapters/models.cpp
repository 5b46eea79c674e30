#include "models.hpp"

#include <BOPAlgo_ArgumentAnalyzer.hxx>
#include <BRepAdaptor_Curve.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepOffsetAPI_ThruSections.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <array>
#include <cmath>
#include <gp_Circ.hxx>
#include <sstream>

#include "reparam/occt/curves.hpp"
#include "support/cases.hpp"

namespace support {
namespace {

constexpr int kSteps = 500;

TopoDS_Face profile() {
  const Handle(Geom_BSplineCurve) spline = uneven_spline();
  return BRepBuilderAPI_MakeFace(
      BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(spline),
                              BRepBuilderAPI_MakeEdge(spline->EndPoint(), spline->StartPoint()))
          .Wire());
}

double place(const BRepAdaptor_Curve& curve, int step) {
  return std::lerp(curve.FirstParameter(), curve.LastParameter(), 1.0 * step / kSteps);
}

}  // namespace

Handle(Geom_BSplineCurve) uneven_spline() {
  return reparam::occt::to_occt(bezier({{0, 0, 0}, {1, 2, 0}, {4, 9, 0}, {20, 0, 0}}));
}

TopoDS_Shape prism() { return BRepPrimAPI_MakePrism(profile(), gp_Vec(0, 0, 5)); }

TopoDS_Shape vase() { return BRepPrimAPI_MakeRevol(profile(), gp_Ax1({0, -3, 0}, gp::DX())); }

TopoDS_Shape bottle() {
  BRepOffsetAPI_ThruSections loft(true);
  for (const auto& [x, z, radius] : {std::array{0., 0., 10.}, {1., 8., 4.}, {3., 25., 14.}, {0., 32., 6.}})
    loft.AddWire(BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(gp_Circ({{x, 0, z}, gp::DZ()}, radius))));
  return loft.Shape();
}

std::vector<TopoDS_Shape> parts_of(const TopoDS_Shape& shape, TopAbs_ShapeEnum type) {
  TopTools_IndexedMapOfShape found;
  TopExp::MapShapes(shape, type, found);
  return {found.cbegin(), found.cend()};
}

std::vector<TopoDS_Edge> spline_edges(const TopoDS_Shape& shape) {
  std::vector<TopoDS_Edge> edges;
  for (const TopoDS_Shape& edge : parts_of(shape, TopAbs_EDGE)) {
    const GeomAbs_CurveType type = BRepAdaptor_Curve(TopoDS::Edge(edge)).GetType();
    if (type == GeomAbs_BSplineCurve || type == GeomAbs_BezierCurve) edges.push_back(TopoDS::Edge(edge));
  }
  return edges;
}

double unevenness(const TopoDS_Shape& shape) {
  double worst = 0;
  for (const TopoDS_Edge& edge : spline_edges(shape)) {
    const BRepAdaptor_Curve curve(edge);
    std::vector<double> steps(kSteps);
    double mean = 0;
    for (int i = 0; i < kSteps; ++i)
      mean += (steps[i] = curve.Value(place(curve, i)).Distance(curve.Value(place(curve, i + 1)))) / kSteps;
    for (const double step : steps) worst = std::max(worst, std::abs(step / mean - 1));
  }
  return worst;
}

double gap_ratio(const TopoDS_Shape& shape) {
  double worst = 0;
  for (const TopoDS_Shape& face : parts_of(shape, TopAbs_FACE)) {
    for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(edges.Current());
      const BRepAdaptor_Curve curve(edge);
      const BRepAdaptor_Curve on_face(edge, TopoDS::Face(face));
      for (int i = 0; i <= kSteps; ++i)
        worst = std::max(worst, curve.Value(place(curve, i)).Distance(on_face.Value(place(curve, i))) /
                                    BRep_Tool::Tolerance(edge));
    }
  }
  return worst;
}

int faults_of(const TopoDS_Shape& shape, bool only_crossings) {
  BOPAlgo_ArgumentAnalyzer check;
  check.SetShape1(BRepBuilderAPI_Copy(shape).Shape());
  check.SelfInterMode() = true;
  check.ArgumentTypeMode() = check.SmallEdgeMode() = check.RebuildFaceMode() = check.ContinuityMode() =
      check.CurveOnSurfaceMode() = !only_crossings;
  check.Perform();
  return check.GetCheckResult().Extent();
}

TopoDS_Shape stored_shape(const std::string& name) {
  TopoDS_Shape shape;
  BRepTools::Read(shape, (REPARAM_TEST_DATA "/" + name).c_str(), BRep_Builder());
  return shape;
}

bool valid(const TopoDS_Shape& shape) { return BRepCheck_Analyzer(shape).IsValid(); }

std::string text_of(const TopoDS_Shape& shape) {
  std::ostringstream text;
  BRepTools::Write(shape, text);
  return text.str();
}

}  // namespace support
