#include "reparam/loft.hpp"

#include <algorithm>
#include <random>

#include "support/checks.hpp"
#include "support/surfaces.hpp"

namespace reparam {
namespace {

using namespace support;

constexpr double kTolerance = 1e-3;
const MatchOptions kOptions = {{.tolerance = kTolerance, .domain = Domain::kUnit}};

std::vector<Section> named(const std::vector<Curve>& curves, const std::string& kind = "section") {
  std::vector<Section> sections;
  sections.reserve(curves.size());
  for (const Curve& curve : curves)
    sections.push_back({kind + " " + std::to_string(sections.size() + 1), curve});
  return sections;
}

Curve circle(double radius, double z) { return arc(radius, 0, 2 * kPi, z); }
Curve dot(const Point& at) { return polyline({at, at}); }
Curve box(double x, double y, double z) {
  return polyline({{x, y, z}, {-x, y, z}, {-x, -y, z}, {x, -y, z}, {x, y, z}});
}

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

Point to_point(const oracle::Vector& v) {
  return {static_cast<double>(v[0]), static_cast<double>(v[1]), static_cast<double>(v[2])};
}

/// The curve on which the parameter of a direction has a value, by the oracle. The surface is polynomial.
Curve line_of(const Surface& surface, int direction, double value) {
  const Surface::Data& data = surface.data();
  const auto size = [&](int way) { return data.knots[way].size() - data.degrees[way] - 1; };
  Curve::Data line = {3, data.degrees[1 - direction], data.knots[1 - direction]};
  for (std::size_t k = 0; k < size(1 - direction); ++k) {
    Curve::Data across = {3, data.degrees[direction], data.knots[direction]};
    for (std::size_t i = 0; i < size(direction); ++i)
      across.poles.push_back(data.poles[direction == 0 ? i * size(1) + k : k * size(1) + i]);
    line.poles.push_back(to_point(oracle::Spline(Curve(across)).point(value)));
  }
  return Curve(line);
}

/// How far the furthest sample of a curve lies from another curve.
double sampled_distance(const Curve& from, const Curve& to) {
  const oracle::Spline first(from);
  const oracle::Spline second(to);
  const std::vector<double> grid = second.samples(8);
  return largest(from.domain(), 37, [&](double t) {
    const auto away = [&, point = first.point(t)](double s) {
      return static_cast<double>(oracle::distance(second.point(s), point));
    };
    double least = INFINITY;
    for (std::size_t i = 0; i < grid.size(); ++i) {
      Interval range = {grid[i > 0 ? i - 1 : 0], grid[std::min(i + 1, grid.size() - 1)]};
      if (away(grid[i]) > std::min(away(range.lower), away(range.upper))) continue;
      for (int step = 0; step < 70; ++step) {
        const double a = std::lerp(range.lower, range.upper, 0.4);
        const double b = std::lerp(range.lower, range.upper, 0.6);
        range = away(a) < away(b) ? Interval{range.lower, b} : Interval{a, range.upper};
      }
      least = std::min(least, away(range.lower));
    }
    return least;
  });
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

double most(const Wall& wall, Interval v, const std::function<double(const Point&)>& f) {
  return largest({0, 1}, 24, [&](double u) {
    return largest(v, 48, [&](double at) { return f(wall.surface.point(u, at)); });
  });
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

/// A parabola through three points.
Curve through(const Point& a, const Point& b, const Point& c) {
  return bezier(
      {a, {2 * b[0] - (a[0] + c[0]) / 2, 2 * b[1] - (a[1] + c[1]) / 2, 2 * b[2] - (a[2] + c[2]) / 2}, c});
}
Point round_at(double radius, double angle, double z) {
  return {radius * std::cos(angle), radius * std::sin(angle), z};
}

/// Each distance is within the tolerance, and no less than the oracle's from some line of the surface.
Loft checked_network(const std::vector<Section>& sections, const std::vector<Section>& guides) {
  Loft found = loft(sections, kOptions, {.guides = guides});
  EXPECT_EQ(found.faults, std::vector<std::string>{});
  const Wall& wall = found.walls.front();
  for (std::size_t k = 0; k < sections.size(); ++k) {
    EXPECT_LE(sampled_distance(sections[found.order[k]].curve, line_of(wall.surface, 1, wall.stations[k])),
              found.section_distances.at(k));
    EXPECT_LE(found.section_distances[k], kTolerance);
  }
  std::vector<double> places = wall.matching.pins;
  places.insert(places.end(), {0, 1});
  for (std::size_t j = 0; j < guides.size(); ++j) {
    double least = INFINITY;
    for (const double u : places)
      least = std::min(least, sampled_distance(guides[j].curve, line_of(wall.surface, 0, u)));
    EXPECT_LE(least + guides[j].slack, found.guide_distances.at(j));
    EXPECT_LE(found.guide_distances[j], kTolerance);
  }
  const Curve line = line_of(wall.surface, 0, 0.3);
  EXPECT_GE(line.degree() - largest_multiplicity(line), 2);
  return found;
}

TEST(Guides, SortClosedSectionsAndMayShareASeam) {
  const auto guide = [](double angle, double twist) {
    return through(round_at(5, angle, 0), round_at(8, angle + twist, 7), round_at(4, angle, 20));
  };
  const std::vector<Section> sections = named({circle(8, 7), circle(5, 0), circle(4, 20)});
  const Curve backwards = through(round_at(4, 2, 20), round_at(8, 2.3, 7), round_at(5, 2, 0));
  const Loft found =
      checked_network(sections, named({guide(0, 0), guide(4, -0.2), backwards, guide(0, 0)}, "guide"));
  EXPECT_EQ(found.order, (std::vector<std::size_t>{1, 0, 2}));
  EXPECT_TRUE(found.walls[0].surface.periodic(0));
  checked_network(sections, named({guide(1, 0.4)}, "guide"));
}

TEST(Guides, RunAlongEdgesAndBridgeASmallGap) {
  const std::vector<Section> sections =
      named({through({0, 0, 0}, {4, 2, 0}, {10, 0, 0}), through({9, 1, 5}, {6, 4, 5}, {1, 0, 5}),
             polyline({{0, 0, 12}, {10, 0, 12}})});
  std::vector<Section> guides =
      named({through({10, 0, 0}, {9, 1, 5}, {10, 0, 12}), through({0, 0, 0}, {1, 0, 5}, {0, 0, 12}),
             through({4, 2, 0}, {6, 4.0006, 5}, {3, 0, 12})},
            "guide");
  guides[0].slack = 2e-4;
  const Loft found = checked_network(sections, guides);
  EXPECT_TRUE(found.walls[0].matching.sections[1].reversed);
  checked_network(sections, {guides[1]});
}

TEST(Guides, MeetAtPointEnds) {
  std::vector<Curve> guides;
  for (const double angle : {0.0, 2.0, 4.0})
    guides.push_back(through({0, 0, -9}, round_at(4, angle, 0), {0, 0, 12}));
  checked_network(named({dot({0, 0, -9}), circle(4, 0), polyline({{0, 0, 12}, {0, 0, 12.0001}})}),
                  named(guides, "guide"));
}

TEST(Guides, StayApartOnANoseAsSmallAsTheTolerance) {
  for (const double nose : {0.3 * kTolerance, kTolerance, 3 * kTolerance}) {
    std::vector<Curve> guides;
    for (const double angle : {0.0, 1.5, 3.0, 4.5})
      guides.push_back(through(round_at(nose, angle, -9), round_at(4, angle, 0), round_at(3, angle, 12)));
    checked_network(named({circle(nose, -9), circle(4, 0), circle(3, 12)}), named(guides, "guide"));
  }
}

TEST(Guides, AlongCornersKeepTheSidesStraight) {
  std::vector<Curve> guides;
  for (const auto [x, y, z] : {Point{1, 1}, Point{-1, 1}, Point{-1, -1}, Point{1, -1}})
    guides.push_back(through({2 * x, 2 * y, z}, {x, y, 5}, {2 * x, 2 * y, 10}));
  const Wall wall = checked_network(named({box(2, 2, 0), box(2, 2, 10)}), named(guides, "guide")).walls[0];
  EXPECT_LT(most(wall, {0.5, 0.5},
                 [](const Point& p) { return std::abs(std::max(std::abs(p[0]), std::abs(p[1])) - 1); }),
            2 * kTolerance);
}

// The middle section lies at the origin, where its line of the surface is a sum of large poles that cancel.
TEST(Guides, TheBoundsCoverTheRoundoffOfFarPoles) {
  constexpr double kLow = -1e6;
  for (int i = 0; i < 30; ++i) {
    const double high = 5e5 + 3.3e4 * i;
    std::vector<Curve> lines;
    for (const double z : {kLow, 0.0, high}) lines.push_back(polyline({{0, 0, z}, {1, 0, z}}));
    const Loft found =
        loft(named(lines), kOptions, {.guides = named({polyline({{0, 0, kLow}, {0, 0, high}})}, "guide")});
    const Wall& wall = found.walls.front();
    const auto height = [&](double u) {
      return static_cast<double>(std::abs(oracle_point(wall.surface, u, wall.stations[1])[2]));
    };
    EXPECT_LE(largest({0, 1}, 64, height), found.section_distances.at(1)) << i;
  }
}

TEST(Guides, ThatMissOrCrossAreNamed) {
  const auto fails = [](const std::vector<Curve>& curves, const std::vector<Curve>& guides,
                        const std::string& cause) {
    return refuses([&] { (void)loft(named(curves), kOptions, {.guides = named(guides, "guide")}); }, cause);
  };
  const std::vector<Curve> pipe = {circle(5, 0), circle(5, 10)};
  const auto line = [](double from, double to) {
    return polyline({round_at(5, from, 0), round_at(5, to, 10)});
  };
  EXPECT_TRUE(fails(pipe, {polyline({{5, 0, 0}, {5.25, 0, 10}})},
                    "guide 1 misses section 2 by 0.25 near (5, 0, 10)"));
  EXPECT_TRUE(fails(pipe, {line(0, 1), line(1, 0), line(3, 3)},
                    "guide 1 and guide 2 cross each other between section 1 and section 2"));
  EXPECT_TRUE(fails(pipe, {line(0, 1), line(2, 1)}, "guide 1 and guide 2 meet each other on section 2"));
  EXPECT_TRUE(fails({arc(5, 0, 3, 0), arc(5, 0, 3, 10)}, {line(0, 0), line(1, 2), line(2, 1), line(3, 3)},
                    "guide 2 and guide 3 cross each other between section 1 and section 2"));
}

}  // namespace
}  // namespace reparam
