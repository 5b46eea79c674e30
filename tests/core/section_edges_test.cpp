#include "reparam/section_edges.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "reparam/match.hpp"
#include "support/cases.hpp"
#include "support/oracle.hpp"
#include "support/random_curves.hpp"

namespace reparam {
namespace {

using namespace support;

/// What OCCT allows between the speeds of a C1 joint.
constexpr double kC1Speeds = 2e-7;

oracle::Real sampled_deviation(const Curve& section, const SectionEdges& found) {
  const oracle::Spline whole(section);
  oracle::Real worst = 0;
  for (const Curve& edge : found.edges) {
    const oracle::Spline part(edge);
    for (const double t : part.samples(24))
      worst = oracle::worse(worst, oracle::distance(part.point(t), whole.point(t)));
  }
  return worst;
}

oracle::Real speed_jump(const Curve& before, const Curve& after) {
  return std::abs(oracle::norm(oracle::Spline(before).velocity(before.domain().upper, true)) -
                  oracle::norm(oracle::Spline(after).velocity(after.domain().lower)));
}

Curve circle(double radius, double z) { return arc(radius, 0, 2 * std::numbers::pi, z); }

Matching matched(const Curve& first, const Curve& second) {
  return match(std::vector<Section>{{"first", first}, {"second", second}});
}

TEST(SectionEdges, SplitsASquareAndACircleAtTheCorners) {
  const Curve square = polyline({{9, 9, 0}, {-9, 9, 0}, {-9, -9, 0}, {9, -9, 0}, {9, 9, 0}});
  const Matching matching = matched(moved(square, {0, 0, 1}), circle(7, 20));
  for (const MatchedSection& section : matching.sections) {
    const SectionEdges found = section_edges(section.result.curve, matching.corners, 1e-6);
    ASSERT_EQ(found.edges.size(), 4U);
    for (const Curve& edge : found.edges) EXPECT_LT(largest_multiplicity(edge), edge.degree());
    EXPECT_LE(sampled_deviation(section.result.curve, found), found.deviation);
    EXPECT_TRUE(found.keeps_matching);
  }
}

TEST(SectionEdges, GivesASmoothSeamAJumpInSpeedAndBoundsIt) {
  const Curve smooth = matched(circle(5, 1), circle(7, 20)).sections.front().result.curve;
  for (const double offset : {0.0, 1e3, 1e6}) {
    const Curve section = moved(smooth, {offset, offset, 0});
    const SectionEdges found = section_edges(section, {}, 1e-6);
    ASSERT_EQ(found.edges.size(), 1U);
    EXPECT_GT(speed_jump(found.edges[0], found.edges[0]), kC1Speeds) << offset;
    const oracle::Real sampled = sampled_deviation(section, found);
    EXPECT_LE(sampled, found.deviation) << offset;
    EXPECT_LT(found.deviation, 2 * sampled) << offset;
    EXPECT_LT(found.deviation, 1e-7) << offset;
  }
}

TEST(SectionEdges, SaysSoIfThereIsNoRoomForTheJump) {
  const Curve smooth = matched(circle(5, 1), circle(7, 20)).sections.front().result.curve;
  const SectionEdges found = section_edges(smooth, {}, 1e-11);
  EXPECT_FALSE(found.keeps_matching);
  EXPECT_LT(speed_jump(found.edges[0], found.edges[0]), kC1Speeds);
  EXPECT_LT(found.deviation, 1e-11);
}

TEST(SectionEdges, LeavesOutAPieceThatIsAPointAndCountsIt) {
  const Curve section({2, 1, {0, 0, 1, 2, 3, 3}, {{0, 0, 0}, {5, 0, 0}, {5, 5e-8, 0}, {5, 5, 0}}});
  const SectionEdges found = section_edges(section, std::vector{2.0, 1.0, 3.0}, 1e-6);
  EXPECT_EQ(found.edges.size(), 2U);
  EXPECT_GE(found.deviation, 5e-8);
  EXPECT_EQ(error_of([] {
              (void)section_edges(Curve({2, 1, {0, 0, 1, 1}, {Point{}, Point{}}}), {}, 1);
            }),
            "the section is a point, and has no edges");
}

TEST(SectionEdges, BoundHoldsOnRandomCurves) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Curve curve = RandomCurve(seed).curve;
    const Interval domain = curve.domain();
    const std::vector corners = {domain.lower + 0.3 * domain.width(), domain.lower + 0.71 * domain.width()};
    const SectionEdges found = section_edges(curve, corners, 1);
    EXPECT_LE(sampled_deviation(curve, found), found.deviation) << seed;
  }
}

}  // namespace
}  // namespace reparam
