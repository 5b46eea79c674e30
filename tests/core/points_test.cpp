#include "reparam/points.hpp"

#include "points/spacing.hpp"
#include "support/checks.hpp"

namespace reparam {
namespace {

using namespace support;

/// Unevenly spread over so many turns of a wavy ring.
std::vector<Point> ring_points(int count, double turns, double height = 0) {
  std::vector<Point> points(count);
  for (int i = 0; i < count; ++i) {
    const double angle = 2 * kPi * turns * (i + 0.3 * std::sin(i)) / count;
    points[i] = {(5 + std::cos(3 * angle)) * std::cos(angle), 4 * std::sin(angle),
                 height * std::sin(2 * angle)};
  }
  return points;
}

double largest_miss(const std::vector<Point>& points, const PointFit& fit) {
  const oracle::Spline spline(fit.curve);
  oracle::Real worst = 0;
  for (std::size_t i = 0; i < points.size(); ++i)
    worst = std::max(
        worst, oracle::distance(spline.point(fit.parameters[i]), {points[i][0], points[i][1], points[i][2]}));
  return static_cast<double>(worst);
}

TEST(FitPoints, InterpolatesWithEverySpacingDegreeAndClosure) {
  for (const Spacing spacing :
       {Spacing::kUniform, Spacing::kChord, Spacing::kCentripetal, Spacing::kCorrelation}) {
    for (const int degree : {1, 2, 3, 4, 7}) {
      for (const bool closed : {false, true}) {
        const std::vector<Point> points = ring_points(23, closed ? 1 : 0.8, 2);
        const PointFit fit = fit_points(points, {.degree = degree, .spacing = spacing, .closed = closed});
        EXPECT_LT(largest_miss(points, fit), 1e-9);
        EXPECT_EQ(fit.curve.periodic(), closed);
        EXPECT_EQ(fit.curve.distinct_poles(), points.size());
      }
    }
  }
}

TEST(FitPoints, HasTheTextbookParametersAndKnots) {
  const std::vector<Point> points = {{0, 0, 0}, {3, 4, 0}, {-1, 4, 0}, {-4, 0, 0}, {-4, -3, 0}};
  const PointFit chord = fit_points(points, {.spacing = Spacing::kChord});
  EXPECT_NEAR(chord.parameters[2], 9.0 / 17, 1e-15);
  EXPECT_NEAR(chord.curve.knots()[4], 28.0 / 51, 1e-15);
  EXPECT_NEAR(fit_points(points).parameters[1], std::sqrt(5) / (2 * std::sqrt(5) + 2 + std::sqrt(3)), 1e-15);
  EXPECT_EQ(fit_points(points, {.spacing = Spacing::kChord, .knots = KnotRule::kEqual}).curve.knots()[4],
            0.5);
  const PointFit piegl =
      fit_points(points, {.degree = 2, .spacing = Spacing::kChord, .knots = KnotRule::kPiegl, .poles = 4});
  EXPECT_NEAR(piegl.curve.knots()[3], (5.0 + 9.0) / 2 / 17, 1e-15);
}

TEST(FitPoints, ApproximatesToACountOrATolerance) {
  for (const KnotRule knots : {KnotRule::kEqual, KnotRule::kAveraged, KnotRule::kPiegl}) {
    for (const bool closed : {false, true}) {
      const std::vector<Point> points = ring_points(600, closed ? 1 : 0.8);
      const PointOptions options = {
          .dimension = 2, .spacing = Spacing::kChord, .knots = knots, .closed = closed, .tolerance = 1e-3};
      const PointFit fit = fit_points(points, options);
      EXPECT_LT(fit.curve.distinct_poles(), 100U);
      EXPECT_LE(fit.distance, 1e-3);
      const oracle::Spline spline(fit.curve);
      for (std::size_t i = 5; i + 5 < points.size(); i += 37) {
        const auto nearness = [&](double t) {
          return -static_cast<double>(oracle::distance(spline.point(t), {points[i][0], points[i][1], 0}));
        };
        EXPECT_LE(-largest({fit.parameters[i] - 2e-4, fit.parameters[i] + 2e-4}, 400, nearness),
                  fit.distance + 2e-5);
      }
      const PointFit fewer = fit_points(
          points,
          {.dimension = 2, .spacing = Spacing::kChord, .knots = knots, .closed = closed, .poles = 12});
      EXPECT_EQ(fewer.curve.distinct_poles(), 12U);
      EXPECT_GT(fewer.distance, 1e-3);
    }
  }
}

TEST(FitPoints, ReportsItsFallbacks) {
  const PointFit repeated = fit_points(std::vector<Point>{{0, 0, 0}, {1, 1, 0}, {1, 1, 0}, {2, 0, 0}});
  EXPECT_TRUE(says(repeated.notes.at(0), "repeat"));
  EXPECT_TRUE(says(repeated.notes.at(1), "so the degree is 2"));
  EXPECT_EQ(repeated.parameters[1], repeated.parameters[2]);
  EXPECT_TRUE(says(fit_points(ring_points(9, 0.5), {.knots = KnotRule::kPiegl}).notes.at(0), "averaged"));
  EXPECT_EQ(fit_points(ring_points(9, 0.5), {.tolerance = 1e-30}).status, Status::kPartial);
}

TEST(FitPoints, RefusesTooFewPointsAndASingularSystem) {
  EXPECT_TRUE(refuses([] { (void)fit_points(std::vector<Point>(3)); }, "too few points"));
  EXPECT_TRUE(refuses([] { (void)fit_points(ring_points(5, 0.5), {.poles = 6}); }, "too few points"));
  EXPECT_TRUE(refuses([] { (void)fit_points(ring_points(40, 0.5), {.degree = 26}); }, "limit of 25"));
  std::vector<Point> bunched = ring_points(12, 0.01);
  bunched.push_back({100, 0, 0});
  EXPECT_TRUE(
      refuses([&] { (void)fit_points(bunched, {.spacing = Spacing::kChord, .knots = KnotRule::kEqual}); },
              "singular"));
}

TEST(Jalel, GivesTheWorkedExample) {
  const std::vector<Point> first = {{2, 2, 0}, {2, 5, 0}, {6, 5, 0}, {7, 3, 0}, {4, 7, 0},
                                    {6, 4, 0}, {5, 3, 0}, {4, 6, 0}, {2, 5, 0}, {1, 3, 0}};
  const std::vector<Point> second = {{6, 5, 0}, {7, 4, 0}, {8, 7, 0}, {5, 6, 0}, {5, 4, 0}};
  // The mean difference is (-2.3, -0.9), and the pooled covariance [[3.05, 0.27], [0.27, 1.93]].
  const double by_hand =
      std::sqrt((1.93 * 2.3 * 2.3 - 2 * 0.27 * 2.3 * 0.9 + 3.05 * 0.9 * 0.9) / (3.05 * 1.93 - 0.27 * 0.27));
  EXPECT_NEAR(detail::group_distance(first, second), 1.41, 5e-3);
  EXPECT_NEAR(detail::group_distance(first, second), by_hand, 5e-3);
}

TEST(Jalel, StepsAreEachPointsDistanceFromTheCloud) {
  const std::vector<Point> points = ring_points(9, 0.7, 1);
  const PointFit fit = from_control_points(points, {.spacing = Spacing::kCorrelation});
  const auto step = [&](std::size_t i) {
    return (fit.parameters[i + 1] - fit.parameters[i]) /
           detail::group_distance(std::span(points).subspan(i, 1), points);
  };
  for (std::size_t i = 1; i + 1 < points.size(); ++i) EXPECT_NEAR(step(i), step(0), 1e-12);
  EXPECT_EQ(fit.curve.poles(), points);
  EXPECT_NEAR(fit.curve.knots()[4], (fit.parameters[1] + fit.parameters[2] + fit.parameters[3]) / 3, 1e-15);
}

TEST(Jalel, CopesWithCollinearPointsAndOneAtTheCentroid) {
  const PointFit fit =
      fit_points(std::vector<Point>{{-2, -2, 1}, {-1, -1, 1}, {0, 0, 1}, {1, 1, 1}, {2, 2, 1}},
                 {.spacing = Spacing::kCorrelation});
  EXPECT_EQ(std::ranges::adjacent_find(fit.parameters, std::greater_equal()), fit.parameters.end());
  EXPECT_NEAR(fit.parameters[1], 0.5, 0.01);
}

}  // namespace
}  // namespace reparam
