#include <functional>
#include <numbers>
#include <random>

#include "points/self_crossing.hpp"
#include "reparam/points.hpp"
#include "support/checks.hpp"

namespace reparam {
namespace {

using namespace support;

std::vector<Point> sampled(const std::function<Point(double)>& shape, Interval range, int steps,
                           double noise = 0) {
  std::mt19937 random(1);
  std::vector<Point> points;
  for (int i = 0; i <= steps; ++i) {
    points.push_back(shape(std::lerp(range.lower, range.upper, 1.0 * i / steps)));
    for (int axis = 0; axis < 2; ++axis)
      points.back()[axis] += noise * (static_cast<int>(random() % 2001) - 1000) / 1000;
  }
  return points;
}

Point circle(double t) { return {std::cos(t), std::sin(t), 0}; }

/// Half the thickness of the NACA 0012.
double thickness(double x) {
  return 0.6 * (0.2969 * std::sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - 0.1015 * x))));
}

/// By the oracle, at the parameters that the fit gives.
std::vector<double> misses(const std::vector<Point>& points, const PointFit& fit) {
  const oracle::Spline spline(fit.curve);
  std::vector<double> all(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    const oracle::Vector point = {points[i][0], points[i][1], points[i][2]};
    const double t = fit.parameters[i];
    // Golden sections, as the parameter is only near that of the foot point.
    const double reach = fit.distance / static_cast<double>(oracle::norm(spline.velocity(t)));
    const auto distance = [&](double at) {
      return static_cast<double>(oracle::distance(spline.point(at), point));
    };
    Interval range = {std::max(t - reach, 0.0), std::min(t + reach, 1.0)};
    for (int step = 0; step < 30; ++step) {
      const double a = std::lerp(range.lower, range.upper, 0.382);
      const double b = std::lerp(range.lower, range.upper, 0.618);
      range = distance(a) < distance(b) ? Interval{range.lower, b} : Interval{a, range.upper};
    }
    all[i] = std::min(distance(t), distance(range.lower));
  }
  return all;
}

/// Of a plane curve, as changes of the way that its tangent turns.
int inflections(const Curve& curve) {
  const oracle::Spline spline(curve);
  const std::vector<double> samples = spline.samples(24);
  int count = 0;
  oracle::Real last = 0;
  for (std::size_t i = 1; i < samples.size(); ++i) {
    const oracle::Vector a = spline.velocity(samples[i - 1]);
    const oracle::Vector b = spline.velocity(samples[i]);
    const oracle::Real turn = (a[0] * b[1] - a[1] * b[0]) / (oracle::norm(a) * oracle::norm(b));
    if (std::abs(turn) < 1e-13) continue;
    count += turn * last < 0 ? 1 : 0;
    last = turn;
  }
  return count;
}

double off_the_circle(const Curve& curve) {
  return largest({0, 1}, 2000, [&](double t) { return std::abs(apart(curve.point(t), {}) - 1); });
}

TEST(LeanFit, ARoundedAirfoilTakesFewPolesAndNoInflection) {
  const auto rounded = [](double t) {
    return Point{std::abs(t), std::round(1e4 * std::copysign(thickness(std::abs(t)), t)) / 1e4, 0};
  };
  const std::vector<Point> points = sampled(rounded, {1, -1}, 200);
  const PointFit fit = fit_points(points, {.dimension = 2, .tolerance = 1e-4});
  EXPECT_LE(fit.curve.poles().size(), 23U);
  EXPECT_EQ(inflections(fit.curve), 0);
  EXPECT_LE(fit.distance, 1e-4);
  EXPECT_TRUE(fit.notes.empty());
  EXPECT_EQ(fit.curve.poles().front(), points.front());
  EXPECT_EQ(fit.curve.poles().back(), points.back());

  // Either choice brings back both rules, also if it names what the other fits take by default.
  const PointFit by_rule =
      fit_points(points, {.dimension = 2, .knots = KnotRule::kAveraged, .tolerance = 1e-4});
  EXPECT_GT(by_rule.curve.poles().size(), 100U);
  EXPECT_EQ(by_rule.curve, fit_points(points, {.dimension = 2, .poles = by_rule.curve.poles().size()}).curve);
  EXPECT_EQ(by_rule.curve,
            fit_points(points, {.dimension = 2, .spacing = Spacing::kCentripetal, .tolerance = 1e-4}).curve);
}

TEST(LeanFit, TheDistanceIsTrueAndTightForEveryDegreeClosureAndDimension) {
  for (const int degree : {1, 2, 3, 5, 12}) {
    for (const bool closed : {false, true}) {
      for (const double height : {0, 2}) {
        SCOPED_TRACE(testing::Message() << degree << ' ' << closed << ' ' << height);
        const auto ring = [&](double t) {
          return Point{(5 + std::cos(3 * t)) * std::cos(t), 4 * std::sin(t), height * std::sin(2 * t)};
        };
        const std::vector<Point> points = sampled(ring, {0, closed ? 6.25 : 5}, 200, 0.004);
        const PointFit fit = fit_points(points, {.degree = degree, .closed = closed, .tolerance = 0.01});
        const double furthest = std::ranges::max(misses(points, fit));
        EXPECT_LE(furthest, fit.distance + 1e-9);
        EXPECT_GE(furthest, 0.99 * fit.distance);
        EXPECT_LE(fit.distance, 0.01);
        EXPECT_EQ(fit.curve.degree(), degree);
        EXPECT_EQ(fit.curve.periodic(), closed);
        EXPECT_LE(fit.curve.distinct_poles(), degree == 1 ? 70U : 30U);
        EXPECT_TRUE(fit.notes.empty());
      }
    }
  }
}

