// The bounds and the tolerances of `heal` cover all that the user gets, by OCCT's own evaluation.
#include <BRepAdaptor_Curve.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRep_Tool.hxx>
#include <Geom_Surface.hxx>
#include <TopoDS.hxx>
#include <gp_Pln.hxx>

#include "files/model.hpp"
#include "models.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/occt/heal.hpp"
#include "shapes/body_check.hpp"
#include "support/checks.hpp"
#include "verify/verify.hpp"

namespace reparam::occt {
namespace {

using namespace support;

/// From a point to a curve that has no sharp bend, by a scan and then by trisection.
double distance_to(const gp_Pnt& point, const BRepAdaptor_Curve& curve) {
  const double step = (curve.LastParameter() - curve.FirstParameter()) / 200;
  const auto from = [&](double t) {
    return point.Distance(curve.Value(std::clamp(t, curve.FirstParameter(), curve.LastParameter())));
  };
  double best = curve.FirstParameter();
  for (int i = 1; i <= 200; ++i)
    best = std::min(best, curve.FirstParameter() + i * step,
                    [&](double a, double b) { return from(a) < from(b); });
  Interval range = {best - step, best + step};
  for (int i = 0; i < 80; ++i) {
    const double third = range.width() / 3;
    from(range.lower + third) < from(range.upper - third) ? range.upper -= third : range.lower += third;
  }
  return from(range.lower);
}

/// How far the boundary that the pcurves draw on the only face has moved.
double boundary_move(const TopoDS_Shape& before, const TopoDS_Shape& after) {
  const auto trace = [](const TopoDS_Shape& shape, std::size_t i) {
    return BRepAdaptor_Curve(TopoDS::Edge(parts_of(shape, TopAbs_EDGE).at(i)),
                             TopoDS::Face(parts_of(shape, TopAbs_FACE).at(0)));
  };
  double move = 0;
  for (std::size_t i = 0; i < parts_of(before, TopAbs_EDGE).size(); ++i) {
    const BRepAdaptor_Curve old = trace(before, i);
    const BRepAdaptor_Curve fresh = trace(after, i);
    move = std::max(move, largest({old.FirstParameter(), old.LastParameter()}, 100,
                                  [&](double t) { return distance_to(old.Value(t), fresh); }));
  }
  return move;
}

TEST(HealBounds, CoverEdgesThatHaveOnlyPcurves) {
  const TopoDS_Shape face = stored_shape("repair/no3d.brep");
  ShapeResult result = heal(face);
  EXPECT_EQ(result.report.surfaces.at(0).status, Status::kImproved);
  EXPECT_LE(boundary_move(face, result.shape), result.report.pcurve_deviation);
  EXPECT_LE(result.report.pcurve_deviation, 1e-4);
  EXPECT_TRUE(valid(result.shape));
  EXPECT_NO_THROW(verify(face, result.shape, {}, result.report));
}

TEST(HealBounds, CoverAFaceThatOverhangsItsSurface) {
  const TopoDS_Shape face = stored_shape("repair/overhang_c0.brep");
  const ShapeResult result = heal(face, {.curve = {.tolerance = 1e-3}});
  const double move = boundary_move(face, result.shape);
  EXPECT_GT(move, 2e-4);
  EXPECT_LE(move, result.report.surfaces.at(0).deviation);
  const ShapeResult tight = heal(face);
  EXPECT_TRUE(says(tight.report.surfaces.at(0).reason, "past the border"));
  EXPECT_LE(boundary_move(face, tight.shape), 1e-4);
}

TEST(HealBounds, LetAVertexReachAPlaneWithoutPcurves) {
  const TopoDS_Shape result = heal(stored_shape("repair/plane_vertex.brep")).shape;
  for (const TopoDS_Shape& vertex : parts_of(result, TopAbs_VERTEX)) {
    EXPECT_GE(BRep_Tool::Tolerance(TopoDS::Vertex(vertex)), BRep_Tool::Pnt(TopoDS::Vertex(vertex)).Z());
    EXPECT_LT(BRep_Tool::Tolerance(TopoDS::Vertex(vertex)), 0.003);
  }
}

TEST(HealBounds, LeaveRoomForRoundoffFarFromTheOrigin) {
  for (const double shift : {0.0, 3e7, 1e9}) {
    gp_Trsf move;
    move.SetTranslation({shift, -shift, shift});
    Model healed = {{}, heal(stored_shape("repair/far_located.brep").Moved(move)).shape};
    const std::string text = export_model(healed, Format::kBrep, 1e-4, {}).bytes;
    const TopoDS_Shape read_back = import_model({"", Format::kBrep, text}, {}).whole();
    EXPECT_EQ(faults_of(read_back), 0) << shift;
  }
}

/// A strip in z = 0, one of whose long edges arches over the plane by more than the strip is wide.
TopoDS_Shape arched_strip() {
  const std::array<gp_Pnt, 4> corners = {{{0, 0, 0}, {10, 0, 0}, {10, 1, 0}, {0, 1, 0}}};
  BRepBuilderAPI_MakeWire wire(
      BRepBuilderAPI_MakePolygon(corners[1], corners[2], corners[3], corners[0]).Wire());
  wire.Add(BRepBuilderAPI_MakeEdge(to_occt(bezier({{0, 0, 0}, {5, 1.9, 2}, {10, 0, 0}}))));
  return BRepBuilderAPI_MakeFace(gp_Pln(), wire.Wire());
}

TEST(HealRollback, WithdrawsAToleranceThatMakesABodyIntersectItself) {
  const TopoDS_Shape strip = arched_strip();
  ASSERT_EQ(faults_of(strip, true), 0);
  const ShapeResult result = heal(strip);
  EXPECT_EQ(faults_of(result.shape, true), 0);
  EXPECT_TRUE(says(result.report.warnings.at(0), "left as they are"));
}

TEST(BodyCheck, SaysWhenItRunsOutOfItsBudget) {
  const std::vector<TopoDS_Shape> bodies = {bottle(), prism(), vase()};
  for (const BodyFaults& faults : check_bodies(bodies, {.patience = 0}, 2, {})) EXPECT_FALSE(faults);
  const std::vector<BodyFaults> found = check_bodies({prism(), arched_strip()}, {}, 2, {});
  EXPECT_EQ(found.at(0), BodyFaults(std::in_place));
  EXPECT_EQ(found.at(1).value_or(std::vector<BodyFault>{}).size(), 2U) << "invalid, and an edge off its face";
}

TEST(Verify, DoesNotSearchBodiesThatDidNotChange) {
  Report report = {.tolerance = 1e-4};
  const std::vector<Comparison> figures = verify(vase(), vase(), {}, report);
  EXPECT_EQ(std::ranges::count(figures, "unchanged_bodies", &Comparison::name), 1);
  EXPECT_EQ(std::ranges::count(verify(vase(), clean(vase()).shape, {}, report), "unchanged_bodies",
                               &Comparison::name),
            0);
}

}  // namespace
}  // namespace reparam::occt
