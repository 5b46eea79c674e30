// Splitting at creases and corners, as OCCT's own checks and integrals see the result.
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepGProp.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <BRepTools_ReShape.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <Geom2d_Circle.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <gp_Pln.hxx>
#include <random>

#include "gap/sampler.hpp"
#include "models.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/occt/heal.hpp"
#include "reparam/occt/surfaces.hpp"
#include "support/checks.hpp"
#include "verify/verify.hpp"

namespace reparam::occt {
namespace {

using namespace support;

/// A closed spline around (30, 0, 0) in z = 0, with a corner at each knot.
Handle(Geom_BSplineCurve) cornered_profile(std::mt19937& random) {
  const auto between = [&](double a, double b) { return std::lerp(a, b, random() / 4294967296.0); };
  const int degree = 1 + static_cast<int>(random() % 3);
  const int spans = 3 + static_cast<int>(random() % 3);
  const bool rational = random() % 3 == 0;
  Curve::Data data = {3, degree, {0}};
  for (int i = 0; i <= spans; ++i)
    data.knots.insert(data.knots.end(), degree, i == 0 ? 0 : i + between(-0.4, 0.4));
  data.knots.push_back(data.knots.back());
  const double start = between(0, 2 * kPi);
  for (int i = 0; i < degree * spans; ++i) {
    const double angle = start + 2 * kPi * i / (degree * spans);
    const double radius = i % degree == 0 ? between(14, 16) : between(9, 12);
    data.poles.push_back({30 + radius * std::cos(angle), radius * std::sin(angle), 0});
    if (rational) data.weights.push_back(between(0.8, 1.3));
  }
  data.poles.push_back(data.poles.front());
  if (rational) data.weights.push_back(data.weights.front());
  Handle(Geom_BSplineCurve) curve = to_occt(Curve(data));
  if (random() % 3 == 0) curve->SetPeriodic();
  return curve;
}

/// By Green's theorem on a fine polygon: the area inside a profile, and its moment about the y axis.
std::pair<double, double> area_and_moment(const Handle(Geom_BSplineCurve) & profile) {
  constexpr int kSteps = 4000;
  std::pair<double, double> sums;
  for (int span = 1; span < profile->NbKnots(); ++span) {
    const auto at = [&](int i) {
      return profile->Value(std::lerp(profile->Knot(span), profile->Knot(span + 1), 1.0 * i / kSteps));
    };
    for (int i = 0; i < kSteps; ++i) {
      const double cross = at(i).X() * at(i + 1).Y() - at(i + 1).X() * at(i).Y();
      sums = {sums.first + cross / 2, sums.second + cross * (at(i).X() + at(i + 1).X()) / 6};
    }
  }
  return sums;
}

double size_of(const TopoDS_Shape& shape, bool volume) {
  GProp_GProps sums;
  volume ? BRepGProp::VolumeProperties(shape, sums, 1e-8) : BRepGProp::SurfaceProperties(shape, sums, 1e-8);
  return sums.Mass();
}

double widest_gap(const TopoDS_Shape& shape) {
  double gap = 0;
  for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
    for (TopExp_Explorer edges(faces.Current(), TopAbs_EDGE); edges.More(); edges.Next()) {
      const auto [curve, side] = edge_on_face(TopoDS::Edge(edges.Current()), TopoDS::Face(faces.Current()));
      if (!curve.curve.IsNull()) gap = std::max(gap, GapSampler(curve.curve, side).peak());
    }
  }
  return gap;
}

TopoDS_Shape split(const TopoDS_Shape& shape, std::size_t warnings = 0) {
  const std::string before = text_of(shape);
  ShapeResult result = heal(shape, {.split_creases = true});
  EXPECT_EQ(text_of(shape), before) << "the input is not touched";
  EXPECT_TRUE(valid(result.shape));
  EXPECT_EQ(result.report.warnings.size(), warnings);
  EXPECT_EQ(inspect(result.shape).c0_faces.size(), 0U);
  for (const CurveReport& again : heal(result.shape).report.curves)
    EXPECT_FALSE(again.certificate.changed()) << "a second pass changes " << again.id.name;
  return result.shape;
}

TEST(SplitCreases, LeavesNoNeedlessKnotInTheEdgeAlongACrease) {
  Surface::Data roof = {.degrees = {1, 1}, .knots = {{{0, 0, 1, 2, 2}, {0, 0, 1, 2, 2}}}};
  for (const double x : {-1, 0, 1}) {
    for (const double y : {0, 1, 3}) roof.poles.push_back({x, y, -std::abs(x)});
  }
  const TopoDS_Shape face = BRepBuilderAPI_MakeFace(to_occt(Surface(roof)), Precision::Confusion());
  EXPECT_EQ(parts_of(split(face), TopAbs_FACE).size(), 2U);
}

TEST(SplitCreases, KeepsRandomExtrusionsAndRevolutionsValidSolidsOfTheirVolume) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const Handle(Geom_BSplineCurve) profile = cornered_profile(random);
    const TopoDS_Face face =
        BRepBuilderAPI_MakeFace(gp_Pln(), BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(profile)));
    const auto [area, moment] = area_and_moment(profile);
    const double angle = seed % 4 == 1 ? 2 * kPi : 2;
    const bool copied = random() % 2 == 0;  // Otherwise both ends are instances of one face.
    TopoDS_Shape solid = seed % 2 == 0 ? BRepPrimAPI_MakePrism(face, gp_Vec(1, 2, 7), copied).Shape()
                                       : BRepPrimAPI_MakeRevol(face, gp::OY(), angle, copied).Shape();
    if (seed % 5 == 4) solid = BRepBuilderAPI_NurbsConvert(solid);
    if (!valid(solid)) continue;  // OCCT's conversion spoils a few.
    const TopoDS_Shape result = split(solid);
    EXPECT_EQ(result.ShapeType(), TopAbs_SOLID);
    EXPECT_GT(parts_of(result, TopAbs_FACE).size(), parts_of(solid, TopAbs_FACE).size());
    EXPECT_NEAR(size_of(result, true) / (seed % 2 == 0 ? 7 * area : angle * moment), 1, 1e-5);
    if (seed < 8) {
      EXPECT_EQ(faults_of(result), 0);
    }
  }
}

