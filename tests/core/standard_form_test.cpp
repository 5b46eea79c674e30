#include "reparam/standard_form.hpp"

#include <random>

#include "support/checks.hpp"

namespace reparam {
namespace {

using namespace support;

/// The sum of w P B over the sum of w B, straight from the definition.
Point plain_point(const Curve::Data& data, double t) {
  std::array<long double, 4> sum{};
  long double choose = 1;
  for (int i = 0; i <= data.degree; choose = choose * (data.degree - i) / (i + 1), ++i) {
    const long double term = data.weights[i] * choose * std::pow<long double>(t, i) *
                             std::pow<long double>(1 - t, data.degree - i);
    sum = {sum[0] + term * data.poles[i][0], sum[1] + term * data.poles[i][1], 0, sum[3] + term};
  }
  return {static_cast<double>(sum[0] / sum[3]), static_cast<double>(sum[1] / sum[3]), 0};
}

Curve::Data with_weights(const std::vector<double>& weights) {
  std::vector<Point> poles(weights.size());
  for (std::size_t i = 0; i < poles.size(); ++i)
    poles[i] = {static_cast<double>(i), std::sin(static_cast<double>(i)), 0};
  Curve::Data data = bezier(poles).data();
  data.weights = weights;
  return data;
}

TEST(Standardize, GivesBajajAndXusExample) {
  const StandardForm form = standardize(with_weights({1, -0.2, 0.2, 0.1, -0.2, 0.5}));
  ASSERT_EQ(form.cuts.size(), 1U);
  EXPECT_NEAR(form.cuts[0], 0.640072, 1e-6);
  const Curve head = form.curve.segment({0, form.cuts[0]});
  const Curve tail = form.curve.segment({form.cuts[0], 1});
  const std::array<double, 6> first = {1, 0.231913, 0.119335, 0.111575, 0.060781, 0.060781};
  const std::array<double, 6> second = {0.060781, 0.060781, 0.076842, 0.125649, 0.248051, 0.5};
  for (std::size_t i = 0; i < 6; ++i) {
    EXPECT_NEAR(head.weight(i) / head.weight(0), first[i], 2e-6);
    EXPECT_NEAR(tail.weight(i) / head.weight(0), second[i], 2e-6);
  }
}

TEST(Standardize, KeepsRandomCurvesWithFewCuts) {
  std::mt19937_64 engine(7);
  int accepted = 0;
  for (int round = 0; round < 300; ++round) {
    const int n = 2 + round % 9;
    std::vector<double> weights(n + 1, 1);
    for (int i = 1; i < n; ++i) weights[i] = static_cast<double>(engine() % 17) / 10 - 0.6;
    const Curve::Data data = with_weights(weights);
    std::optional<StandardForm> form;
    if (const std::string error = error_of([&] { form = standardize(data); }); !form) {
      EXPECT_TRUE(says(error, "true pole"));
      continue;
    }
    ++accepted;
    EXPECT_LE(std::ssize(form->cuts), n * (n - 1) / 2);
    EXPECT_LE(
        largest({0, 1}, 40, [&](double t) { return apart(form->curve.point(t), plain_point(data, t)); }),
        form->deviation + 1e-14);
    EXPECT_LT(form->deviation, 1e-8);
  }
  EXPECT_GT(accepted, 200);
}

TEST(Standardize, TakesThePowerFormOnAnyInterval) {
  const StandardForm circle = standardize(
      Rational{2, Rational::Basis::kPower, {{1, 0, 0}, {0, 2, 0}, {-1, 0, 0}}, {1, 0, 1}, {-3, 5}});
  EXPECT_EQ(circle.curve.domain(), (Interval{-3, 5}));
  const auto error = [&](double t) {
    return apart(circle.curve.point(t), {(1 - t * t) / (1 + t * t), 2 * t / (1 + t * t), 0});
  };
  EXPECT_LE(largest({-3, 5}, 100, error), circle.deviation);
}

TEST(Standardize, TakesBernsteinFormsOfTwoDegreesAndANegativeDenominator) {
  const Curve curve =
      standardize(
          Rational{1, Rational::Basis::kBernstein, {{0, 0, 0}, {0, 0, 0}, {4, 0, 0}}, {-1, -3}, {0, 2}})
          .curve;
  EXPECT_NEAR(curve.point(1.5)[0], -1.5 * 1.5 / 2.5, 1e-14);
}

TEST(Standardize, RefusesATruePoleButCancelsACommonRoot) {
  const auto over = [](std::vector<Point> top, std::vector<double> bottom) {
    return Rational{1, Rational::Basis::kPower, std::move(top), std::move(bottom), {0, 2}};
  };
  EXPECT_TRUE(refuses([&] { (void)standardize(over({{1, 0, 0}}, {-0.75, 1})); }, "true pole at t = 0.75"));
  EXPECT_TRUE(refuses(
      [&] {
        (void)standardize(over({{1, 0, 0}}, {0.25, -1, 1}));
      },
      "true pole at t = 0.5"));  // It only touches zero.
  EXPECT_TRUE(refuses([&] { (void)standardize(over(std::vector<Point>(27), {1})); }, "limit of 25"));
  const StandardForm line =
      standardize(over({{-1, 0, 0}, {0, 0, 0}, {1, 0, 0}}, {-1, 1}));  // (t^2 - 1) / (t - 1)
  EXPECT_EQ(line.cancelled.size(), 1U);
  EXPECT_NEAR(line.curve.point(1)[0], 2, 1e-12);
}

TEST(Standardize, LeavesAStandardCurveAlone) {
  EXPECT_EQ(standardize(hard_curve("circle").data()).curve, hard_curve("circle"));
}

}  // namespace
}  // namespace reparam
