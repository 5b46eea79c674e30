// Numbers at the limits of floating point: no NaN, overflow or underflow passes a bound, and a figure that
// was not measured is NaN.
#include <fstream>

#include "reparam/distance.hpp"
#include "reparam/laws.hpp"
#include "reparam/points.hpp"
#include "reparam/reparametrize.hpp"
#include "reparam/standard_form.hpp"
#include "support/checks.hpp"

namespace reparam {
namespace {

using namespace support;

constexpr Options kExact = {.method = Method::kMoebiusC1};

Curve input(const std::string& name) { return cases("bounds/" + name).front().curve; }

std::vector<Point> table(const std::string& name) {
  std::ifstream file(REPARAM_TEST_DATA "/bounds/" + name + ".csv");
  std::vector<Point> points;
  Point point = {};
  for (char comma = 0; file >> point[0] >> comma >> point[1];) points.push_back(point);
  return points;
}

Retimed followed(const Curve& curve, const Law& law, const Options& options) {
  Retimed retimed = retime(curve, law, options);
  EXPECT_EQ(retimed.result.certificate.status, Status::kImproved) << retimed.result.certificate.reason;
  EXPECT_LE(measured_law_deviation(curve, law, retimed.result.curve), retimed.law_deviation);
  EXPECT_LE(retimed.law_deviation, options.tolerance);
  return retimed;
}

TEST(Extremes, ALawsWeightsDoNotOverflowIntoAProof) {
  const Law law = {input("nan_law")};
  const Retimed starved = retime(input("nan_curve"), law, {.max_pieces = 1});
  EXPECT_EQ(starved.result.certificate.status, Status::kSkipped);
  EXPECT_TRUE(std::isnan(starved.law_deviation));
  for (const Options& options : {Options{}, kExact}) {
    for (const double factor : {1.0, 1e-28, 1e-57})
      followed(with_weights_times(input("nan_curve"), 1e29), {with_weights_times(law.function, factor)},
               options);
  }
}

TEST(Extremes, AHighDegreeFollowsARationalLawExactly) {
  const Retimed retimed = followed(input("degree12"), {input("plain_law")}, kExact);
  EXPECT_EQ(retimed.result.curve.degree(), 12);
  EXPECT_LT(retimed.law_deviation, 1e-8);
  EXPECT_TRUE(std::isnan(retimed.speed_error) && std::isnan(retimed.distance_error));
  EXPECT_EQ(followed(input("degree12"), {scalar({0, 1}, {100, 1})}, kExact).result.curve.degree(), 12);
}

TEST(Extremes, ACompositionWhoseWeightsWouldOverflowIsRefitted) {
  const Retimed retimed = followed(input("degree12"), {scalar({0, 1}, {1, 1000})}, kExact);
  EXPECT_TRUE(says(retimed.result.certificate.note, "no exact result could be had"));
}

TEST(Extremes, ALawMayHaveASpanOfEqualWeights) {
  const Curve law({1, 1, {0, 0, 1, 2, 2}, {{0, 0, 0}, {0.3, 0, 0}, {1, 0, 0}}, {3, 3, 1}});
  for (const Options& options : {Options{}, kExact}) followed(input("nan_curve"), {law}, options);
}

TEST(Extremes, ALawThatNoNumbersCanFollowIsSkipped) {
  for (const Options& options : {Options{}, kExact}) {
    const Retimed retimed = retime(input("degree12"), {scalar({0, 1}, {1e30, 1e-30})}, options);
    EXPECT_EQ(retimed.result.certificate.status, Status::kSkipped);
    EXPECT_TRUE(std::isnan(retimed.law_deviation));
  }
}

TEST(Extremes, TheScaleOfTheWeightsChangesNoResult) {
  const Curve curve = hard_curve("wild_weights");
  const Result plain = by_arc_length(curve);
  for (const int exponent : {-85, 85}) {
    const Result scaled = by_arc_length(with_weights_times(curve, std::ldexp(1, exponent)));
    EXPECT_EQ(scaled.curve, plain.curve);
    EXPECT_EQ(scaled.certificate.deviation, plain.certificate.deviation);
  }
}

TEST(Extremes, TheSpeedOfATinyCurveIsTrue) {
  const Curve tiny = input("tiny");
  for (const double scale : {1e-200, 1e-60, 1.0, 1e15, 1e40, 1e70, 1e90}) {
    for (const Curve& curve : {moved(tiny, {}, scale), moved(bezier(tiny.poles()), {}, scale)}) {
      EXPECT_EQ(false_claims(curve, by_arc_length(curve), 1e-4), "") << scale;
    }
  }
  const Inspection found = inspect(tiny);
  EXPECT_TRUE(std::isnan(found.q) && std::isnan(found.j) && std::isnan(found.drift));
}

TEST(Extremes, TheWidestRatiosOfWeightsGiveTrueBounds) {
  for (const double size : {1e-20, 1.0, 1e29}) {
    const Curve corner = bezier({{0, 0, 0}, {size, 0, 0}, {size, size, 0}}, {1e-30, 1e30, 1e-30});
    const Certificate found = by_arc_length(corner, {.tolerance = 1e-4 * size, .max_pieces = 50}).certificate;
    EXPECT_LE(std::abs(found.length.value - 2 * size), found.length.error);
    EXPECT_TRUE(found.changed() || (found.speed.lower < 1e-50 && found.speed.upper >= 1e60));
  }
}

TEST(Extremes, TinyCurvesHaveATrueDistance) {
  for (const double size : {1e-250, 1e-160, 1e-90}) {
    const Curve line = polyline({{0, 0, 0}, {size, 0, 0}});
    const Distance found = distance(line, moved(line, {0, size, 0}));
    EXPECT_LE(found.lower, size);
    EXPECT_GE(found.upper, size);
  }
}

TEST(Extremes, DistanceNamesWhatStoppedIt) {
  const Distance found = distance(input("heavy_a"), input("heavy_b"));
  EXPECT_LE(found.lower, 0.125);
  EXPECT_GE(found.upper, 0.125);
  EXPECT_EQ(found.answer, Answer::kUndecided);
  EXPECT_TRUE(says(found.reason, "extreme weights"));
  const Section line = {"line", input("heavy_a"), {}, NAN};
  EXPECT_TRUE(refuses([&] { (void)distance(line, line); }, "slack"));
  EXPECT_TRUE(refuses([&] { (void)match(std::vector{line, line}); }, "slack"));
}

TEST(Extremes, ACancelledRootClaimsNoBound) {
  const StandardForm form = standardize(
      Rational{2, Rational::Basis::kPower, {{0, -0.499999999999, 0}, {-0.5, 1, 0}, {1, 0, 0}}, {-0.5, 1}});
  EXPECT_EQ(form.cancelled.size(), 1U);
  EXPECT_TRUE(std::isnan(form.deviation));
}

TEST(Extremes, StandardizeTakesCoefficientsOnAnyScale) {
  for (const double k : {1e-250, 1e-170, 1e170, 1e300}) {
    const StandardForm form = standardize(Rational{1, Rational::Basis::kPower, {{k, 0, 0}}, {k, -k, k}});
    const auto error = [&](double t) { return std::abs(form.curve.point(t)[0] - 1 / (1 - t + t * t)); };
    EXPECT_LE(largest({0, 1}, 20, error), form.deviation);
    EXPECT_LT(form.deviation, 1e-11);
    const Rational pole = {1, Rational::Basis::kPower, {{k, 0, 0}}, {-k, 4 * k}};
    EXPECT_TRUE(refuses([&] { (void)standardize(pole); }, "true pole at t = 0.25"));
  }
  const Rational vast = {1, Rational::Basis::kPower, {{1, 0, 0}}, {1, 0, 1}, {0, 1e200}};
  EXPECT_TRUE(refuses([&] { (void)standardize(vast); }, "beyond floating point"));
}

TEST(Extremes, ControlPointsAreMeasured) {
  for (const bool closed : {false, true}) {
    const std::vector<Point> points = table("zigzag");
    const PointFit fit = from_control_points(points, {.dimension = 2, .closed = closed});
    const oracle::Spline spline(fit.curve);
    double furthest = 0;
    for (const Point& point : points) {
      const auto nearness = [&](double t) {
        return -static_cast<double>(oracle::distance(spline.point(t), {point[0], point[1], 0}));
      };
      furthest = std::max(furthest, -largest(fit.curve.domain(), 2000, nearness));
    }
    EXPECT_NEAR(fit.distance, furthest, 1e-4);
    EXPECT_GE(fit.rms, furthest / 2);
  }
}

TEST(Extremes, AVeryUnevenRingIsFitted) {
  std::vector<Point> points = table("ring");
  for (std::size_t turn = 0; turn < points.size(); ++turn) {
    for (const int degree : {3, 4, 5, 7}) {
      const PointFit fit = fit_points(points, {.dimension = 2, .degree = degree, .closed = true});
      EXPECT_TRUE(fit.curve.periodic());
      for (std::size_t i = 0; i < points.size(); ++i)
        EXPECT_LT(apart(fit.curve.point(fit.parameters[i]), points[i]), 1e-8);
    }
    std::rotate(points.begin(), points.begin() + 1, points.end());
  }
}

TEST(Extremes, AMismatchThatARuleDoesNotMeasureIsNotZero) {
  EXPECT_TRUE(std::isnan(match(std::vector<Section>{{"a", arc(4, 0, 1)}, {"b", arc(5, 0, 1, 3)}}).mismatch));
}

}  // namespace
}  // namespace reparam
