#include "reparam/join.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include "reparam/match.hpp"
#include "reparam/reparametrize.hpp"
#include "support/cases.hpp"
#include "support/oracle.hpp"
#include "support/promises.hpp"

namespace reparam {
namespace {

using std::numbers::pi;
using support::polyline;

Curve path() {
  return support::bezier(
      {{0, 0, 0}, {30, 60, 5}, {60, -50, 20}, {90, 70, -10}, {120, -20, 0}, {150, 10, 15}});
}

Point scaled(const Point& point, const Point& direction, double by) {
  return {point[0] + by * direction[0], point[1] + by * direction[1], point[2] + by * direction[2]};
}

/// Cubics that meet the path with its tangents, with their coordinates rounded to a step as a drawing has
/// them.
std::vector<Curve> cubics(const Curve& curve, int count, double step = 0) {
  std::vector<Curve> chain;
  for (int i = 0; i < count; ++i) {
    const double from = 1.0 * i / count;
    const double to = 1.0 * (i + 1) / count;
    std::vector<Point> poles = {
        curve.point(from), scaled(curve.point(from), curve.derivative(from), (to - from) / 3),
        scaled(curve.point(to), curve.derivative(to), (from - to) / 3), curve.point(to)};
    for (Point& pole : poles) {
      for (double& x : pole) x = step > 0 ? step * std::round(x / step) : x;
    }
    chain.push_back(support::bezier(poles));
  }
  return chain;
}

std::vector<Point> on_circle(double radius, int sides, double angle) {
  std::vector<Point> points;
  for (int i = 0; i <= sides; ++i)
    points.push_back({radius * std::cos(angle * i / sides), radius * std::sin(angle * i / sides), 0});
  return points;
}

std::vector<Curve> lines(const std::vector<Point>& points) {
  std::vector<Curve> chain;
  for (std::size_t i = 1; i < points.size(); ++i) chain.push_back(polyline({points[i - 1], points[i]}));
  return chain;
}

/// The largest distance from points of the chain's own curves to the result, by a search that trusts no map.
double furthest(std::span<const Curve> chain, const JoinedStretch& stretch) {
  constexpr int kSteps = 400;
  const oracle::Spline result(stretch.result.curve);
  const oracle::Real step = stretch.result.curve.domain().width() / kSteps;
  std::vector<oracle::Vector> coarse;
  coarse.reserve(kSteps);
  for (int i = 0; i < kSteps; ++i) coarse.push_back(result.point(result.start() + (i + 0.5L) * step));
  oracle::Real worst = 0;
  for (std::size_t k = 0; k < stretch.count; k += 1 + stretch.count / 40) {
    const Curve& piece = chain[(stretch.first + k) % chain.size()];
    for (const double share : {0.0, 0.5}) {
      const oracle::Vector point =
          oracle::Spline(piece).point(std::lerp(piece.domain().lower, piece.domain().upper, share));
      const auto to = [&](const oracle::Vector& other) { return oracle::distance(point, other); };
      const auto nearest =
          static_cast<oracle::Real>(std::ranges::min_element(coarse, {}, to) - coarse.begin());
      oracle::Real lower = result.start() + std::max(nearest - 1, 0.0L) * step;
      oracle::Real upper = result.start() + std::min<oracle::Real>(nearest + 2, kSteps) * step;
      for (int round = 0; round < 70; ++round) {
        const oracle::Real third = (upper - lower) / 3;
        if (to(result.point(lower + third)) < to(result.point(upper - third))) {
          upper -= third;
        } else {
          lower += third;
        }
      }
      worst = std::max(worst, to(result.point(lower)));
    }
  }
  return static_cast<double>(worst);
}

/// The stretches, each checked against the oracle.
std::vector<JoinedStretch> checked(std::span<const Curve> chain, const Options& options = {}) {
  Joining found = join(chain, options);
  for (const JoinedStretch& stretch : found.stretches) {
    const Certificate& certificate = stretch.result.certificate;
    EXPECT_EQ(certificate.status, Status::kImproved) << certificate.reason;
    EXPECT_EQ(support::false_claims(stretch.input, stretch.result, options.tolerance), "");
    if (stretch.count > 1) {
      EXPECT_LE(furthest(chain, stretch), certificate.deviation);
    }
    EXPECT_FALSE(by_arc_length(stretch.result.curve, options).certificate.changed());
  }
  return std::move(found.stretches);
}

bool is_smooth(const Curve& curve) { return support::largest_multiplicity(curve) < curve.degree(); }

/// Whether a plane curve turns left all along.
bool is_convex(const Curve& curve) {
  constexpr int kSteps = 2000;
  for (int i = 0; i < kSteps; ++i) {
    const Point a = curve.derivative(curve.domain().upper * i / kSteps);
    const Point b = curve.derivative(curve.domain().upper * (i + 1) / kSteps);
    if (a[0] * b[1] <= a[1] * b[0]) return false;
  }
  return true;
}

TEST(Join, TangentPiecesTakeAboutThePolesOfTheirPath) {
  for (const auto& [step, tolerance] : {std::pair{0.0, 1e-4}, {1e-6, 1e-4}, {1e-5, 1e-4}, {1e-3, 1e-2}}) {
    const Options options = {.tolerance = tolerance};
    const std::vector<JoinedStretch> found = checked(cubics(path(), 400, step), options);
    ASSERT_EQ(found.size(), 1U) << step;
    EXPECT_EQ(found[0].count, 400U);
    EXPECT_TRUE(is_smooth(found[0].result.curve));
    EXPECT_LE(2 * found[0].result.curve.distinct_poles(),
              3 * by_arc_length(path(), options).curve.distinct_poles())
        << step;
  }
}

TEST(Join, APolylineBecomesAFairCurveAtTheToleranceOfItsTessellation) {
  for (const int sides : {8, 30, 200}) {
    const double sagitta = 50 * (1 - std::cos(2.0 / sides / 2));
    const std::vector<Point> points = on_circle(50, sides, 2);
    for (const std::vector<Curve>& chain : {lines(points), std::vector{polyline(points)}}) {
      const std::vector<JoinedStretch> found = checked(chain, {.tolerance = sagitta});
      ASSERT_EQ(found.size(), 1U) << sides;
      EXPECT_EQ(found[0].count, chain.size());
      EXPECT_LE(found[0].result.curve.distinct_poles(), 16U) << sides;
      EXPECT_TRUE(is_smooth(found[0].result.curve));
      EXPECT_TRUE(is_convex(found[0].result.curve)) << sides;
    }
  }
}

TEST(Join, ACoarsePolylineStaysAndNamesTheToleranceThatItNeeds) {
  const std::vector<Curve> chain = lines(on_circle(50, 30, 2));
  const Joining found = join(chain);
  EXPECT_TRUE(found.stretches.empty());
  EXPECT_EQ(found.coarse_vertices, 29U);
  EXPECT_EQ(checked(chain, {.tolerance = found.coarse_tolerance}).size(), 1U);
}

TEST(Join, ARingHasNoKinkAtItsSeam) {
  const std::vector<JoinedStretch> found = checked(lines(on_circle(50, 90, 2 * pi)), {.tolerance = 0.05});
  ASSERT_EQ(found.size(), 1U);
  const Curve& ring = found[0].result.curve;
  EXPECT_EQ(ring.poles().front(), (Point{50, 0, 0}));
  EXPECT_EQ(ring.poles().front(), ring.poles().back());
  for (int axis = 0; axis < 2; ++axis)
    EXPECT_NEAR(ring.derivative(0)[axis], ring.derivative(ring.domain().upper)[axis], 1e-9);
  EXPECT_LE(ring.distinct_poles(), 20U);
  EXPECT_TRUE(is_convex(ring));
}

TEST(Join, AStretchRunsOverTheStartOfAClosedChain) {
  std::vector<Point> points = on_circle(50, 60, pi);
  points.push_back(points.front());
  std::vector<Curve> chain = lines(points);
  std::rotate(chain.begin(), chain.begin() + 20, chain.end());
  const std::vector<JoinedStretch> found = checked(chain, {.tolerance = 0.05});
  ASSERT_EQ(found.size(), 1U);
  EXPECT_EQ(std::pair(found[0].first, found[0].count), std::pair(std::size_t{41}, std::size_t{60}));
  EXPECT_EQ(join(chain, {.tolerance = 0.05}, Wrap::kNever).stretches.size(), 2U);
}

TEST(Join, ACornerStaysEvenWhereTheToleranceWouldHideIt) {
  for (const double degrees : {8.0, 90.0}) {
    std::vector<Point> points = on_circle(50, 100, 1);
    const Point corner = points.back();
    const double heading = 1 + pi / 2 - degrees * pi / 180;
    for (int i = 1; i <= 50; ++i)
      points.push_back(scaled(corner, {std::cos(heading), std::sin(heading), 0}, 0.5 * i));
    const std::vector<JoinedStretch> edges = checked(lines(points), {.tolerance = 0.2});
    ASSERT_EQ(edges.size(), 2U) << degrees;
    EXPECT_EQ(edges[0].result.curve.poles().back(), corner);
    const std::vector<JoinedStretch> whole = checked(std::vector{polyline(points)}, {.tolerance = 0.2});
    ASSERT_EQ(whole.size(), 1U);
    EXPECT_EQ(inspect(whole[0].result.curve).corners.size(), 1U);
  }
}

TEST(Join, APolygonStaysOne) {
  for (const int sides : {4, 8, 12}) {
    const Joining found = join(lines(on_circle(1, sides, 2 * pi)), {.tolerance = 0.5});
    EXPECT_TRUE(found.stretches.empty()) << sides;
    EXPECT_EQ(found.coarse_vertices, 0U);
  }
}

TEST(Join, LinesAndArcsKeepTheirCurvature) {
  const std::vector<Curve> chain = {polyline({{10, -40, 0}, {10, 0, 0}}), support::arc(10, 0, pi / 2),
                                    polyline({{0, 10, 0}, {-40, 10, 0}})};
  const std::vector<JoinedStretch> found = checked(chain);
  ASSERT_EQ(found.size(), 1U);
  EXPECT_LE(found[0].result.certificate.fairness.curvature_error, 0.05);
  EXPECT_TRUE(is_smooth(found[0].result.curve));
}

TEST(Join, TheBoundCoversTheGapsThatAreClosed) {
  const double gap = 2e-5;
  const std::vector<Curve> chain = {polyline({{0, 0, 0}, {10, 0, 0}}), polyline({{10, gap, 0}, {20, 0, 0}}),
                                    polyline({{20, 3e-5, 0}, {30, 0, 0}})};
  const std::vector<JoinedStretch> found = checked(chain);
  ASSERT_EQ(found.size(), 1U);
  EXPECT_EQ(found[0].count, 2U) << "the wider gap ends the stretch";
  EXPECT_GE(found[0].result.certificate.deviation, gap);
}

TEST(Join, NoisyPolylinesKeepTheirBounds) {
  for (const unsigned seed : {1U, 2U, 3U, 4U}) {
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> noise(-1, 1);
    std::vector<Point> points;
    for (int i = 0; i <= 300; ++i)
      points.push_back(scaled(path().point(i / 300.0), {noise(random), noise(random), noise(random)}, 0.01));
    const std::vector<JoinedStretch> found = checked(lines(points), {.tolerance = 0.05});
    ASSERT_EQ(found.size(), 1U) << seed;
    EXPECT_LE(found[0].result.curve.distinct_poles(), 60U);
  }
}

TEST(Join, RefusesWhatItCannotJoin) {
  EXPECT_EQ(support::error_of([] { (void)join({}, {.method = Method::kMoebiusC1}); }),
            "only the smooth method can join curves");
  EXPECT_NE(support::error_of([] {
              (void)join(std::vector{support::scalar({0, 1})});
            }).find("scalar"),
            std::string::npos);
  EXPECT_TRUE(join({}).stretches.empty());
}

/// Arcs of a circle of radius 100, each with its last weight so many times its first.
std::vector<Curve> lopsided_arcs(int count, double ratio) {
  constexpr double kAngle = 0.02;
  std::vector<Curve> chain;
  for (int i = 0; i < count; ++i) {
    const auto at = [&](double share, double radius) {
      return Point{radius * std::cos(kAngle * (i + share)), radius * std::sin(kAngle * (i + share)), 0};
    };
    const double cosine = std::cos(kAngle / 2);
    chain.push_back(support::bezier({at(0, 100), at(0.5, 100 / cosine), at(1, 100)},
                                    {1, std::sqrt(ratio) * cosine, ratio}));
  }
  return chain;
}

TEST(Join, WeightsDoNotMultiplyAlongAChain) {
  for (const double ratio : {1.44, 1 / 1.44, 1e12}) {
    const std::vector<JoinedStretch> found = checked(lopsided_arcs(200, ratio));
    ASSERT_EQ(found.size(), 1U) << ratio;
    EXPECT_EQ(found[0].count, 200U);
    EXPECT_NEAR(found[0].result.certificate.length.value, 400, 1e-8);
    EXPECT_LE(found[0].result.curve.distinct_poles(), 30U);
  }
}

TEST(Join, WeightsDoNotMultiplyAlongASection) {
  const Section section = joined("arcs", lopsided_arcs(300, 1.44), 1e-9);
  EXPECT_LE(std::ranges::max(section.curve.data().weights), 1.001);
  const oracle::Spline curve(section.curve);
  for (const double t : curve.samples(3))
    EXPECT_LE(std::abs(oracle::norm(curve.point(t)) - 100), section.slack);
}

// The weights rise along each arc and fall along each chord. The guide of the fit replaces only the chords.
TEST(Join, WeightsDoNotMultiplyAlongTheArcsOfAPolyline) {
  Curve::Data data = {2, 2, {0}, {{100, 0, 0}}, {1}};
  for (int i = 0; const Curve& arc : lopsided_arcs(100, 100)) {
    const std::vector<Point>& poles = arc.poles();
    const bool chord = i % 2 == 1;
    const Point middle = {(poles[0][0] + poles[2][0]) / 2, (poles[0][1] + poles[2][1]) / 2, 0};
    data.poles.insert(data.poles.end(), {chord ? middle : poles[1], poles[2]});
    data.weights.insert(data.weights.end(), {chord ? 10 : arc.weight(1), chord ? 1.0 : 100.0});
    data.knots.insert(data.knots.end(), 2, i++);
  }
  data.knots.insert(data.knots.end(), 3, 100);
  const std::vector<JoinedStretch> found = checked(std::vector{Curve(data)}, {.tolerance = 0.02});
  ASSERT_EQ(found.size(), 1U);
  EXPECT_TRUE(is_smooth(found[0].result.curve));
}

TEST(Join, TheLengthCoversTheGapsThatAreClosed) {
  std::vector<Curve> chain;
  oracle::Real length = 0;
  for (int i = 0; i < 10; ++i) {
    chain.push_back(polyline({{10.0 * i + 2e-5, 0, 0}, {10.0 * (i + 1), 0, 0}}));
    length += oracle::Spline(chain.back()).length();
  }
  const std::vector<JoinedStretch> found = checked(chain);
  ASSERT_EQ(found.size(), 1U);
  const Certificate& certificate = found[0].result.certificate;
  EXPECT_LE(std::abs(certificate.length.value - length), certificate.length.error);
}

}  // namespace
}  // namespace reparam
