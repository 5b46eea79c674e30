// The promises of `by_arc_length`, for every method.
#include "reparam/reparametrize.hpp"
#include "support/checks.hpp"

namespace reparam {
namespace {

using namespace support;

bool stops(const Curve& curve) { return !inspect(curve).zero_speeds.empty(); }

/// The direction in which the curve leaves a parameter, over a step far below its size.
oracle::Vector heading(const Curve& curve, double t, double step) {
  const oracle::Spline spline(curve);
  const oracle::Vector from = spline.point(t);
  const oracle::Vector to = spline.point(t + step * curve.domain().width());
  return {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
}

class EveryMethod : public testing::TestWithParam<Method> {};

INSTANTIATE_TEST_SUITE_P(Clean, EveryMethod,
                         testing::Values(Method::kSmooth, Method::kHermite, Method::kSchoenberg,
                                         Method::kQuasi, Method::kQuadratic, Method::kLinear,
                                         Method::kMoebiusC0, Method::kMoebiusC1, Method::kMoebiusL2));

TEST_P(EveryMethod, MeetsBothTolerancesOnTheHardCurves) {
  const Options options = {.method = GetParam()};
  for (const auto& [name, curve, length] : cases("hard_curves")) {
    SCOPED_TRACE(name);
    const Result result = by_arc_length(curve, options);
    const Certificate& certificate = result.certificate;
    EXPECT_EQ(false_claims(curve, result, is_exact(GetParam()) ? 1e-9 * length : options.tolerance), "");
    EXPECT_NEAR(result.curve.domain().upper / length, 1, 1e-8);
    if (is_exact(GetParam()) && stops(curve)) {
      EXPECT_EQ(certificate.status, Status::kPartial);
      EXPECT_TRUE(says(certificate.reason, "zero speed"));
      continue;
    }
    EXPECT_EQ(certificate.status, Status::kImproved) << certificate.reason;
    EXPECT_LE(certificate.speed_bound(), options.speed_tolerance);
    EXPECT_EQ(by_arc_length(result.curve, options).certificate.status, Status::kUnchanged);
  }
}

TEST_P(EveryMethod, KeepsEndsTangentsAndCorners) {
  for (const char* name : {"corner", "loop", "wild_weights"}) {
    SCOPED_TRACE(name);
    const Curve curve = hard_curve(name);
    const Result result = by_arc_length(curve, {.method = GetParam()});
    const oracle::Spline before(curve);
    const oracle::Spline after(result.curve);
    std::vector<double> places = inspect(curve).corners;
    places.insert(places.end(), {curve.domain().lower, curve.domain().upper});
    for (const double t : places) {
      const double s = result.certificate.map.forward(t);
      EXPECT_LT(oracle::distance(before.point(t), after.point(s)), 1e-12);
      for (const bool left : {false, true})
        EXPECT_LT(oracle::angle(before.velocity(t, left), after.velocity(s, left)), 1e-8);
    }
  }
}

TEST_P(EveryMethod, HasTheContinuityOfItsRowInTheTable) {
  const Method method = GetParam();
  const Curve result = by_arc_length(hard_curve("speed_jump"), {.method = method}).curve;
  const bool c0 = method == Method::kLinear || method == Method::kMoebiusC0;
  const int wanted = c0 ? 0 : method == Method::kHermite || is_exact(method) ? 1 : 2;
  EXPECT_GE(result.degree() - largest_multiplicity(result), wanted);
  if (is_exact(method)) {
    EXPECT_EQ(result.degree(), c0 ? 3 : method == Method::kQuadratic ? 6 : 5);
  }
  if (c0) return;
  for (const double knot : result.knots())
    EXPECT_LT(velocity_jump(result, knot, knot), 1e-6) << "C1 in space, at " << knot;
}

TEST_P(EveryMethod, ReportsItsBudget) {
  const Curve curve = hard_curve("wild_weights");
  const Result result = by_arc_length(curve, {.max_pieces = 3, .method = GetParam()});
  EXPECT_EQ(result.certificate.status, result.curve == curve ? Status::kSkipped : Status::kPartial);
  EXPECT_TRUE(says(result.certificate.reason, "the budget of 3 pieces"));
  EXPECT_EQ(false_claims(curve, result, 1e-4), "");
}

TEST(Clean, KeepsTheTangentWhereTheInputStops) {
  for (const char* name : {"retracted_both", "cusp"}) {
    const Curve curve = hard_curve(name);
    const Result result = by_arc_length(curve);
    const double t = inspect(curve).zero_speeds.front();
    const oracle::Vector found = oracle::Spline(result.curve).velocity(result.certificate.map.forward(t));
    EXPECT_LT(oracle::angle(heading(curve, t, 1e-5), found), 1e-3) << name;
  }
  EXPECT_EQ(inspect(by_arc_length(hard_curve("cusp")).curve).cusps.size(), 1U);
}

TEST(Clean, KeepsASmoothSeamSmoothAndAPeriodicCurvePeriodic) {
  const Curve ring = by_arc_length(hard_curve("unclamped_ring")).curve;
  EXPECT_TRUE(ring.periodic());
  EXPECT_TRUE(by_arc_length(hard_curve("unclamped_ring"), {.method = Method::kMoebiusC1}).curve.periodic());
  for (const Curve& closed : {ring, by_arc_length(hard_curve("thin_ellipse")).curve}) {
    EXPECT_LT(velocity_jump(closed, closed.domain().upper, closed.domain().lower), 1e-9);
  }
}

TEST(Clean, KeepsAPlaneCurveInItsPlane) {
  std::vector<Point> poles;
  for (const auto& [u, v] : {std::pair{0, 0}, {1, 8}, {30, 9}, {35, -20}, {12, -3}})
    poles.push_back({1.0 * u, 1.0 * v, 5 + 0.3 * u - 0.7 * v});
  const Curve result = by_arc_length(bezier(poles)).curve;
  for (const Point& pole : result.poles()) EXPECT_NEAR(pole[2], 5 + 0.3 * pole[0] - 0.7 * pole[1], 1e-11);
}

TEST(Clean, PassesByAFoldThatIsSmallerThanTheTolerance) {
  const Curve folded = polyline({{0, 0, 0}, {5, 0, 0}, {5 - 2e-5, 0, 0}, {9, 0, 0}});
  const Result result = by_arc_length(folded);
  EXPECT_EQ(result.curve.poles().size(), 2U);
  EXPECT_EQ(false_claims(folded, result, 1e-4), "");
  EXPECT_EQ(by_arc_length(folded, {.tolerance = 1e-6}).curve.poles().size(), 4U);
}

TEST(Clean, HonoursTheOptionsOfForm) {
  const Curve curve = hard_curve("crowded_knots");
  EXPECT_EQ(by_arc_length(curve, {.domain = Domain::kUnit}).curve.domain(), (Interval{0, 1}));
  EXPECT_EQ(by_arc_length(curve, {.domain = Domain::kKeep}).curve.domain(), curve.domain());
  EXPECT_EQ(by_arc_length(curve, {.max_degree = 3}).curve.degree(), 3);
  const Curve smoother = by_arc_length(curve, {.continuity = 4}).curve;
  EXPECT_GE(smoother.degree() - largest_multiplicity(smoother), 4);
  const Result tight = by_arc_length(curve, {.tolerance = 1e-7, .speed_tolerance = 1e-5});
  EXPECT_LE(tight.certificate.speed_bound(), 1e-5);
  EXPECT_EQ(false_claims(curve, tight, 1e-7), "");
}

TEST(Clean, ShrinksAnEvenCurveOnlyWhenAskedTo) {
  const Curve even = by_arc_length(hard_curve("loop"), {.tolerance = 1e-7}).curve;
  EXPECT_EQ(by_arc_length(even).curve, even);
  const Result simpler = by_arc_length(even, {.simplify = true});
  EXPECT_LT(simpler.curve.poles().size(), even.poles().size());
  EXPECT_EQ(false_claims(even, simpler, 1e-4), "");
}

TEST(Clean, SkipsAPointAndRefusesBadTolerances) {
  const Result point = by_arc_length(bezier({{1, 2, 3}, {1, 2, 3}}));
  EXPECT_EQ(point.certificate.status, Status::kSkipped);
  EXPECT_TRUE(says(point.certificate.reason, "zero length"));
  const Curve curve = hard_curve("far_away");
  EXPECT_TRUE(refuses([&] { (void)by_arc_length(curve, {.tolerance = 0}); }, "must be a positive number"));
  EXPECT_TRUE(refuses([&] { (void)by_arc_length(curve, {.tolerance = 1e-12}); }, "below roundoff"));
  EXPECT_TRUE(refuses([&] { (void)by_arc_length(curve, {.speed_tolerance = NAN}); }, "speed tolerance"));
}

TEST(Clean, FallsBackWhereAQuadraticMapWouldPassDegree25) {
  const Result result =
      by_arc_length(hard_curve("degree_14"), {.continuity = 0, .method = Method::kQuadratic});
  EXPECT_EQ(result.curve.degree(), 14);
  EXPECT_TRUE(says(result.certificate.note, "moebius-c1"));
}

TEST(Follow, KeepsAnotherCurveOnTheSameParameters) {
  const Curve pcurve = bezier({{0, 0, 0}, {2, 1, 0}, {3, 5, 0}});
  for (const Method method : {Method::kSmooth, Method::kMoebiusC1}) {
    const Options options = {.tolerance = 1e-5, .method = method};
    const ParameterMap map = by_arc_length(hard_curve("loop"), options).certificate.map;
    for (const Curve& part : {pcurve, pcurve.segment({0.3, 0.8})}) {
      const Result result = follow(part, map, options);
      EXPECT_EQ(false_claims(part, result, is_exact(method) ? 1e-11 : 1e-5), "");
      EXPECT_LT(largest(part.domain(), 200,
                        [&](double t) { return apart(part.point(t), result.curve.point(map.forward(t))); }),
                1e-5);
    }
  }
}

}  // namespace
}  // namespace reparam