TEST(LeanFit, SmoothsScatterThatIsWiderThanTheSteps) {
  const PointFit fit = fit_points(sampled(circle, {0, 4}, 20'000, 0.002), {.tolerance = 0.004});
  EXPECT_LE(fit.curve.poles().size(), 9U);
  EXPECT_EQ(inflections(fit.curve), 0);
  EXPECT_LE(fit.distance, 0.004);
  EXPECT_LT(off_the_circle(fit.curve), 0.004);
}

TEST(LeanFit, DoesNotWanderBetweenSparsePointsOrAcrossAGap) {
  std::vector<Point> gapped = sampled(circle, {0, 1}, 50);
  for (const Point& point : sampled(circle, {2, 3}, 50)) gapped.push_back(point);
  for (const int degree : {2, 3, 5, 9}) {
    const PointFit sparse = fit_points(sampled(circle, {0, 5}, 11), {.degree = degree, .tolerance = 1e-5});
    EXPECT_LE(sparse.curve.poles().size(), 12U);
    EXPECT_LT(off_the_circle(sparse.curve), 0.004);  // The chords are 0.026 off.
    EXPECT_EQ(inflections(sparse.curve), 0);
    EXPECT_LT(off_the_circle(fit_points(gapped, {.degree = degree, .tolerance = 1e-5}).curve),
              0.02);  // And 0.12.
  }
}

TEST(LeanFit, KeepsToThePolygonOfVeryUnevenPoints) {
  std::mt19937 random(1);
  for (int draw = 0; draw < 30; ++draw) {
    std::vector<Point> points;
    double length = 0;
    for (double t = 0; t < 5; t += 1e-4 + 1.5 * std::pow(1e-3 * (random() % 1000), 6)) {
      points.push_back({std::cos(t), std::sin(t), std::sin(2 * t)});
      length += points.size() > 1 ? apart(points.back(), points.end()[-2]) : 0;
    }
    const PointFit fit = fit_points(points, {.degree = 1 + draw % 5, .tolerance = 1e-5});
    EXPECT_LT(oracle::Spline(fit.curve).length(), 1.25 * length) << draw;
    EXPECT_LE(fit.distance, 1e-5);
    EXPECT_TRUE(fit.notes.empty()) << draw;
  }
}

TEST(LeanFit, KeepsLinesBetweenDenseArcsStraight) {
  for (const double radius : {2.0, 10.0}) {
    std::vector<Point> points = {{0, 0, 0}};
    for (const int corner : {0, 1}) {
      for (int i = 0; i <= 16; ++i) {
        const double angle = std::numbers::pi / 2 * (corner + i / 16.0);
        points.push_back({90 + radius * std::sin(angle), radius + 40 * corner - radius * std::cos(angle), 0});
      }
    }
    points.push_back({0, 40 + 2 * radius, 0});
    const Curve curve = fit_points(points, {.dimension = 2, .tolerance = 0.02}).curve;
    for (int i = 0; i <= 1000; ++i) {
      const Point point = curve.point(i / 1000.0);
      if (point[0] < 90) {
        EXPECT_NEAR(std::abs(point[1] - 20 - radius), 20 + radius, 0.1) << radius;
      } else if (std::abs(point[1] - 20 - radius) < 20) {
        EXPECT_NEAR(point[0], 90 + radius, 0.1) << radius;
      }
    }
  }
}

TEST(LeanFit, DoesNotHookAtAnEnd) {
  for (int steps = 14; steps < 60; ++steps) {
    const auto rounded = [](double t) {
      const double x = (1 + std::cos(t)) / 2;
      const double y = std::copysign(thickness(x), std::sin(t)) + 0.2 * x * x * (1 - x);
      return Point{std::round(1e4 * x) / 1e4, std::round(1e4 * y) / 1e4, 0};
    };
    const oracle::Spline spline(fit_points(sampled(rounded, {0, 2 * kPi}, steps), {.tolerance = 1e-4}).curve);
    // The true curvature there is about 1.
    for (const auto& [a, b] : {std::pair{0.0, 1e-6}, {1 - 1e-6, 1.0}})
      EXPECT_LT(oracle::angle(spline.velocity(a), spline.velocity(b, true)) / spline.length(a, b), 100)
          << steps;
  }
}

TEST(LeanFit, TurnsAtAHairpinWithoutRunningPastIt) {
  const auto there_and_back = [](double t) { return Point{1 - std::abs(t), 0, 0}; };
  const PointFit fit = fit_points(sampled(there_and_back, {-1, 1}, 40), {.tolerance = 1e-3});
  EXPECT_LT(largest({0, 1}, 2000, [&](double t) { return fit.curve.point(t)[0]; }), 1.03);
  EXPECT_LE(fit.distance, 1e-3);
}

TEST(LeanFit, ALongCurveIsThinnedInBlocksNearlyAsWell) {
  const auto helix = [](double t) { return Point{std::cos(t), std::sin(t), t}; };
  const auto poles = [&](int length) {
    const PointFit fit = fit_points(sampled(helix, {0, 1.0 * length}, 10 * length), {.tolerance = 1e-4});
    EXPECT_LE(fit.distance, 1e-4);
    EXPECT_TRUE(fit.notes.empty());
    return static_cast<double>(fit.curve.poles().size());
  };
  EXPECT_LT(poles(800), 1.2 * 20 * poles(40));
  const auto gear = [](double t) {
    return Point{std::cos(t) * (50 + std::sin(90 * t)), 50 * std::sin(t), 0};
  };
  const std::vector<Point> points = sampled(gear, {0, 6.28}, 1500);
  const PointFit closed = fit_points(points, {.closed = true, .tolerance = 1e-3});
  EXPECT_TRUE(closed.curve.periodic() && closed.notes.empty());
  EXPECT_LE(std::ranges::max(misses(points, closed)), 1e-3);
}

TEST(LeanFit, DoesNotDependOnTheUnit) {
  const auto in_unit = [](double unit) {
    const auto wave = [&](double t) { return Point{unit * t, unit * std::sin(t), 0}; };
    return fit_points(sampled(wave, {0, 9}, 80), {.tolerance = unit * 1e-3});
  };
  for (const int power : {-60, 60})
    EXPECT_EQ(in_unit(std::ldexp(1, power)).curve.knots(), in_unit(1).curve.knots());
}

TEST(SelfCrossing, IsReportedForEveryKindOfFit) {
  // It crosses itself at the origin, in a plane that may be tilted.
  for (const double tilt : {0.0, 0.7}) {
    const auto eight = [&](double t) { return Point{std::cos(t), std::sin(2 * t), tilt * std::cos(t)}; };
    for (const PointOptions& options : std::vector<PointOptions>{
             {}, {.degree = 1}, {.closed = true}, {.poles = 12}, {.closed = true, .tolerance = 1e-3}}) {
      const PointFit fit = fit_points(sampled(eight, {0, 2 * kPi * 39 / 40}, 39), options);
      ASSERT_TRUE(fit.crosses_itself);
      EXPECT_TRUE(says(fit.notes.back(), "crosses itself at"));
      EXPECT_LT(apart(detail::find_self_crossing(fit.curve).point.value(), {}), 0.05);
    }
  }
  const Curve loop({2, 3, {0, 0, 0, 0, 1, 1, 1, 1}, {{0, 0, 0}, {2, 1, 0}, {-1, 1, 0}, {1, 0, 0}}});
  EXPECT_NEAR(detail::find_self_crossing(loop).point.value()[0], 0.5, 1e-6);
}

TEST(SelfCrossing, IsNotAPassAboveNorATightSpiralNorATrailingEdge) {
  const auto bridge = [](double t) { return Point{std::cos(t), std::sin(2 * t), 0.01 * std::sin(t)}; };
  EXPECT_TRUE(fit_points(sampled(bridge, {0, 6}, 40)).notes.empty());
  const auto spiral = [](double t) {
    return Point{(50 + t / 100) * std::cos(t), (50 + t / 100) * std::sin(t), 0};
  };
  EXPECT_TRUE(fit_points(sampled(spiral, {0, 100}, 2000)).notes.empty());
  // Its two sides leave the trailing edge in one direction, and stay within the tolerance of each other for a
  // while.
  const auto cusped = [](double t) {
    const double x = (1 + std::cos(t)) / 2;
    return Point{x, 0.2 * x * (1 - x) + 0.1 * std::sin(t) * std::pow(1 - x, 1.5), 0};
  };
  std::vector<Point> points = sampled(cusped, {0, 2 * kPi}, 60);
  points.back() = points.front();
  // The second side of this one ends a rounding past the first.
  EXPECT_FALSE(
      fit_points(std::vector<Point>{{1, 0, 0}, {0, 0.2, 0}, {0, 0.1, 0}, {1.00001, 0, 0}}, {.degree = 1})
          .crosses_itself);
  EXPECT_TRUE(fit_points(std::vector<Point>{{1, 0, 0}, {0, 0.2, 0}, {0, 0.1, 0}, {1.01, 0, 0}}, {.degree = 1})
                  .crosses_itself);
  for (const double tolerance : {1e-3, 3e-4, 1e-4, 1e-5}) {
    for (const bool closed : {false, true}) {
      const PointFit fit = fit_points(points, {.closed = closed, .tolerance = tolerance, .corner_angle = 90});
      EXPECT_FALSE(fit.crosses_itself) << tolerance << ' ' << closed;
      EXPECT_LE(fit.distance, tolerance);
    }
  }
}

}  // namespace
}  // namespace reparam
