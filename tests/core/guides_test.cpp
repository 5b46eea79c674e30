// Lofts along guides.
#include <algorithm>

#include "loft_cases.hpp"

namespace reparam {
namespace {

using namespace loft_cases;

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
