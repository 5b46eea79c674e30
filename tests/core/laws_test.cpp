#include "reparam/laws.hpp"

#include "support/checks.hpp"

namespace reparam {
namespace {

using namespace support;

constexpr Options kExact = {.method = Method::kMoebiusC1};

TEST(Retime, ComposesWithAFunctionExactlyOrWithinTheTolerance) {
  const Curve curve = hard_curve("wild_weights");
  const Interval domain = curve.domain();
  const Curve function =
      scalar({domain.lower, domain.lower, 0.9 * domain.upper, domain.upper}, {1, 2, 0.5, 1});
  for (const Options& options : {Options{}, kExact}) {
    const Retimed retimed = retime(curve, {function}, options);
    const double found = largest({0, 1}, 500, [&](double t) {
      return apart(retimed.result.curve.point(t), curve.point(function.point(t)[0]));
    });
    EXPECT_LE(found, retimed.law_deviation);
    EXPECT_EQ(false_claims(curve, retimed.result, is_exact(options.method) ? 1e-8 : 1e-4), "");
    EXPECT_TRUE(says(retimed.result.certificate.note, "composed with the law"));
  }
}

TEST(Retime, RunsAPartOfTheCurveAndBackwards) {
  const Curve curve = hard_curve("loop");
  const Curve function = scalar({0.9, 0.8, 0.2});
  const Curve result = retime(curve, {function}, kExact).result.curve;
  EXPECT_LT(largest({0, 1}, 50,
                    [&](double t) { return apart(result.point(t), curve.point(function.point(t)[0])); }),
            1e-12);
}

TEST(Retime, FollowsTheReadyLaws) {
  const Curve curve = hard_curve("corner");
  const double length = ArcLength(curve).total().value;
  const std::vector<std::pair<Law, std::function<double(double)>>> laws = {
      {Law::constant_acceleration(2), [](double u) { return u * u; }},
      {Law::constant_acceleration(2, 3, 1), [](double u) { return (3 * u - u * u) / 2; }},
      {Law::smooth_start_and_stop(2), [](double u) { return u * u * u * (10 - 15 * u + 6 * u * u); }}};
  for (const auto& law : laws) {
    for (const Options& options : {Options{}, kExact}) {
      const Retimed retimed = retime(curve, law.first, options);
      EXPECT_EQ(false_claims(curve, retimed.result, 1e-4), "");
      EXPECT_LE(retimed.speed_error, 0.01);
      const oracle::Spline spline(retimed.result.curve);
      const auto lag = [&](double t) {
        return std::abs(static_cast<double>(spline.length(0, t)) - length * law.second(t / 2));
      };
      EXPECT_LE(largest({0, 2}, 20, lag), retimed.distance_error + 1e-3);
      EXPECT_LT(retimed.distance_error, 0.005 * length);
    }
  }
}

TEST(Retime, FollowsTablesWithADwell) {
  const Curve line = bezier({{0, 0, 0}, {1, 0, 0}, {8, 0, 0}});
  const std::vector<double> times = {0, 1, 2, 4};
  const Curve by_distance =
      retime(line, Law::from_distances(times, std::vector{0.0, 3.0, 3.0, 8.0})).result.curve;
  for (const auto& [t, x] : {std::pair{1.0, 3.0}, {1.5, 3.0}, {4.0, 8.0}})
    EXPECT_NEAR(by_distance.point(t)[0], x, 1e-4);
  const Retimed by_speed = retime(line, Law::from_speeds(times, std::vector{0.0, 1.0, 1.0, 1.5}));
  EXPECT_NEAR(by_speed.stretch, 2, 1e-9);
  EXPECT_NEAR(by_speed.result.curve.point(2)[0], 3, 1e-4);
}

TEST(Retime, FollowsACallableAndSaysThatItWasSampled) {
  const Curve curve = hard_curve("loop");
  const auto law = [](double t) { return std::sin(kPi * t / 2); };
  const Retimed retimed = retime(curve, Law::from_callable(law, {0, 1}));
  EXPECT_LT(largest({0, 1}, 300,
                    [&](double t) { return apart(retimed.result.curve.point(t), curve.point(law(t))); }),
            1e-4);
  EXPECT_TRUE(says(retimed.result.certificate.note, "sampled and not proven"));
}

TEST(Retime, RefitsWhatWouldPassDegree25) {
  const Retimed retimed = retime(hard_curve("degree_14"), {scalar({0, 0.1, 1})}, kExact);
  EXPECT_LE(retimed.result.curve.degree(), 7);
  EXPECT_TRUE(says(retimed.result.certificate.note, "degree 28"));
}

TEST(Retime, RefusesALawThatIsNotMonotoneOrLeavesTheCurve) {
  const Curve curve = hard_curve("loop");
  EXPECT_TRUE(refuses([&] { (void)retime(curve, {scalar({0, 2, -1, 1})}); }, "not monotone"));
  EXPECT_TRUE(refuses([&] { (void)retime(curve, {scalar({0, 2})}); }, "stretch the law"));
  EXPECT_TRUE(refuses(
      [] {
        Law::from_distances(std::vector{0.0, 1.0, 2.0}, std::vector{0.0, 2.0, 1.0});
      },
      "row 3"));
  EXPECT_TRUE(refuses([] { Law::from_speeds(std::vector{0.0, 1.0}, std::vector{1.0, -1.0}); }, "row 2"));
  EXPECT_TRUE(refuses(
      [] {
        Law::from_callable([](double t) { return std::sin(t); }, {0, 2});
      },
      "turns back"));
}

TEST(Invert, BoundsEitherMetricWithEveryKindOfMap) {
  const Curve cube = scalar({-1, 1, -1, 1});  // (2 t - 1)^3, whose slope is zero at the middle.
  for (const Method method :
       {Method::kQuadratic, Method::kLinear, Method::kMoebiusC0, Method::kMoebiusC1, Method::kMoebiusL2}) {
    for (const Metric metric : {Metric::kResidual, Metric::kInverse}) {
      const Inverse inverse = invert(cube, metric, {.tolerance = 1e-3, .method = method});
      const auto error = [&](double t) {
        const double y = std::pow(2 * t - 1, 3);
        const double found = inverse.function.point(y)[0];
        return std::abs(metric == Metric::kResidual ? std::pow(2 * found - 1, 3) - y : found - t);
      };
      EXPECT_LE(largest({0, 1}, 999, error), inverse.error);
      EXPECT_LE(inverse.error, 1e-3) << inverse.reason;
      EXPECT_TRUE(std::ranges::is_sorted(inverse.function.poles()));
    }
  }
}

TEST(Invert, TakesASquareRootToATightTolerance) {
  const Inverse root = invert(scalar({0, 0, 1}), Metric::kInverse, {.tolerance = 1e-8});
  EXPECT_EQ(root.status, Status::kImproved) << root.reason;
  const oracle::Spline spline(root.function);
  for (const double y : spline.samples(5))
    EXPECT_LE(std::abs(spline.point(y)[0] - std::sqrt(oracle::Real{y})), root.error);
}

TEST(Invert, TakesFallingAndRationalFunctions) {
  const Curve falling = scalar({5, 4, 1}, {1, 3, 1});
  const Inverse inverse = invert(falling, Metric::kInverse, {.tolerance = 1e-7});
  EXPECT_EQ(inverse.function.domain(), (Interval{1, 5}));
  EXPECT_LE(largest({0, 1}, 300,
                    [&](double t) { return std::abs(inverse.function.point(falling.point(t)[0])[0] - t); }),
            inverse.error);
  EXPECT_LE(inverse.error, 1e-7);
  EXPECT_EQ(invert(scalar({0, 1}, {1, 4}), Metric::kResidual, {.method = Method::kMoebiusC0})
                .function.poles()
                .size(),
            2U);
}

TEST(Invert, RefusesWhatHasNoInverseAndReportsItsBudget) {
  EXPECT_TRUE(refuses([] { (void)invert(scalar({0, 3, 1})); }, "not monotone"));
  EXPECT_TRUE(refuses(
      [] {
        (void)invert(Curve({1, 1, {0, 0, 1, 2, 3, 3}, {{0, 0, 0}, {1, 0, 0}, {1, 0, 0}, {2, 0, 0}}}));
      },
      "constant from 1 to 2"));
  EXPECT_TRUE(refuses([] { (void)invert(hard_curve("loop")); }, "scalar"));
  const Inverse rough = invert(scalar({0, 0.1, 1}), Metric::kResidual, {.tolerance = 1e-9, .max_pieces = 2});
  EXPECT_EQ(rough.status, Status::kPartial);
  EXPECT_TRUE(says(rough.reason, "budget"));
}

}  // namespace
}  // namespace reparam
