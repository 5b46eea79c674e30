#include "reparam/loft.hpp"

#include <algorithm>
#include <random>

#include "loft_cases.hpp"

namespace reparam {
namespace {

using namespace loft_cases;

Curve regular(int corners, double radius, double z, double turn = 0) {
  std::vector<Point> points;
  for (int i = 0; i <= corners; ++i) {
    const double angle = turn + 2 * kPi * (i % corners) / corners;
    points.push_back({radius * std::cos(angle), radius * std::sin(angle), z});
  }
  return polyline(points);
}

Curve mapped(const Curve& curve, const std::function<Point(const Point&)>& map) {
  Curve::Data data = curve.data();
  data.dimension = 3;
  std::ranges::transform(data.poles, data.poles.begin(), map);
  return Curve(data);
}

/// It has no faults, true certificates, and passes through its matched sections.
Wall sound(const std::vector<Section>& sections, const LoftOptions& options = {}) {
  const Loft found = loft(sections, kOptions, options);
  EXPECT_EQ(found.faults, std::vector<std::string>{});
  const Wall& wall = found.walls.front();
  for (std::size_t k = 0; k < sections.size(); ++k) {
    const MatchedSection& section = wall.matching.sections[k];
    if (ArcLength(section.aligned).total().value > 0) {
      EXPECT_EQ(false_claims(section.aligned, section.result, kTolerance), "");
    }
    const auto off = [&](double u) {
      return apart(wall.surface.point(u, wall.stations[k]), section.result.curve.point(u));
    };
    EXPECT_LT(largest({0, 1}, 31, off), 1e-9);
  }
  return wall;
}

double radius(const Point& point) { return std::hypot(point[0], point[1]); }

TEST(Pairing, AddsTheCornersThatAPolygonLacks) {
  for (int first = 3; first <= 7; ++first) {
    const Wall wall = sound(named({regular(first, 10, 0), regular(4, 10, 30, 0.3), regular(5, 8, 50, 1)}));
    EXPECT_LE(wall.matching.corners.size(), first + 4U);
    EXPECT_LT(wall.matching.longest_ruling, 31.5);
  }
}

TEST(Pairing, TapersAChamferToTheCorner) {
  const Curve chamfered =
      polyline({{5, 4.5, 9}, {4.5, 5, 9}, {-5, 5, 9}, {-5, -5, 9}, {5, -5, 9}, {5, 4.5, 9}});
  for (const auto& curves : {std::vector{box(5, 5, 0), chamfered}, std::vector{chamfered, box(5, 5, 0)}}) {
    const Wall wall = sound(named(curves));
    ASSERT_EQ(wall.matching.corners.size(), 6U);
    const double v = curves.front() == chamfered ? 1 : 0;
    EXPECT_EQ(std::ranges::count_if(std::span(wall.matching.corners).first(5),
                                    [&](double u) {
                                      return apart(wall.surface.point(u, v), {5, 5, 0}) < 1e-12;
                                    }),
              2);
  }
}

TEST(Pairing, CarriesCornersThroughASmoothSection) {
  EXPECT_EQ(sound(named({box(5, 5, 0), circle(6, 10), box(5, 4, 20)})).matching.corners.size(), 5U);
}

TEST(Pairing, KeepsTheDirectionRoundARightAngledBend) {
  const Curve turned = mapped(circle(2, 0), [](const Point& p) { return Point{10, p[1], 10 + p[0]}; });
  const Wall wall = sound(named({circle(2, 0), turned}));
  EXPECT_GT(apart(wall.surface.point(0.1, 0.5), wall.surface.point(0.6, 0.5)), 2.5);
}

TEST(Pairing, ClosesAHullAtAStraightStem) {
  const Wall wall =
      sound(named({box(4, 5, 0), box(3, 5, 10), polyline({{0, -5, 20}, {0, 5, 20}})}), {.solid = true});
  EXPECT_LT(most(wall, {1, 1}, [](const Point& p) { return std::abs(p[0]); }), 1e-9);
  EXPECT_TRUE(refuses([] { (void)loft(named({box(4, 5, 0), arc(5, 0, 1, 9)})); }, "section 2 is open, but"));
}

TEST(Skin, IsC2AndRunsStraightBetweenEqualSections) {
  const Wall wall = sound(named({circle(3, 0), circle(9, 2), circle(9, 50), circle(2, 55), circle(1, 80)}));
  const Curve line = line_of(wall.surface, 0, 0.3);
  EXPECT_GE(line.degree() - largest_multiplicity(line), 2);
  EXPECT_LT(most(wall, {wall.stations[1], wall.stations[2]},
                 [](const Point& p) { return std::abs(radius(p) - 9); }),
            2 * kTolerance);
}

TEST(Skin, DoesNotOvershootUnevenSections) {
  const std::vector<double> radii = {5, 35, 34, 10, 11, 30};
  const std::vector<double> heights = {0, 4, 90, 93, 200, 201};
  std::vector<Curve> curves;
  for (std::size_t k = 0; k < radii.size(); ++k) curves.push_back(box(radii[k], radii[5 - k], heights[k]));
  const Wall wall = sound(named(curves));
  for (std::size_t k = 1; k < radii.size(); ++k) {
    const Interval v = {wall.stations[k - 1], wall.stations[k]};
    EXPECT_LT(most(wall, v, [](const Point& p) { return p[0]; }), 1.02 * std::max(radii[k - 1], radii[k]));
    EXPECT_LT(most(wall, v, [](const Point& p) { return p[1]; }),
              1.02 * std::max(radii[6 - k], radii[5 - k]));
    EXPECT_LT(most(wall, v, [](const Point& p) { return p[2]; }), heights[k] + 0.7);
  }
}

TEST(Skin, FollowsASphere) {
  std::vector<Curve> curves = {dot({0, 0, -10})};
  for (const double angle : {-1.2, -0.7, 0.0, 0.5, 1.1})
    curves.push_back(circle(10 * std::cos(angle), 10 * std::sin(angle)));
  curves.push_back(dot({0, 0, 10}));
  const Wall wall = sound(named(curves));
  EXPECT_LT(most(wall, {wall.stations[1], wall.stations[5]},
                 [](const Point& p) { return std::abs(apart(p, {}) - 10); }),
            0.1);
}

std::vector<Curve> half_hull() {
  std::vector<Curve> curves;
  for (const auto [beam, depth, z] : {Point{2, 1, 0}, Point{5, 4, 3}, Point{6, 4.5, 20}, Point{1, 3, 28}})
    curves.push_back(bezier({{0, -depth, z}, {beam, -depth, z + 0.2}, {beam, 0, z}}));
  return curves;
}

TEST(Skin, KeepsAPlaneBoundaryAndIgnoresTheAxes) {
  const auto turn = [](const Point& p) {
    return Point{(2 * p[0] - p[1] + 2 * p[2]) / 3 + 7, (2 * p[0] + 2 * p[1] - p[2]) / 3,
                 (2 * p[1] + 2 * p[2] - p[0]) / 3};
  };
  std::vector<Curve> turned;
  for (const Curve& curve : half_hull()) turned.push_back(mapped(curve, turn));
  const Wall wall = sound(named(half_hull()));
  const Wall other = sound(named(turned));
  EXPECT_LT(largest({0, 1}, 99, [&](double v) { return std::abs(wall.surface.point(0, v)[0]); }), 1e-12);
  EXPECT_LT(
      largest({0, 1}, 99,
              [&](double v) { return apart(turn(wall.surface.point(0.4, v)), other.surface.point(0.4, v)); }),
      kTolerance);
}

TEST(Skin, TakesEndTangents) {
  for (const auto& curves : {std::vector{circle(5, 0), moved(circle(3, 20), {6, 0, 0})},
                             std::vector{circle(5, 0), circle(7, 5), moved(circle(3, 20), {6, 0, 0})}}) {
    const Wall wall =
        sound(named(curves), {.start_tangent = EndTangent{}, .end_tangent = EndTangent{Point{1, 0, 2}}});
    const oracle::Spline line(line_of(wall.surface, 0, 0.37));
    EXPECT_LT(oracle::angle(line.velocity(0), {0, 0, 1}), 1e-9);
    EXPECT_LT(oracle::angle(line.velocity(1, true), {1, 0, 2}), 1e-9);
  }
}

TEST(Skin, FollowsASteadyTwistPastHalfTheAngleOfACorner) {
  std::vector<Curve> curves;
  for (const double degrees : {0, 40, 90, 140})
    curves.push_back(regular(4, 10, degrees, degrees * kPi / 180));
  const Wall wall = sound(named(curves));
  EXPECT_LT(apart(wall.surface.point(0, 1), curves.back().poles().front()), 1e-9);
}

/// Chords that turn one way, by random angles and at random steps, make a solid of revolution convex.
TEST(Skin, ConvexSectionsGiveConvexRows) {
  std::mt19937 engine(25);
  const auto random = [&] { return std::ldexp(static_cast<double>(engine()), -32); };
  for (int round = 0; round < 20; ++round) {
    std::vector<Curve> curves;
    Point at = {400, 0, 0};
    double slope = 1;
    for (int k = 0; k < 3 + round % 5; ++k) {
      curves.push_back(regular(4, at[0], at[2]));
      const double step = 5 * std::pow(10, random());
      at = {at[0] + slope * step, 0, at[2] + step};
      slope -= 0.03 + 0.5 * random() * random();
    }
    const Wall wall = sound(named(curves));
    const auto slope_at = [&](double v) {
      const Point from = wall.surface.point(0, v);
      const Point to = wall.surface.point(0, v + 0.002);
      return (to[0] - from[0]) / (to[2] - from[2]);
    };
    EXPECT_LT(largest({0, 0.996}, 498, [&](double v) { return slope_at(v + 0.002) - slope_at(v); }), 1e-5)
        << round;
  }
}

// The short side that the wedge gets is narrowest at the wedge, or else its two faces cross beside it.
TEST(Skin, KeepsTheFacesOfATrailingEdgeApart) {
  const auto blunt = [](double height, double z) {
    return polyline({{30, height, z}, {-30, 20, z}, {-30, -20, z}, {30, -height, z}, {30, height, z}});
  };
  const Curve thin = polyline({{30, 0.02, 40}, {-30, 5, 40}, {-30, -5, 40}, {30, -0.02, 40}, {30, 0.02, 40}});
  std::vector<Section> sections = named({blunt(8, 0), thin, blunt(20, 65)});
  for (Section& section : sections) section.pins = {section.curve.poles()[0], section.curve.poles()[3]};
  const Wall wall = sound(sections);
  ASSERT_EQ(wall.matching.corners.size(), 5U);
  const auto overlap = [&](double v) {
    return wall.surface.point(wall.matching.corners[3], v)[1] - wall.surface.point(0, v)[1];
  };
  EXPECT_LT(largest({0, 1}, 2000, overlap), -0.03);
}

TEST(Mirror, AddsTheOtherHalfAndADeck) {
  const auto half = [](double x, double beam) { return polyline({{x, 0, 0}, {x, beam, 1}, {x, beam, 3}}); };
  const std::vector<Section> sections = named({half(0, 2), half(10, 3), half(20, 2.5)});
  const Wall sheet = loft(sections, kOptions, {.mirror = true}).walls.front();
  EXPECT_EQ(sheet.matching.corners.size(), 5U);
  for (const double u : {0.0, 0.3, 1.0}) {
    const Point own = sheet.surface.point(u, 0.4);
    EXPECT_LT(apart(sheet.surface.point(-u, 0.4), {own[0], -own[1], own[2]}), 1e-12);
  }
  const Loft solid = loft(sections, kOptions, {.solid = true, .mirror = true});
  EXPECT_EQ(solid.faults, std::vector<std::string>{});
  EXPECT_EQ(solid.walls.front().matching.corners.size(), 6U);
  EXPECT_TRUE(solid.caps[0] && solid.caps[1]);
}

TEST(Mirror, NamesTheSectionThatIsNoHalf) {
  const auto fails = [](const Curve& second, const std::string& cause) {
    const std::vector<Section> sections = named({polyline({{0, 0, 0}, {0, 2, 1}, {0, 2, 3}}), second});
    return refuses([&] { (void)loft(sections, kOptions, {.mirror = true}); }, cause);
  };
  EXPECT_TRUE(fails(polyline({{9, 1, 0}, {9, 2, 1}, {9, 2, 3}}), "section 2 ends at (9, 1, 0)"));
  EXPECT_TRUE(fails(polyline({{9, 0, 0}, {9, -1, 1}, {9, 2, 3}}), "section 2 crosses the centreplane"));
  EXPECT_TRUE(refuses(
      [] {
        (void)loft(named({box(1, 1, 0), box(1, 1, 5)}), kOptions, {.mirror = true});
      },
      "section 1 is closed"));
}

TEST(Skin, OfExactSectionsIsRational) {
  MatchOptions exact = kOptions;
  exact.curve.method = Method::kMoebiusC1;
  const Loft found = loft(named({circle(5, 0), circle(7, 10), circle(6, 20)}), exact);
  EXPECT_TRUE(found.faults.empty());
  EXPECT_NEAR(radius(found.walls[0].surface.point(0.3, found.walls[0].stations[1])), 7, 1e-9);
}

TEST(Skin, RefusesWhatItCannotMake) {
  const auto fails = [](const std::vector<Curve>& curves, const LoftOptions& options,
                        const std::string& cause) {
    return refuses([&] { (void)loft(named(curves), kOptions, options); }, cause);
  };
  const std::vector<Curve> cone = {box(1, 1, 0), dot({0, 0, 5})};
  EXPECT_TRUE(fails(cone, {.end_tangent = EndTangent{}}, "section 2 is a point, which takes no end tangent"));
  EXPECT_TRUE(fails(cone, {.start_tangent = EndTangent{Point{}}}, "an end tangent is zero"));
  EXPECT_TRUE(fails(cone, {.ruled = true, .start_tangent = EndTangent{}}, "is ruled has no end tangents"));
  EXPECT_TRUE(fails({box(1, 1, 0), box(1, 1, 5)}, {.ring = true}, "at least 3"));
  EXPECT_TRUE(fails(half_hull(), {.solid = true}, "section 1 is open, but a solid"));
  const Curve warped = polyline({{1, 1, 5}, {-1, 1, 6}, {-1, -1, 5}, {1, -1, 6}, {1, 1, 5}});
  EXPECT_TRUE(fails({box(1, 1, 0), warped}, {.solid = true}, "section 2 lies up to 0.5 off a plane"));
}

std::string faults_of(const std::vector<Section>& sections, const LoftOptions& options = {}) {
  std::string all;
  for (const std::string& fault : loft(sections, kOptions, options).faults) all += fault + "\n";
  return all;
}

TEST(SurfaceCheck, NamesAFold) {
  EXPECT_TRUE(says(faults_of(named({polyline({{0, 0, 0}, {10, 0, 0}}),
                                    bezier({{0, 1, 0}, {30, 1, 0}, {-20, 4, 0}, {10, 4, 0}})})),
                   "the surface folds between section 1 and section 2 near ("));
}

TEST(SurfaceCheck, NamesACrossingOfDistantParts) {
  std::vector<Curve> loop;
  for (const auto [x, y, z] :
       {Point{0, 0, 0}, Point{10, 0, 0}, Point{12, 0, 5}, Point{6, 0, 7}, Point{5, 0, -5}})
    loop.push_back(polyline({{x, y, z}, {x, y + 3, z}}));
  const std::string faults = faults_of(named(loop));
  for (const char* part :
       {"crosses itself", "between section 1 and section 2", "between section 4 and section 5"})
    EXPECT_TRUE(says(faults, part));
  loop.back() = polyline({{5, 0, 1}, {5, 3, 1}});
  EXPECT_EQ(faults_of(named(loop)), "");
}

TEST(SurfaceCheck, SeesAHoleBreakThroughItsWall) {
  std::vector<Section> tube = named({circle(10, 0), circle(10, 20)});
  tube[0].holes = {{"a", circle(8, 0)}};
  const auto faults_with = [&](double shift) {
    tube[1].holes = {{"b", moved(circle(8, 20), {shift, 0, 0})}};
    return faults_of(tube);
  };
  EXPECT_EQ(faults_with(1.9), "");
  EXPECT_TRUE(says(faults_with(2.1), "crosses itself"));
  tube[0].holes = {{"a", moved(circle(8, 0), {30, 0, 0})}};
  EXPECT_TRUE(says(faults_with(30), "a lies outside section 1"));
  tube[0].holes.clear();
  EXPECT_TRUE(refuses([&] { (void)faults_with(0); }, "section 1 has 0 holes, but section 2 has 1"));
}

TEST(SurfaceCheck, SeesAWallPassThroughACap) {
  const std::vector<Section> cup = named({circle(10, 0), circle(8, 10), circle(3, -5)});
  EXPECT_EQ(faults_of(cup, {.ruled = true}), "");
  EXPECT_TRUE(says(faults_of(cup, {.ruled = true, .solid = true}),
                   "through the cap at its start between section 2 and"));
}

TEST(Holes, PairByTheirPlaces) {
  std::vector<Section> plate = named({box(10, 5, 0), box(12, 6, 9)});
  plate[0].holes = {{"left", moved(circle(1, 0), {-5, 0, 0})}, {"right", moved(circle(2, 0), {5, 0, 0})}};
  plate[1].holes = {{"east", moved(box(1, 1, 9), {6, 0, 0})}, {"west", moved(circle(2, 9), {-6, 0, 0})}};
  const Loft found = loft(plate, kOptions, {.solid = true});
  EXPECT_TRUE(found.faults.empty());
  EXPECT_EQ(found.walls.at(1).names, (std::vector<std::string>{"left", "west"}));
}

}  // namespace
}  // namespace reparam
