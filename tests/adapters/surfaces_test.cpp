// Surfaces to and from OCCT, and what OCCT makes of healed surfaces and of exact results.
#include "reparam/occt/surfaces.hpp"

#include <BOPAlgo_ArgumentAnalyzer.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepOffsetAPI_MakeOffsetShape.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <GeomConvert.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <TopoDS_Face.hxx>

#include "models.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/reparametrize.hpp"
#include "support/checks.hpp"
#include "support/surfaces.hpp"

namespace reparam::occt {
namespace {

using namespace support;

/// Periodic both ways, with C0 knots.
Handle(Geom_BSplineSurface) torus() {
  return GeomConvert::SurfaceToBSplineSurface(new Geom_ToroidalSurface(gp_Ax3(), 10, 3));
}

/// The largest distance at equal parameters, along a line that winds through the domain.
double apart(const Handle(Geom_Surface) & a, const Surface& b) {
  return largest({0, 1}, 200, [&](double share) {
    const double u = std::lerp(b.domain(0).lower, b.domain(0).upper, share);
    const double v = std::lerp(b.domain(1).lower, b.domain(1).upper, std::fmod(7 * share, 1));
    const Point point = b.point(u, v);
    return a->Value(u, v).Distance({point[0], point[1], point[2]});
  });
}

bool has_c0_fault(const TopoDS_Shape& shape) {
  BOPAlgo_ArgumentAnalyzer check;
  check.SetShape1(shape);
  check.ContinuityMode() = true;
  check.Perform();
  return check.HasFaulty();
}

bool can_be_offset(const TopoDS_Shape& shape) {
  BRepOffsetAPI_MakeOffsetShape offset;
  offset.PerformByJoin(shape, 0.1, 1e-4);
  return offset.IsDone() && valid(offset.Shape());
}

TopoDS_Shape face_of(const Handle(Geom_Surface) & surface) {
  return BRepBuilderAPI_MakeFace(surface, 1e-7).Face();
}

TEST(Surfaces, KeepTheirParametersAndPeriodsBothWays) {
  TColgp_Array2OfPnt poles(1, 2, 1, 3);
  for (int i = 0; i < 6; ++i) poles(1 + i / 3, 1 + i % 3) = {1.0 * i, 1.0 * i * i, 1.0 * (i % 3)};
  Curve::Data open = hard_curve("unclamped_ring").data();
  open.poles.front()[0] += 1;
  const std::vector<Handle(Geom_Surface)> all = {torus(), new Geom_BezierSurface(poles),
                                                 to_occt(extruded(hard_curve("unclamped_ring"), {0, 0, 3})),
                                                 to_occt(extruded(Curve(open), {0, 0, 3}))};
  for (const Handle(Geom_Surface) & original : all) {
    const Surface surface = to_surface(original);
    const Handle(Geom_BSplineSurface) back = to_occt(surface);
    EXPECT_LT(std::max(apart(original, surface), apart(back, surface)), 1e-12);
    EXPECT_EQ(back->IsUPeriodic(), original->IsUPeriodic());
    EXPECT_EQ(back->IsVPeriodic(), original->IsVPeriodic());
    EXPECT_EQ(surface.distinct_poles(), static_cast<std::size_t>(back->NbUPoles() * back->NbVPoles()));
  }
  EXPECT_TRUE(all[2]->IsUPeriodic() && !all[3]->IsUPeriodic());
  EXPECT_LT(apart(all[3], extruded(Curve(open), {0, 0, 3})), 1e-12);
}

TEST(Surfaces, OfOtherKindsAreRefusedByName) {
  EXPECT_TRUE(refuses([] { (void)to_surface(new Geom_Plane(gp_Ax3())); }, "a Geom_Plane is not"));
  EXPECT_TRUE(refuses([] { (void)heal(Handle(Geom_BSplineSurface)()); }, "null"));
}

TEST(Surfaces, OnceHealedAreC1ToOcctAndCanBeOffset) {
  for (const Handle(Geom_BSplineSurface) & input : {torus(), to_occt(extruded(arc(5, 0, 5), {0, 0, 9}))}) {
    EXPECT_TRUE(has_c0_fault(face_of(input)));
    EXPECT_FALSE(can_be_offset(face_of(input)));
    const HealedSurface healed = heal(input);
    EXPECT_EQ(healed.status, Status::kImproved);
    EXPECT_EQ(input->Continuity(), GeomAbs_C0) << "the input is not touched";
    EXPECT_FALSE(has_c0_fault(face_of(healed.surface)));
    EXPECT_TRUE(can_be_offset(face_of(healed.surface)));
    EXPECT_EQ(healed.surface->IsUPeriodic(), input->IsUPeriodic());
    EXPECT_LE(apart(healed.surface, to_surface(input)), healed.deviation);
    EXPECT_LT(healed.deviation, 1e-10);
    EXPECT_FALSE(heal(healed.surface).changed());
  }
}

TEST(ExactResults, ExtrudeWithoutAC0FaultButAtCorners) {
  for (const auto& [name, curve, length] : cases("hard_curves")) {
    SCOPED_TRACE(name);
    const Inspection found = inspect(curve);
    if (!found.zero_speeds.empty()) continue;
    const auto [exact, certificate] = clean(to_occt(curve), {.method = Method::kMoebiusC1});
    const TopoDS_Shape wall = BRepPrimAPI_MakePrism(BRepBuilderAPI_MakeEdge(exact).Edge(), gp_Vec(0, 0, 10));
    EXPECT_EQ(has_c0_fault(wall), !found.corners.empty());
    const Curve back = to_curve(exact);
    EXPECT_EQ(inspect(back).c0_knots.size(), found.corners.size());
    EXPECT_LE(measured_deviation(curve, {back, certificate}), smallest_tolerance(curve));
  }
}

}  // namespace
}  // namespace reparam::occt
