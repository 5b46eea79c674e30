#include "reparam/match.hpp"

#include <numbers>

#include "reparam/reparametrize.hpp"
#include "support/checks.hpp"

namespace reparam {
namespace {

using namespace support;

constexpr double kTolerance = 1e-3;

MatchOptions by(MatchBy rule, Method method = Method::kSmooth) {
  return {{.tolerance = kTolerance, .domain = Domain::kUnit, .method = method}, rule};
}

std::vector<Section> sections_of(const std::string& file) {
  std::vector<Section> sections;
  for (const Case& known : cases(file)) sections.push_back({known.name, known.curve});
  return sections;
}

Curve square(double z) { return polyline({{-5, -5, z}, {5, -5, z}, {5, 5, z}, {-5, 5, z}, {-5, -5, z}}); }
const Curve& curve_of(const Matching& matching, std::size_t k) { return matching.sections[k].result.curve; }

Matching checked(const std::vector<Section>& sections, const MatchOptions& options) {
  Matching matching = match(sections, options);
  for (const MatchedSection& section : matching.sections) {
    EXPECT_EQ(section.result.curve.degree(), curve_of(matching, 0).degree());
    EXPECT_EQ(section.result.curve.knots(), curve_of(matching, 0).knots());
    EXPECT_EQ(section.result.certificate.status, Status::kImproved) << section.result.certificate.reason;
    EXPECT_EQ(false_claims(section.aligned, section.result, kTolerance), "");
  }
  return matching;
}

/// Whether the normal of the ruled surface between two plane curves has both signs.
bool folds(const Curve& a, const Curve& b) {
  const auto normal = [&](double u, double v) {
    const Point p = a.point(std::lerp(a.domain().lower, a.domain().upper, u));
    const Point q = b.point(std::lerp(b.domain().lower, b.domain().upper, u));
    const Point dp = a.derivative(std::lerp(a.domain().lower, a.domain().upper, u));
    const Point dq = b.derivative(std::lerp(b.domain().lower, b.domain().upper, u));
    const auto along = [&](int axis) {
      return std::lerp(dp[axis] * a.domain().width(), dq[axis] * b.domain().width(), v);
    };
    return along(0) * (q[1] - p[1]) - along(1) * (q[0] - p[0]);
  };
  const auto most = [&](double sign) {
    return largest({0, 1}, 400, [&](double u) { return std::max(sign * normal(u, 0), sign * normal(u, 1)); });
  };
  return most(1) > 0 && most(-1) > 0;
}

TEST(Match, AirfoilsShareAtMost42Poles) {
  const Matching matching = checked(sections_of("airfoils"), by(MatchBy::kArcLength));
  EXPECT_LE(curve_of(matching, 0).poles().size(), 42U);
  EXPECT_GE(curve_of(matching, 0).degree() - largest_multiplicity(curve_of(matching, 0)), 2);
  EXPECT_TRUE(matching.warnings.empty());
}

TEST(Match, MoreSectionsOfOneShapeNeedHardlyMorePoles) {
  const auto poles_for = [](int count) {
    constexpr int kPoles = 100;
    std::vector<Section> sections;
    for (int k = 0; k < count; ++k) {
      const double z = 10.0 * k / (count - 1);
      Curve::Data wave = {.degree = 3};
      for (int i = -3; i <= kPoles; ++i) wave.knots.push_back(std::clamp(i, 0, kPoles - 3));
      for (int i = 0; i < kPoles; ++i) {
        const double u = i / (kPoles - 1.0);
        const double x = u + 0.1 * std::sin(z) * std::sin(std::numbers::pi * u);
        wave.poles.push_back({100 * x, 10 * std::sin(9 * x + z / 3), 20 * z});
      }
      sections.push_back({std::to_string(k), Curve(wave)});
    }
    return curve_of(match(sections, by(MatchBy::kArcLength)), 0).poles().size();
  };
  EXPECT_LE(poles_for(200), poles_for(20) + 2);
}

TEST(Match, FollowsTheAirfoilsHooksAtATighterTolerance) {
  const Matching matching = match(sections_of("airfoils"));
  for (const MatchedSection& section : matching.sections)
    EXPECT_LE(section.result.certificate.speed_bound(), 0.01);
}

TEST(Match, RingsLoseTheirTwistByEveryRule) {
  for (const MatchBy rule : {MatchBy::kArcLength, MatchBy::kClosest, MatchBy::kAxis, MatchBy::kRadial}) {
    const Matching matching = checked(sections_of("rings"), by(rule));
    for (std::size_t k = 1; k < matching.sections.size(); ++k) {
      const Curve& ring = curve_of(matching, k);
      EXPECT_TRUE(ring.periodic());
      EXPECT_GE(ring.degree() - std::ranges::count(ring.knots(), 0.0), 2);
      EXPECT_LE(largest({0, 1}, 300,
                        [&](double s) { return apart(ring.point(s), curve_of(matching, k - 1).point(s)); }),
                31);
    }
  }
}

TEST(Match, AlongAnAxisUnfoldsARuledSurface) {
  const Curve wave = bezier({{0, 0, 0}, {0.5, 6, 0}, {1, -6, 0}, {10, 0, 0}});
  const Curve above = bezier({{0, 3, 0}, {9, 6, 0}, {9.5, 2, 0}, {10, 3, 0}});
  ASSERT_TRUE(folds(wave, above));
  for (const Method method : {Method::kSmooth, Method::kMoebiusC1}) {
    const Matching matching = checked({{"wave", wave}, {"above", above}}, by(MatchBy::kAxis, method));
    EXPECT_FALSE(folds(curve_of(matching, 0), curve_of(matching, 1)));
    EXPECT_LE(
        largest({0, 1}, 300, [&](double s) { return std::abs(curve_of(matching, 0).point(s)[0] - 10 * s); }),
        matching.mismatch);
    EXPECT_LT(matching.mismatch, 2 * kTolerance);
  }
}

TEST(Match, RadiallyUnfoldsARuledSurface) {
  const Curve inner = bezier({{4, 0, 0}, {4, 4, 0}, {0, 4, 0}}, {1, 0.1, 0.02});
  const Curve outer = bezier({{5, 0, 0}, {6, 6, 0}, {0, 5, 0}}, {0.02, 0.1, 1});
  ASSERT_TRUE(folds(inner, outer));
  for (const Method method : {Method::kSmooth, Method::kQuadratic}) {
    MatchOptions options = by(MatchBy::kRadial, method);
    options.centre = Point{};
    const Matching matching = checked({{"inner", inner}, {"outer", outer}}, options);
    EXPECT_FALSE(folds(curve_of(matching, 0), curve_of(matching, 1)));
    const auto angle = [&](std::size_t k, double s) {
      return std::atan2(curve_of(matching, k).point(s)[1], curve_of(matching, k).point(s)[0]);
    };
    EXPECT_LE(largest({0, 1}, 300, [&](double s) { return std::abs(angle(0, s) - angle(1, s)); }),
              matching.mismatch);
    EXPECT_LT(matching.mismatch, 1e-3);
  }
}

// Bloomenthal and Cohen's equation 5 bounds the sine alone, and would call these two well matched.
TEST(Match, TellsAnAngleFromItsSupplement) {
  MatchOptions options = by(MatchBy::kRadial);
  options.centre = Point{};
  EXPECT_GT(match(std::vector<Section>{{"near", arc(4, 0, 1)}, {"opposite", arc(5, kPi, kPi + 1)}}, options)
                .mismatch,
            3);
}

TEST(Match, ByClosestPointsPairsTwoDescriptionsOfOneCurve) {
  const Curve curve = hard_curve("crowded_knots");
  const Matching matching =
      checked({{"a", curve}, {"b", moved(by_arc_length(curve).curve, {0, 0, 0.01})}}, by(MatchBy::kClosest));
  EXPECT_LT(matching.longest_ruling, 0.02);
}

TEST(Match, PairsCornersWhateverTheSeamAndDirection) {
  const Curve oblong = polyline({{0, 3, 9}, {8, 3, 9}, {8, -3, 9}, {-8, -3, 9}, {-8, 3, 9}, {0, 3, 9}});
  for (const Method method : {Method::kSmooth, Method::kMoebiusC0}) {
    const Matching matching =
        checked({{"square", square(0)}, {"oblong", oblong}}, by(MatchBy::kArcLength, method));
    EXPECT_TRUE(matching.sections[1].reversed);
    ASSERT_EQ(matching.corners.size(), 5U);
    for (const double s : matching.corners) {
      const Point corner = curve_of(matching, 0).point(s);
      EXPECT_LT(apart(curve_of(matching, 1).point(s), {1.6 * corner[0], 0.6 * corner[1], 9}), 1e-9);
    }
  }
}

TEST(Match, LoftsASquareToACircleAndToAPoint) {
  const Matching matching = checked(
      {{"tip", bezier({{0, 0, -9}, {0, 0, -9}})}, {"circle", arc(6, 0, 2 * kPi)}, {"square", square(9)}},
      by(MatchBy::kArcLength));
  EXPECT_LT(apart(curve_of(matching, 1).point(0), {-6 / std::numbers::sqrt2, -6 / std::numbers::sqrt2, 0}),
            0.05);
  EXPECT_EQ(curve_of(matching, 0).point(0.3), (Point{0, 0, -9}));
}

TEST(Match, PairsAPinOnACornerWithAPinOnASmoothSection) {
  const Matching matching =
      checked({{"square", square(0), {{5, 5, 0}}}, {"circle", arc(4, 0, 2 * kPi, 9), {{4, 0, 9}}}},
              by(MatchBy::kArcLength));
  ASSERT_EQ(matching.pins.size(), 1U);
  EXPECT_LT(apart(curve_of(matching, 0).point(matching.pins[0]), {5, 5, 0}), kTolerance);
  EXPECT_LT(apart(curve_of(matching, 1).point(matching.pins[0]), {4, 0, 9}), kTolerance);
}

TEST(Match, PinsTheMiddleOfAFlatSide) {
  MatchOptions options = by(MatchBy::kArcLength);
  options.extremes = {{-1, 0, 0}};
  const Matching matching = checked({{"square", square(0)}, {"circle", arc(4, 0, 2 * kPi, 9)}}, options);
  EXPECT_LT(apart(curve_of(matching, 0).point(matching.pins.at(0)), {-5, 0, 0}), kTolerance);
  EXPECT_LT(apart(curve_of(matching, 1).point(matching.pins.at(0)), {-4, 0, 9}), kTolerance);
}

TEST(Match, RadiallyKeepsTheAngleBetweenPolygons) {
  const Curve diamond = polyline({{7, 0, 5}, {0, 7, 5}, {-7, 0, 5}, {0, -7, 5}, {7, 0, 5}});
  const Curve triangle = polyline({{8, 0, 5}, {-4, 7, 5}, {-4, -7, 5}, {8, 0, 5}});
  for (const Curve& other : {diamond, triangle})
    EXPECT_LT(checked({{"square", square(0)}, {"other", other}}, by(MatchBy::kRadial)).mismatch, 1e-3);
}

TEST(Match, ExactlyLeavesNoSliverWhereAJointMeetsAKnot) {
  for (const Method method : {Method::kMoebiusC1, Method::kQuadratic}) {
    const Matching matching =
        checked({{"square", square(0)}, {"circle", arc(4, 0, 2 * kPi, 9)}}, by(MatchBy::kArcLength, method));
    const std::vector<double>& knots = curve_of(matching, 0).knots();
    EXPECT_EQ(std::ranges::adjacent_find(knots, [](double a, double b) { return a < b && b - a < 1e-6; }),
              knots.end());
  }
}

TEST(Match, KeepsTheSpeedFiniteWhereAPinLiesNearAnEnd) {
  const Curve line = polyline({{0, 0, 0}, {10, 0, 0}});
  const Matching matching = checked({{"a", line, {{9, 0, 0}}}, {"b", moved(line, {0, 0, 5}), {{1, 0, 5}}}},
                                    by(MatchBy::kArcLength));
  EXPECT_LT(matching.sections[0].result.certificate.speed.upper, 10);
}

TEST(Match, WarnsOfSectionsOutOfOrder) {
  const auto warnings = [](double z) {
    return checked({{"a", square(0)}, {"b", square(20)}, {"c", square(z)}}, by(MatchBy::kArcLength)).warnings;
  };
  EXPECT_TRUE(warnings(30).empty());
  EXPECT_TRUE(says(warnings(10).at(0), "double back at b"));
}

TEST(Match, GivesPinsOneParameterWithoutAKink) {
  MatchOptions options = by(MatchBy::kArcLength);
  options.extremes = {{0, 1, 0}};
  const Matching matching = checked(
      {{"a", bezier({{0, 0, 0}, {1, 4, 0}, {10, 0, 0}})}, {"b", bezier({{0, 0, 5}, {9, 6, 5}, {10, 0, 5}})}},
      options);
  ASSERT_EQ(matching.pins.size(), 1U);
  EXPECT_LT(apart(curve_of(matching, 0).point(matching.pins[0]), {3, 2, 0}), kTolerance);
  EXPECT_LT(apart(curve_of(matching, 1).point(matching.pins[0]), {7, 3, 5}), kTolerance);
  EXPECT_GE(curve_of(matching, 0).degree() - largest_multiplicity(curve_of(matching, 0)), 2);
}

TEST(Match, WarnsOfRulingsThatCross) {
  const Matching matching =
      match(std::vector<Section>{{"line", polyline({{0, 0, 0}, {10, 0, 0}})},
                                 {"hook", bezier({{0, 1, 0}, {30, 1, 0}, {-20, 4, 0}, {10, 4, 0}})}});
  EXPECT_TRUE(says(matching.warnings.at(0), "between line and hook cross"));
}

TEST(Match, NamesTheSectionAndThePlaceThatItCannotMatch) {
  const auto message = [](const Curve& other, MatchBy rule) {
    return error_of([&] {
      (void)match(std::vector<Section>{{"square", square(0)}, {"other", other}}, by(rule));
    });
  };
  EXPECT_TRUE(says(message(arc(5, 0, 3, 9), MatchBy::kArcLength), "other is open, but square is closed"));
  const Curve triangle = polyline({{0, 0, 9}, {4, 0, 9}, {0, 4, 9}, {0, 0, 9}});
  const Curve channel = polyline(
      {{0, 0, 9}, {9, 0, 9}, {9, 1, 9}, {1, 1, 9}, {1, 8, 9}, {9, 8, 9}, {9, 9, 9}, {0, 9, 9}, {0, 0, 9}});
  EXPECT_TRUE(says(message(channel, MatchBy::kRadial), "other is not star-shaped about the centre ("));
  EXPECT_TRUE(says(message(triangle, MatchBy::kAxis), "other runs straight across the axis"));
  const std::vector<Curve> broken = {polyline({{0, 0, 0}, {1, 0, 0}}), polyline({{1, 0.5, 0}, {2, 2, 0}})};
  EXPECT_TRUE(refuses([&] { (void)joined("wire", broken, 1e-3); },
                      "wire has a gap of 0.5 between (1, 0, 0) and (1, 0.5, 0)"));
}

}  // namespace
}  // namespace reparam
