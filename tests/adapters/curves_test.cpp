#include "reparam/occt/curves.hpp"

#include <Geom2d_Circle.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_Circle.hxx>
#include <Geom_TrimmedCurve.hxx>

#include "geometry/convert.hpp"
#include "models.hpp"
#include "reparam/points.hpp"
#include "reparam/standard_form.hpp"
#include "support/checks.hpp"
#include "support/random_curves.hpp"

namespace reparam::occt {
namespace {

using namespace support;

double disagreement(const Curve& own, const Geom_Curve& theirs) {
  return largest(own.domain(), 23, [&](double t) {
    return apart(own.point(t), {theirs.Value(t).X(), theirs.Value(t).Y(), theirs.Value(t).Z()});
  });
}

TEST(Convert, RandomCurvesGoThereAndBack) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const RandomCurve random(seed);
    if (random.curve.dimension() == 1) continue;
    const Handle(Geom_BSplineCurve) spline = to_occt(random.curve);
    EXPECT_EQ(spline->IsPeriodic(), random.curve.periodic());
    EXPECT_LT(disagreement(random.curve, *spline), 1e-8 * random.scale) << seed;
    EXPECT_EQ(to_curve(spline).periodic(), random.curve.periodic());
    EXPECT_LT(disagreement(to_curve(spline), *spline), 1e-8 * random.scale) << seed;
  }
}

TEST(Convert, TakesBezierTrimmedAndPlaneCurves) {
  const Handle(Geom_Curve) bezier_curve = new Geom_BezierCurve(uneven_spline()->Poles());
  const Handle(Geom_Curve) trimmed = new Geom_TrimmedCurve(bezier_curve, 0.2, 0.7);
  EXPECT_EQ(to_curve(trimmed).domain(), (Interval{0.2, 0.7}));
  EXPECT_LT(disagreement(to_curve(trimmed), *bezier_curve), 1e-13);
  const Curve plane = bezier({{0, 0, 0}, {1, 2, 0}, {9, 0, 0}}, {1, 2, 1});
  EXPECT_EQ(to_curve_2d(to_occt_2d(plane)), plane);
  EXPECT_EQ(clean_2d(to_occt_2d(plane)).certificate.status, Status::kImproved);
  EXPECT_TRUE(refuses([] { (void)to_curve(new Geom_Circle(gp::XOY(), 1)); }, "Geom_Circle is not"));
  EXPECT_TRUE(refuses([] { (void)to_curve({}); }, "null"));
}

TEST(Convert, AWholePeriodFromAnotherStartStaysPeriodic) {
  const Handle(Geom_BSplineCurve) ring = to_occt(hard_curve("unclamped_ring"));
  const double start = ring->FirstParameter() + 0.37 * ring->Period();
  const Curve turned = spline_part(ring, {start, start + ring->Period()});
  EXPECT_TRUE(turned.periodic());
  EXPECT_LT(disagreement(turned, *ring), 1e-11);
}

TEST(Convert, EveryOperationsResultIsAnOcctCurve) {
  EXPECT_NEAR(clean(uneven_spline()).curve->DN(3, 1).Magnitude(), 1, 0.01);
  const Handle(Geom_Curve) quarter = new Geom_TrimmedCurve(new Geom_Circle(gp::XOY(), 2), 0, kPi / 2);
  EXPECT_NEAR(retime(quarter, Law::constant_acceleration()).curve->DN(0.5, 1).Magnitude(), kPi, 0.04);
  const Handle(Law_BSpline) inverse =
      to_occt_function(invert(to_function(to_occt_function(scalar({0, 0, 1}))), Metric::kInverse).function);
  EXPECT_NEAR(inverse->Value(0.25), 0.5, 1e-4);
  const Rational circle = {
      2, Rational::Basis::kPower, {{1, 0, 0}, {0, 2, 0}, {-1, 0, 0}}, {1, 0, 1}, {-3, 3}};
  EXPECT_NEAR(to_occt(standardize(circle).curve)->Value(2).Y(), 0.8, 1e-12);
  EXPECT_TRUE(
      to_occt(
          fit_points(std::vector<Point>{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 2, 0}}, {.closed = true}).curve)
          ->IsPeriodic());
}

TEST(Approximation, IsWithinItsErrorOfAConic) {
  const Handle(Geom2d_Curve) circle = new Geom2d_Circle(gp::OX2d(), 3);
  const std::optional<Approximation> found = approximation(circle, {0.5, 4}, 1e-7);
  ASSERT_TRUE(found);
  EXPECT_LE(found->error, 1.1e-7);
  EXPECT_LE(largest({0.5, 4}, 999,
                    [&](double t) {
                      return apart(found->curve.point(t), {3 * std::cos(t), 3 * std::sin(t), 0});
                    }),
            found->error);
}

}  // namespace
}  // namespace reparam::occt
