// Lines, circles and analytic surfaces from splines. The oracle of the bounds is OCCT's projection of points.
#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <ElCLib.hxx>
#include <GeomAPI_ProjectPointOnSurf.hxx>
#include <GeomConvert.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <TopoDS.hxx>
#include <random>

#include "analytic/form_bound.hpp"
#include "models.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/occt/heal.hpp"
#include "shapes/topology.hpp"
#include "solids.hpp"
#include "support/checks.hpp"

namespace reparam::occt {
namespace {

using namespace support;

const CleanOptions kAnalytic = {.analytic = true};

class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  double between(double low, double high) { return std::uniform_real_distribution(low, high)(engine_); }
  gp_XYZ vector(double size) { return {between(-size, size), between(-size, size), between(-size, size)}; }
  gp_Ax2 frame() { return {vector(100), vector(1)}; }

 private:
  std::mt19937 engine_;
};

TopoDS_Shape as_splines(const TopoDS_Shape& shape) { return BRepBuilderAPI_NurbsConvert(shape, true); }

std::multiset<GeomAbs_SurfaceType> surface_kinds(const TopoDS_Shape& shape) {
  std::multiset<GeomAbs_SurfaceType> kinds;
  for (const TopoDS_Shape& face : parts_of(shape, TopAbs_FACE))
    kinds.insert(BRepAdaptor_Surface(TopoDS::Face(face)).GetType());
  return kinds;
}

Handle(Geom_Surface) random_surface(unsigned kind, Dice& dice) {
  const gp_Ax3 frame = dice.frame();
  const double radius = dice.between(2, 30);
  switch (kind % 5) {
    case 0:
      return new Geom_Plane(frame);
    case 1:
      return new Geom_CylindricalSurface(frame, radius);
    case 2:
      return new Geom_SphericalSurface(frame, radius);
    case 3:
      return new Geom_ConicalSurface(frame, dice.between(0.1, 1.3), radius);
    default:
      return new Geom_ToroidalSurface(frame, radius * dice.between(1.2, 4), radius);
  }
}

TEST(AnalyticBound, OfASurfaceIsNeverBelowTheOracle) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const Handle(Geom_Surface) exact = random_surface(seed, dice);
    const Handle(Geom_BSplineSurface) spline = GeomConvert::SurfaceToBSplineSurface(
        new Geom_RectangularTrimmedSurface(exact, 0.1, dice.between(0.5, 6), -0.5, dice.between(0, 1.2)));
    spline->IncreaseDegree(3, 3);
    const double noise = std::pow(10, dice.between(-7, -2));
    for (int i = 1; i <= spline->NbUPoles(); ++i) {
      for (int j = 1; j <= spline->NbVPoles(); ++j)
        spline->SetPole(i, j, spline->Pole(i, j).XYZ() + dice.vector(noise));
    }
    UsedSurface used = {spline.get()};
    Interval& u = used.box[0];
    Interval& v = used.box[1];
    spline->Bounds(u.lower, u.upper, v.lower, v.upper);
    const double sampled = largest(u, 24, [&](double s) {
      return largest(v, 12, [&](double t) {
        return GeomAPI_ProjectPointOnSurf(spline->Value(s, t), exact).LowerDistance();
      });
    });
    const double bound = distance_bound(used, form_of(exact).value(), 4 * noise);
    EXPECT_GE(bound, sampled);
    EXPECT_LE(bound, 4 * noise);
    EXPECT_EQ(distance_bound(used, form_of(exact).value(), 0.99 * sampled), INFINITY);
  }
}

TEST(AnalyticBound, OfAnArcIsNeverBelowTheOracle) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const gp_Circ circle(dice.frame(), dice.between(1, 50));
    const Interval range = {0, dice.between(0.1, 6)};
    const Handle(Geom_BSplineCurve) spline =
        GeomConvert::CurveToBSplineCurve(new Geom_TrimmedCurve(new Geom_Circle(circle), 0, range.upper));
    spline->IncreaseDegree(4);
    const double noise = std::pow(10, dice.between(-7, -3));
    for (int i = 1; i <= spline->NbPoles(); ++i)
      spline->SetPole(i, spline->Pole(i).XYZ() + dice.vector(noise));
    const double sampled = std::max({largest({spline->FirstParameter(), spline->LastParameter()}, 400,
                                             [&](double t) { return circle.Distance(spline->Value(t)); }),
                                     spline->StartPoint().Distance(ElCLib::Value(0, circle)),
                                     spline->EndPoint().Distance(ElCLib::Value(range.upper, circle))});
    const double bound = distance_bound(to_curve(spline), circle, range, 8 * noise);
    EXPECT_GE(bound, sampled);
    EXPECT_LE(bound, 8 * noise);
  }
}

