#include <random>

#include "reparam/points.hpp"
#include "support/checks.hpp"

namespace reparam {
namespace {

using namespace support;

const std::vector<Point> kChine = {{0, 0, 0},     {300, 50, 0},  {600, 100, 0}, {900, 150, 0},
                                   {900, 450, 0}, {900, 750, 0}, {900, 1050, 0}};

/// How many inner knots have full multiplicity, with the seam of a periodic curve.
int corner_knots(const Curve& curve) {
  int count = 0;
  const std::vector<double>& knots = curve.knots();
  for (std::size_t i = curve.periodic() ? 1 : curve.degree() + 1; i < curve.poles().size(); ++i)
    count += knots[i] == knots[i + curve.degree() - 1] && knots[i] < curve.domain().upper ? 1 : 0;
  return count;
}

/// Half of the unit disc, from so many points past the first corner. The corners are points 0 and 30.
std::vector<Point> half_disc(int shift) {
  std::vector<Point> points(40);
  for (int i = 0; i < 40; ++i) {
    points[(i + 40 - shift) % 40] =
        i < 30 ? Point{std::cos(kPi * i / 30), std::sin(kPi * i / 30), 0} : Point{(i - 35) / 5.0, 0, 0};
  }
  return points;
}

TEST(PointShape, ACurveKeepsItsFlatsAndItsBox) {
  const std::vector<Point> frame = {{0, 0, 0},     {600, 0, 0},   {732, 50, 0},  {773, 100, 0},
                                    {800, 200, 0}, {800, 400, 0}, {800, 1000, 0}};
  for (const double tolerance : {0.0, 0.5}) {
    const PointFit fit = fit_points(frame, {.tolerance = tolerance, .keep_shape = true});
    EXPECT_LE(fit.distance, tolerance + 1e-9);
    EXPECT_EQ(corner_knots(fit.curve), 0);
    const auto off = [&](double t) {
      const auto [y, z, none] = fit.curve.point(t);
      return std::max({-z, y - 800, y < 600 ? z - tolerance : 0, z > 200 ? 800 - y - tolerance : 0});
    };
    EXPECT_LT(largest(fit.curve.domain(), 2000, off), 1e-9);
  }
  EXPECT_EQ(corner_knots(fit_points(kChine, {.keep_shape = true}).curve), 1);
  EXPECT_TRUE(
      refuses([&] { (void)fit_points(frame, {.degree = 5, .keep_shape = true}); }, "only an open cubic"));
}

TEST(PointCorners, AChineStaysSharpInEveryKindOfFit) {
  for (PointOptions options : std::vector<PointOptions>{{},
                                                        {.degree = 5},
                                                        {.poles = 7},
                                                        {.tolerance = 0.1},
                                                        {.spacing = Spacing::kChord, .tolerance = 0.1}}) {
    options.corner_angle = 30;
    const PointFit fit = fit_points(kChine, options);
    EXPECT_EQ(fit.curve.degree(), options.degree);
    EXPECT_EQ(corner_knots(fit.curve), 1);
    EXPECT_LT(apart(fit.curve.point(fit.parameters[3]), kChine[3]), 1e-9);
    const auto off_the_lines = [&](double t) {
      const Point p = fit.curve.point(t);
      return std::abs(t < fit.parameters[3] ? p[1] - p[0] / 6 : p[0] - 900);
    };
    EXPECT_LT(largest({0, 1}, 500, off_the_lines), 1e-6);
  }
  EXPECT_EQ(fit_points(kChine, {.corner_angle = 85}).curve, fit_points(kChine).curve);
}

TEST(PointCorners, AClosedCurveHasThemAtTheSeamOrElsewhere) {
  for (const int shift : {0, 7, 30, 39}) {
    for (PointOptions options : std::vector<PointOptions>{{}, {.poles = 15}, {.tolerance = 1e-3}}) {
      options.closed = true;
      options.corner_angle = 40;
      const std::vector<Point> points = half_disc(shift);
      const PointFit fit = fit_points(points, options);
      EXPECT_TRUE(fit.curve.periodic());
      EXPECT_EQ(corner_knots(fit.curve), 2);
      EXPECT_TRUE(options.poles == 0 || fit.curve.distinct_poles() == options.poles);
      EXPECT_LT(fit.distance, 1e-3);
      for (std::size_t i = 0; i < points.size(); ++i)
        EXPECT_LT(apart(fit.curve.point(fit.parameters[i]), points[i]), 2e-3);
      const auto off_the_outline = [&](double t) {
        const Point p = fit.curve.point(t);
        return std::min(std::abs(p[1]), std::abs(std::hypot(p[0], p[1]) - 1));
      };
      EXPECT_LT(largest({0, 1}, 500, off_the_outline), 1.5e-3);
    }
  }
}

TEST(PointCorners, ScatterWithinTheToleranceMakesNone) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> noise(-0.004, 0.004);
  std::vector<Point> points;
  for (int i = -500; i <= 500; ++i)
    points.push_back({0.004 * i + noise(random), 0.004 * std::abs(i) + noise(random), 0});
  const PointFit fit = fit_points(points, {.tolerance = 0.02, .corner_angle = 45});
  EXPECT_EQ(corner_knots(fit.curve), 1);
  EXPECT_LE(fit.distance, 0.02);
}

TEST(PointCorners, APieceMayHaveFewerPointsThanTheDegree) {
  std::mt19937 random(2);
  std::vector<Point> points(60);
  for (Point& point : points) point = {1e-3 * (random() % 1000), 1e-3 * (random() % 1000), 0};
  for (const int degree : {3, 6}) {
    for (const double tolerance : {0.0, 1e-4}) {
      const PointFit fit =
          fit_points(points, {.degree = degree, .tolerance = tolerance, .corner_angle = 100});
      EXPECT_EQ(fit.curve.degree(), degree);
      for (std::size_t i = 0; i < points.size(); ++i)
        EXPECT_LT(apart(fit.curve.point(fit.parameters[i]), points[i]), 1.01 * tolerance + 1e-9);
    }
  }
}

TEST(PointCorners, FewPolesLowerTheDegreeOrAreRefused) {
  const PointFit lines = fit_points(kChine, {.poles = 3, .corner_angle = 30});
  EXPECT_EQ(lines.curve.poles(), (std::vector<Point>{kChine[0], kChine[3], kChine[6]}));
  EXPECT_TRUE(says(lines.notes.back(), "so the degree is 1"));
  EXPECT_TRUE(refuses([] { (void)fit_points(kChine, {.poles = 2, .corner_angle = 30}); }, "needs 3"));
  EXPECT_TRUE(refuses([] { (void)fit_points(kChine, {.corner_angle = -1}); }, "0 to 180"));
  EXPECT_TRUE(refuses([] { (void)from_control_points(kChine, {.corner_angle = 30}); }, "no meaning"));
}

}  // namespace
}  // namespace reparam
