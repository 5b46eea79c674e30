#include <random>

#include "reparam/laws.hpp"
#include "reparam/sample.hpp"
#include "support/checks.hpp"

namespace reparam {
namespace {

using namespace support;

TEST(Feed, KeepsTheBoundsOfTheCurveByArcLength) {
  for (const char* name : {"corner", "loop", "wild_weights"}) {
    const Curve curve = hard_curve(name);
    const Retimed retimed = retime(curve, Law::constant_feed(feed_from_text("1200mm/min")));
    EXPECT_EQ(false_claims(curve, retimed.result, 1e-4), "") << name;
    EXPECT_LE(retimed.result.certificate.speed_bound(), 0.01) << name;
    const oracle::Spline spline(retimed.result.curve);
    const auto lag = [&](double t) { return std::abs(static_cast<double>(spline.length(0, t)) - 20 * t); };
    EXPECT_LE(largest(retimed.result.curve.domain(), 10, lag), retimed.distance_error) << name;
  }
}

TEST(Feed, NeverPassesItsTopSpeed) {
  std::mt19937 random(7);
  const auto draw = [&] { return 0.1 + static_cast<double>(random() % 1000) / 100; };
  for (int i = 0; i < 20; ++i) {
    const std::vector<double> distances = {0, draw(), 11, 11 + draw()};
    const Law law = Law::from_distances(std::vector{3.0, 4.0, 6.0, 7.0}, distances).with_top_speed(5);
    const double top =
        largest(law.function.domain(), 4000, [&](double t) { return law.function.derivative(t)[0]; });
    EXPECT_LE(top, 5 * (1 + 1e-12));
    EXPECT_GT(top, 5 * (1 - 1e-3));
  }
}

TEST(Feed, TellsTheCornersThatItPassesBackwardsToo) {
  const Curve path = polyline({{0, 0, 0}, {30, 0, 0}, {30, 10, 0}});
  const Law law = {scalar({1, 0}), Law::Kind::kDistance, true};
  const std::vector<CornerPass> passes = retime(path, law.with_top_speed(5)).corners_at_speed;
  ASSERT_EQ(passes.size(), 1U);
  EXPECT_NEAR(passes[0].time, 2, 1e-6);
  EXPECT_NEAR(passes[0].speed, 5, 1e-6);
  EXPECT_NEAR(passes[0].angle, 90, 1e-6);
  EXPECT_LT(apart(passes[0].point, {30, 0, 0}), 1e-9);
}

TEST(Sample, StepsAreEqualByTheOracle) {
  for (const char* name : {"corner", "loop", "wild_weights"}) {
    const Curve curve = hard_curve(name);
    const oracle::Spline spline(curve);
    const std::vector<Sample> samples = sample(curve, {.count = 9});
    ASSERT_EQ(samples.size(), 9U);
    const double step = samples.back().distance / 8;
    for (std::size_t i = 1; i < samples.size(); ++i)
      EXPECT_NEAR(static_cast<double>(spline.length(samples[i - 1].time, samples[i].time)), step, 1e-8 * step)
          << name;
  }
}

}  // namespace
}  // namespace reparam