TEST(SplitCreases, GivesAKinkedPadTwelveEdges) {
  const TopoDS_Shape solid = split(stored_shape("repair/pad_kinked.brep"));
  EXPECT_EQ(parts_of(solid, TopAbs_EDGE).size(), 12U);
  EXPECT_EQ(faults_of(solid), 0);
}

TEST(SplitCreases, OpensNoGapWhereAFaceOverhangsTheTrimOfItsProfile) {
  const TopoDS_Shape face = stored_shape("repair/split_gap.brep");
  EXPECT_LE(widest_gap(split(face)), widest_gap(face) + 1e-4);
}

TEST(SplitCreases, SplitsARoofWithAHoleAlongBothRidges) {
  const std::vector<double> knots = {0, 0, 1, 2, 2};
  Surface::Data net = {{1, 1}, {knots, knots}};
  for (const double x : {-10, 0, 10}) {
    for (const double y : {-10, 0, 10}) net.poles.push_back({x, y, -0.3 * std::abs(x) - 0.2 * std::abs(y)});
  }
  const TopoDS_Face roof = BRepBuilderAPI_MakeFace(to_occt(Surface(net)), Precision::Confusion());
  const TopoDS_Shape whole = split(roof);
  EXPECT_EQ(parts_of(whole, TopAbs_FACE).size(), 4U);
  EXPECT_NEAR(size_of(whole, false), 400 * std::hypot(1, 0.3, 0.2), 1e-6);

  // The hole crosses one ridge twice, and has no curve in space yet.
  TopoDS_Wire hole = BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(
      new Geom2d_Circle(gp_Ax2d({1, 0.5}, {0.6, 0.8}), 0.25, false), BRep_Tool::Surface(roof)));
  const TopoDS_Shape pierced = split(BRepBuilderAPI_MakeFace(roof, hole), 1);
  EXPECT_EQ(parts_of(pierced, TopAbs_FACE).size(), 4U);
  EXPECT_NEAR(size_of(pierced, false), (400 - kPi * 2.5 * 2.5) * std::hypot(1, 0.3, 0.2), 1e-4);
}

TEST(Verify, CatchesASolidThatCameOpen) {
  const TopoDS_Shape solid = prism();
  BRepTools_ReShape opener;
  const TopoDS_Shape face = parts_of(solid, TopAbs_FACE).at(0);
  opener.Replace(face, BRepBuilderAPI_Copy(face));
  Report report = {.tolerance = 1e-4, .new_edges = 4};
  EXPECT_TRUE(
      refuses([&] { verify(solid, opener.Apply(solid), {}, report); }, "valid in the input, but not"));
}

}  // namespace
}  // namespace reparam::occt