TEST(AnalyticBound, CountsHowFarAStraightSplineDoublesBack) {
  const Curve back({3, 1, {0, 0, 1, 2, 3, 3}, {{0, 0, 0}, {6, 0, 0}, {4, 0, 0}, {10, 0, 0}}});
  EXPECT_GE(distance_bound(back, gp_Lin(gp::OX()), {0, 10}, 5), 1) << "the Fréchet distance";
  const Curve bowed({3, 2, {0, 0, 0, 1, 1, 1}, {{0, 0, 0}, {5, 2, 0}, {10, 0, 0}}});
  EXPECT_GE(distance_bound(bowed, gp_Lin(gp::OX()), {0, 10}, 5), 1);
}

TEST(Analytic, GivesPrimitivesBackInAnyPlace) {
  for (unsigned seed = 0; seed < 3; ++seed) {
    Dice dice(seed);
    const gp_Ax2 at = dice.frame();
    const double r = dice.between(2, 20);
    const double turn = seed == 0 ? 2 * kPi : dice.between(1, 5);
    for (const TopoDS_Shape& exact :
         {BRepPrimAPI_MakeBox(at, r, 3, 4).Shape(), BRepPrimAPI_MakeCylinder(at, r, 9, turn).Shape(),
          BRepPrimAPI_MakeCone(at, r, seed == 1 ? 0 : 1, 9, turn).Shape(),
          BRepPrimAPI_MakeSphere(at, r, turn).Shape(), BRepPrimAPI_MakeTorus(at, 2 * r, r, turn).Shape()}) {
      SCOPED_TRACE(testing::Message() << seed << ", kind " << *surface_kinds(exact).rbegin());
      const ShapeResult result = heal(as_splines(exact), kAnalytic);
      EXPECT_EQ(surface_kinds(result.shape), surface_kinds(exact));
      EXPECT_TRUE(spline_edges(result.shape).empty());
      EXPECT_TRUE(valid(result.shape));
      EXPECT_EQ(faults_of(result.shape), 0);
      EXPECT_NEAR(volume_of(result.shape) / volume_of(exact), 1, 1e-6);
      EXPECT_TRUE(heal(result.shape, kAnalytic).shape.IsEqual(result.shape)) << "a second pass";
    }
  }
}

TEST(Analytic, LeavesWhatIsFreeForm) {
  for (const TopoDS_Shape& shape : {prism(), vase()})
    EXPECT_EQ(surface_kinds(heal(shape, kAnalytic).shape), surface_kinds(shape));
}

TEST(Analytic, NeighboursShareAnAxisAndARadiusExactly) {
  const auto wall = [](double z, double off) {
    const gp_Cylinder cylinder(gp_Ax3({off, 0, z}, {off / 10, 0, 1}), 5 + off);
    return as_splines(BRepBuilderAPI_MakeFace(cylinder, 0, 3, 0, 10));
  };
  const std::vector<TopoDS_Shape> faces =
      parts_of(heal(compound_of({wall(0, 0), wall(10, 3e-6)}), kAnalytic).shape, TopAbs_FACE);
  const gp_Cylinder first = BRepAdaptor_Surface(TopoDS::Face(faces.at(0))).Cylinder();
  const gp_Cylinder second = BRepAdaptor_Surface(TopoDS::Face(faces.at(1))).Cylinder();
  EXPECT_EQ(first.Radius(), second.Radius());
  EXPECT_TRUE(first.Axis().IsParallel(second.Axis(), 1e-14));
  EXPECT_LT(gp_Lin(first.Axis()).Distance(second.Location()), 1e-13);
}

TEST(Analytic, AnOutlineGetsItsLinesAndEvenATinyArcBack) {
  constexpr double kRadius = 0.02;  // The arc is within 2.5e-5 of its chord.
  constexpr double kTurn = 0.1;
  const gp_Circ circle(gp_Ax2({0, kRadius, 0}, gp::DZ(), -gp::DY()), kRadius);
  const gp_Pnt end = ElCLib::Value(kTurn, circle);
  const TopoDS_Shape outline = BRepBuilderAPI_MakeWire(
      BRepBuilderAPI_MakeEdge(gp_Pnt(-10, 0, 0), gp::Origin()), BRepBuilderAPI_MakeEdge(circle, 0, kTurn),
      BRepBuilderAPI_MakeEdge(end, end.Translated(gp_Vec(std::cos(kTurn), std::sin(kTurn), 0) * 10)));
  std::vector<GeomAbs_CurveType> kinds;
  for (const TopoDS_Shape& edge : parts_of(heal(as_splines(outline), kAnalytic).shape, TopAbs_EDGE))
    kinds.push_back(BRepAdaptor_Curve(TopoDS::Edge(edge)).GetType());
  EXPECT_EQ(kinds, (std::vector{GeomAbs_Line, GeomAbs_Circle, GeomAbs_Line}));
}

}  // namespace
}  // namespace reparam::occt
