#include "reparam/measure.hpp"

#include "support/checks.hpp"

namespace reparam {
namespace {

using namespace support;

TEST(ArcLength, MatchesParabolaClosedForm) {
  const ArcLength lengths(bezier({{0, 0, 0}, {0.5, 0, 0}, {1, 1, 0}}));
  const auto exact = [](double t) { return (2 * t * std::hypot(1, 2 * t) + std::asinh(2 * t)) / 4; };
  EXPECT_LE(std::abs(lengths.total().value - exact(1)), lengths.total().error);
  EXPECT_LT(lengths.total().error, 1e-9);
  for (const double t : {0.1, 0.37, 0.99}) {
    EXPECT_NEAR(lengths.at(t), exact(t), 1e-12);
    EXPECT_NEAR(lengths.parameter_at(exact(t)), t, 1e-12);
  }
}

TEST(ArcLength, MatchesTheReferencesOfTheHardCurves) {
  for (const auto& [name, curve, length] : cases("hard_curves"))
    EXPECT_NEAR(ArcLength(curve).total().value / length, 1, 1e-8) << name;
}

TEST(Inspect, GivesCasciolaAndMorigisFiguresForTheWeightedLine) {
  const Inspection found = inspect(hard_curve("weighted_line"));
  EXPECT_NEAR(found.p, 3.00, 5e-3);
  EXPECT_NEAR(found.q, 15.88, 5e-3);
  EXPECT_NEAR(found.j, 1.75, 1e-9);  // (w + 1 + 1 / w) / 3, with w = 4.
  EXPECT_NEAR(found.drift, 1.0 / 3, 0.01);
  EXPECT_TRUE(found.needs_cleaning);
}

TEST(Inspect, FindsCornersCuspsAndZeroSpeeds) {
  const Inspection corner = inspect(hard_curve("corner"));
  EXPECT_EQ(corner.corners.size(), 1U);
  EXPECT_TRUE(corner.needless_c0_knots.empty());

  const Inspection cusp = inspect(hard_curve("cusp"));
  ASSERT_EQ(cusp.cusps.size(), 1U);
  EXPECT_NEAR(cusp.cusps[0], 0.5, 1e-6);
  EXPECT_EQ(cusp.zero_speeds.size(), 1U);

  const Inspection halt = inspect(hard_curve("halt"));
  EXPECT_EQ(halt.zero_speeds.size(), 1U);
  EXPECT_TRUE(halt.corners.empty() && halt.cusps.empty());

  EXPECT_EQ(inspect(hard_curve("retracted_both")).zero_speeds.size(), 2U);
  EXPECT_EQ(inspect(hard_curve("circle")).needless_c0_knots.size(), 3U);
}

TEST(Inspect, TellsCornersByTheAngle) {
  const Curve kinked = polyline({{0, 0, 0}, {1, 0, 0}, {2, std::tan(kPi / 180), 0}});
  EXPECT_EQ(inspect(kinked).corners.size(), 1U);
  EXPECT_EQ(inspect(kinked, {.corner_angle = 2}).needless_c0_knots.size(), 1U);
}

// The side after the corner is far shorter than the resolution, and the curve is slowest just past it.
TEST(Inspect, FindsAShallowCornerBesideATinySpan) {
  constexpr double kTiny = 1e-8;
  constexpr double kSlope = 0.25;  // 14 degrees.
  const Curve curve({2,
                     2,
                     {0, 0, 0, 1, 1, 1 + kTiny, 2, 2, 2},
                     {{-2, 0, 0},
                      {-1, 0, 0},
                      {0, 0, 0},
                      {kTiny, kSlope * kTiny, 0},
                      {0.5, kSlope / 2, 0},
                      {2, 2 * kSlope, 0}}});
  EXPECT_EQ(inspect(curve).corners.size(), 1U);
}

}  // namespace
}  // namespace reparam
