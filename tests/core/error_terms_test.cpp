// For each error term of each proof, a case on which the bound is false without it. `tests/harden.sh mutate`
// takes the terms out one by one, and sees these tests fail.
#include "frechet/polygon.hpp"
#include "maps/substitution.hpp"
#include "measure/length_table.hpp"
#include "proof/angle.hpp"
#include "proof/deviation.hpp"
#include "proof/length_error.hpp"
#include "proof/speed.hpp"
#include "reparam/distance.hpp"
#include "reparam/points.hpp"
#include "reparam/reparametrize.hpp"
#include "reparam/standard_form.hpp"
#include "support/checks.hpp"

namespace reparam::detail {
namespace {

using namespace support;
using oracle::Real;

constexpr Options kExact = {.method = Method::kMoebiusC1};

oracle::Vector vector_of(const Point& point) { return {point[0], point[1], point[2]}; }

/// A span of length 1e-3 near the origin, whose poles lie 1e6 away. Its Bézier form is off by 1e-10.
Curve cancelling(double size = 1e6) {
  Curve::Data data = {2, 3, {-1.1, -0.9, -0.3, 0, 1e-9, 0.4, 0.7, 1.3}, {{}, {1, 0, 0}, {0, 1, 0}, {}}};
  const oracle::Vector basis = oracle::Spline(Curve(data)).point(0);
  const auto ratio = static_cast<double>(basis[0] / basis[1]);
  data.poles[1] = {size, size / 3, 0};
  data.poles[2] = {-ratio * size, -ratio * size / 3, 0};
  return Curve(std::move(data));
}

/// A span so short beside its poles that the legs of its Bézier polygon have few digits.
Curve sliver(int variant) {
  return Curve({2, 2, {-1.1, -0.3, 0, 1e-9, 0.4, 1.3}, {{}, {1 + 0.07 * variant, 0, 0}, {7, 1, 0}}});
}

/// The line between the ends of a curve as the library computes them, on the same domain.
Curve chord_of(const Curve& curve) {
  const Interval t = curve.domain();
  return Curve({2, 1, {t.lower, t.lower, t.upper, t.upper}, {curve.point(t.lower), curve.point(t.upper)}});
}

/// Two sides of the unit square, nearly, all within the last rounding of the parameter.
Curve hidden_corner() { return bezier({{0, 0, 0}, {1, 0, 0}, {1, 1, 0}}, {1e30, 1e8, 1e-30}); }

std::optional<Length> by_one_rule(const Curve& curve) {
  const Bezier span = PiecewiseBezier(curve).bezier(0);
  return gauss_length(translated(span, -cartesian(evaluate(span, 0.5))), curve.rational());
}

// With z = 2 t - 1, x = z + a z^21 has the length 2 + 2 a, and the first power that ten points get wrong.
TEST(LengthTerms, TheGaussRulesError) {
  constexpr int kDegree = 21;
  constexpr double kA = 2.5e-8;
  std::vector<double> values;
  for (int i = 0; i <= kDegree; ++i) values.push_back(2.0 * i / kDegree - 1 + (i % 2 == 0 ? -kA : kA));
  const std::optional<Length> length = by_one_rule(scalar(values));
  ASSERT_TRUE(length);
  const double error = std::abs(length->value - (values.back() - values.front()));
  EXPECT_GT(error, 1e-12);  // Far above roundoff.
  EXPECT_LE(error, length->error);
}

TEST(LengthTerms, NoRuleIsTrustedBesideABranchPoint) {
  for (const double x : {0.0, 0.7, 1.2, 1.9, 3.5}) {
    for (const double y : {0.3, 1.0, 1.9, 3.5}) {
      // The velocity is (z - x, y), so the speed branches at z = x + i y.
      const Curve parabola = bezier({{0, 0, 0}, {-1 - x, y, 0}, {-2 * x, 2 * y, 0}});
      if (std::hypot(x, y) <= 2) {
        EXPECT_FALSE(by_one_rule(parabola)) << x << ", " << y;
      } else if (std::hypot(x, y) > 3) {
        EXPECT_TRUE(by_one_rule(parabola)) << x << ", " << y;
      }
    }
  }
}

TEST(LengthTerms, NoRuleIsTrustedBesideAPole) {
  EXPECT_FALSE(by_one_rule(scalar({0, 1}, {1, 3.5})));  // The weight vanishes at z = -1.8.
  EXPECT_TRUE(by_one_rule(scalar({0, 1}, {1, 1.2})));
}

TEST(LengthTerms, ACellThatCannotBeHalved) {
  const Length length = ArcLength(hidden_corner()).total();
  EXPECT_GE(length.value + length.error, 1.99);
}

TEST(LengthTerms, TheRoundoffOfASpan) {
  for (int i = 0; i < 9; ++i) {
    const Length length = ArcLength(sliver(i)).total();
    EXPECT_LE(std::abs(length.value - oracle::Spline(sliver(i)).length()), length.error);
  }
}

TEST(LengthTerms, TheRoundoffOfTheSum) {
  constexpr int kSides = 3000;
  std::vector<Point> corners = {{1, 0, 0}};
  for (int i = 0; i <= kSides; ++i) corners.push_back({0, 1e-16 * i, 0});
  const Length length = ArcLength(polyline(corners)).total();
  EXPECT_LE(std::abs(length.value - 1 - corners.back()[1]), length.error);
}

void expect_speed_within(const Curve& curve, Interval bounds) {
  const oracle::Spline spline(curve);
  for (const double t : spline.samples(16)) {
    EXPECT_GE(oracle::norm(spline.velocity(t)), bounds.lower);
    EXPECT_LE(oracle::norm(spline.velocity(t)), bounds.upper);
  }
}

TEST(SpeedTerms, TheRoundoffOfTheSquare) {
  for (int i = 1; i < 9; ++i) {
    const Curve line = bezier({{0, 0, 0}, {1, 1.0 * i, 0}});
    expect_speed_within(line, speed_hull(PiecewiseBezier(line).bezier(0), false, 0));
  }
}

TEST(SpeedTerms, TheErrorOfTheControlPoints) {
  constexpr double kOff = 1e-3;
  for (const double weight : {1.0, 10.0}) {
    const Curve line = scalar({0, 1}, {1, weight});
    for (const double off : {-0.99 * kOff, 0.99 * kOff}) {
      const Curve other = scalar({-off, 1 + off}, {1, weight});
      expect_speed_within(other, speed_hull(PiecewiseBezier(line).bezier(0), line.rational(), kOff));
    }
  }
}

TEST(SpeedTerms, TheErrorOfTheSpanAndOfTheLength) {
  const Interval doubted = bound_speed(PiecewiseBezier(scalar({0, 1})), {1.1, 0.1}, 1e-6).overall;
  EXPECT_GE(doubted.upper, 1 - 1e-15);
  EXPECT_LE(bound_speed(PiecewiseBezier(scalar({0, 1})), {0.9, 0.1}, 1e-6).overall.lower, 1 + 1e-15);
  for (int i = 0; i < 40; ++i) {
    const Curve curve = sliver(i);
    const Interval bounds = bound_speed(PiecewiseBezier(curve), {curve.domain().width(), 0}, 1e-6).overall;
    expect_speed_within(curve, bounds);  // That length makes the mean speed 1.
  }
}

TEST(SpeedTerms, TheTopSpeedOfUnevenWeights) {
  for (const Curve& curve : {scalar({0, 1}, {1, 9}), scalar({0, 1, 1}, {1, 9, 2}), scalar({0, 0, 0, 1})})
    expect_speed_within(curve, {0, top_speed(PiecewiseBezier(curve).bezier(0))});
}

double drift_of(const Curve& curve, double precision) {
  const PiecewiseBezier path(curve);
  return bound_length_error(path, LengthTable(path), precision).back();
}

TEST(DriftTerms, BetweenTheEndsOfACell) {
  EXPECT_GE(drift_of(scalar({0, 0, 1}), 1), 0.25);
  EXPECT_GE(drift_of(scalar({0, 1}, {1, 1e6}), 1), 0.99);
}

TEST(DriftTerms, TheErrorOfTheLengths) {
  Curve::Data data = hidden_corner().data();
  data.knots = {0, 0, 0, 1, 1, 1024, 1024, 1024};
  data.poles.insert(data.poles.end(), {{1, 5, 0}, {1, 9, 0}});
  data.weights.resize(5, data.weights.back());
  EXPECT_GE(drift_of(Curve(std::move(data)), 1e-6), 0.198);  // The corner is 2 of 10, in no time.
}

/// Under the affine map between the domains, as either kind of map.
void expect_true_deviation(const Curve& input, const Curve& result) {
  const ParameterMap substitution = shared(Substitution({{result.domain(), input.domain()}}));
  for (const ParameterMap& map : {ParameterMap(input.domain(), result.domain()), substitution}) {
    const double bound = bound_deviation(PiecewiseBezier(input), PiecewiseBezier(result), map, 1).bound;
    EXPECT_LE(measured_deviation(input, {result, {.map = map}}), bound);
    for (const double t : oracle::Spline(input).samples(15))
      EXPECT_LE(
          oracle::distance(oracle::Spline(input).point(t), oracle::Spline(result).point(map.forward(t))),
          bound);
  }
}

TEST(DeviationTerms, TheHullBetweenTheEnds) {
  expect_true_deviation(bezier({{0, 0, 0}, {1, 0, 0}}), bezier({{0, 0, 0}, {0.5, 0.1, 0}, {1, 0, 0}}));
}

TEST(DeviationTerms, TheRoundoffOfEitherCurve) {
  expect_true_deviation(cancelling(), chord_of(cancelling()));
  expect_true_deviation(chord_of(cancelling()), cancelling());
}

TEST(DeviationTerms, TheRoundoffOfTheShiftBetweenThem) {
  for (int i = 1; i < 9; ++i)
    expect_true_deviation(bezier({{}, {}}), bezier({{1, 1.0 * i, 0}, {1, 1.0 * i, 0}}));
}

TEST(DeviationTerms, TheRoundingOfTheResultsParameter) {
  const Curve line = bezier({{0, 0, 0}, {1, 0, 0}});
  expect_true_deviation(with_knots_moved(line, 0, 0.7), with_knots_moved(line, 1e9));
}

TEST(DeviationTerms, TheRoundingOfACut) {
  const Curve line = with_knots_moved(bezier({{0, 0, 0}, {1, 0, 0}}), 1e9);
  for (const double lead : {-1e-3, 1e-3}) {
    const Curve kinked({2, 1, {0, 0, 0.3, 1, 1}, {{0, 0, 0}, {0.3 + lead, 0, 0}, {1, 0, 0}}});
    expect_true_deviation(line, kinked);
  }
}

TEST(DeviationTerms, TheRoundingOfAPointFarAway) {
  const Curve line = bezier({{1e9, 0, 0}, {1e9 + 1, 0, 0}});
  const Curve cut = refined(line, {0.3});
  const double bound =
      bound_deviation(PiecewiseBezier(line), PiecewiseBezier(cut), {{0, 1}, {0, 1}}, 1).bound;
  EXPECT_LE(largest({0, 1}, 97, [&](double t) { return apart(line.point(t), cut.point(t)); }), bound);
}

TEST(DeviationTerms, Underflow) {
  expect_true_deviation(bezier({{}, {}}), bezier({{1e-200, 0, 0}, {1e-200, 0, 0}}));
}

TEST(DeviationTerms, NothingThatIsNotANumberPasses) {
  const PiecewiseBezier path(bezier({{0, 0, 0}, {1, 2, 0}, {3, 0, 0}}));
  for (const ParameterMap& map : {shared(Substitution({Piece{{0, 1}, {0, 1}, {0, NAN}}})),
                                  shared(Substitution({Piece{{0, 1}, {0, 1}, {0, 1e-160}}})),
                                  shared(Coupling({MapSegment{{0, 1}, {0, NAN}}}))}) {
    const Deviation found = bound_deviation(path, path, map, 1e3);
    EXPECT_EQ(found.bound, kInfinity);
    EXPECT_FALSE(found.faults.empty());
  }
  EXPECT_EQ(hull({1, NAN, 2}), (Interval{-kInfinity, kInfinity}));
}

void expect_true_law_deviation(const Curve& curve, const Law& law) {
  const Retimed retimed = retime(curve, law, kExact);
  EXPECT_LE(measured_law_deviation(curve, law, retimed.result.curve), retimed.law_deviation);
}

TEST(LawTerms, TheRoundingOfItsValues) {
  const Curve curve = with_knots_moved(bezier({{0, 0, 0}, {1, 2, 0}, {3, 0, 0}}), 1e6);
  expect_true_law_deviation(curve, {refined(scalar({1e6, 1e6 + 0.1, 1e6 + 1}), {0.3, 0.7})});
}

TEST(LawTerms, TheRoundingOfItsStretch) {
  const Curve unclamped({1, 2, {-2, -0.7, 0, 1, 1.3, 3}, {{1e6, 0, 0}, {1e6 + 0.3, 0, 0}, {1e6 + 1, 0, 0}}});
  expect_true_law_deviation(bezier({{0, 0, 0}, {1, 2, 0}, {3, 0, 0}}),
                            {.function = unclamped, .stretch = true});
}

TEST(LawTerms, AnEndThatIsMovedOntoTheCurves) {
  expect_true_law_deviation(bezier({{0, 0, 0}, {1, 2, 0}, {3, 0, 0}}), {scalar({0, 1 - 5e-8})});
  const Retimed far = retime(bezier({{0, 0, 0}, {1e5, 0, 0}}), {scalar({0, 1 - 5e-8})});
  EXPECT_EQ(far.result.certificate.status, Status::kPartial);
}

TEST(LawTerms, TheDriftOfEachPiece) {
  const PiecewiseBezier cuts(refined(scalar({0, 1}), {0.37}));
  const Curve late = with_knots_moved(scalar({0, 0.1, 1}), 1e9);
  for (const Curve& function :
       {scalar({0, 0.1, 1}), late, refined(scalar({1e9, 1e9 + 0.1, 1e9 + 1}), {0.3})}) {
    const Substitution whole = Substitution::of(function, "it");
    const Substitution map = whole.domain() == cuts.domain() ? whole.cut_for(cuts) : whole;
    for (const Piece& piece : map.pieces())
      EXPECT_LE(std::abs(oracle::Spline(function).point(piece.s.upper)[0] - piece.t.upper), piece.drift);
  }
}

TEST(LawTerms, TheDistanceErrorOfAShortcut) {
  const Curve folded = polyline({{0, 0, 0}, {5, 0, 0}, {5 - 2e-5, 0, 0}, {9, 0, 0}});
  const Retimed retimed = retime(folded, Law::constant_acceleration(1, 1, 1));
  EXPECT_GE(retimed.distance_error,
            std::abs(9 + 4e-5 - oracle::Spline(retimed.result.curve).length()) - 1e-12);
  EXPECT_EQ(false_claims(folded, retimed.result, 1e-4), "");
}

TEST(LawTerms, BothStepsOfAChain) {
  const Curve curve = hard_curve("loop");
  const ParameterMap map = retime(curve, Law::constant_acceleration(1, 1, 1)).result.certificate.map;
  const Curve other = bezier({{0, 0, 0}, {2, 1, 0}, {3, 5, 0}});
  const Result result = follow(other, map, {.tolerance = 1e-3, .method = Method::kMoebiusC1});
  EXPECT_EQ(false_claims(other, result, 1e-3), "");
}

/// Both ways round, since each curve has terms of its own.
void expect_bracket(const Section& one, const Section& other, Interval truth) {
  for (const auto& [first, second] : {std::pair(one, other), std::pair(other, one)}) {
    const Distance found = distance(first, second, {.align = false});
    EXPECT_LE(found.lower, truth.lower);
    EXPECT_GE(found.upper, truth.upper);
    EXPECT_LE(measured_deviation(first.curve, {found.second, {.map = found.map}}), found.upper);
  }
}

// The polygon of an arch lies inside it: too far from a tent above it, and too near to its chord.
TEST(DistanceTerms, TheErrorsOfThePolygons) {
  for (int i = 0; i < 12; ++i) {
    const double lean = 0.2 + 0.05 * i;
    const Curve arch = arc(10, kPi / 2 - 0.5, kPi / 2 + 0.5);
    const Point start = arch.poles().front();
    const Point end = arch.poles().back();
    const double angle = kPi / 2 + 0.25;
    const double height = 4 + 0.1 * i;  // Around the first leash that is tried, whose polygons are coarsest.
    const Point apex = {(10 + height) * std::cos(angle), (10 + height) * std::sin(angle), 0};
    expect_bracket({"", arch}, {"", polyline({start, apex, end})}, {height + 1e-12, height - 1e-12});
    const double top = lean * 4 / 9;  // Of 3 t (1 - t)^2 times the lean.
    expect_bracket({"", bezier({{0, 0, 0}, {1, lean, 0}, {2, 0, 0}, {3, 0, 0}})},
                   {"", polyline({{0, 0, 0}, {3, 0, 0}})}, {top + 1e-12, top - 1e-12});
  }
}

TEST(DistanceTerms, TheSlackOfTheSections) {
  constexpr double kSlack = 0.01;
  const Curve line = polyline({{0, 0, 0}, {1, 0, 0}});
  for (int i = 0; i < 40; ++i) {
    const double gap = 0.45 + 0.004 * i;  // Around the first leash that is tried.
    expect_bracket({"", line, {}, kSlack}, {"", moved(line, {0, gap, 0})}, {gap - kSlack, gap + kSlack});
  }
  const Section origin = {"", bezier({{}, {}}), {}, kSlack};
  expect_bracket(origin, origin, {0, 2 * kSlack});
  EXPECT_GE(distance({"", line, {}, kSlack}, {"", moved(line, {0, 1, 0})}, {.tolerance = 2}).upper,
            1 + kSlack);
}

TEST(DistanceTerms, TheRoundingOfTheMap) {
  const Curve bent = polyline({{0, 0, 0}, {0.3, 0, 0}, {0.7, 0, 0}, {1, 0, 0}});
  expect_bracket({"", bent}, {"", with_knots_moved(polyline({{0, 0, 0}, {1, 0, 0}}), 1e12)}, {0, 0});
}

TEST(DistanceTerms, TheRoundoffAndTheGapOfAPolygon) {
  const Curve curve = cancelling();
  const Polygon polygon(PiecewiseBezier(curve), {}, 1);
  EXPECT_LE(oracle::distance(vector_of(to_point(polygon.points[0])), oracle::Spline(curve).point(0)),
            polygon.error);
  Polygon open(PiecewiseBezier(polyline({{0, 0, 0}, {1, 0, 0}, {0, 1e-3, 0}})), {}, 1);
  open.repeat();
  EXPECT_GE(open.error, 1e-3);
}

TEST(MatchTerms, TheRoundoffOfAnAngle) {
  const Curve curve = cancelling();
  const Curve chord = chord_of(curve);
  const PolarFrame frame = {{0, 1, 0, 0}, {0, 0, 1, 0}, {1, 0, 0, 0}};
  const auto ray = [](const Curve& of) {
    const oracle::Vector point = oracle::Spline(of).point(0);
    return oracle::Vector{point[0], point[1] - 1, 0};
  };
  EXPECT_LE(oracle::angle(ray(curve), ray(chord)),
            largest_angle(PiecewiseBezier(curve), frame, PiecewiseBezier(chord), frame));
}

TEST(MatchTerms, TheRoundoffOfTheProductsForAnAngle) {
  const PolarFrame frame = {{}, {0, 0, 1, 0}, {1, 0, 0, 0}};
  for (int i = 1; i < 9; ++i) {
    const Point a = {0.1 * i, 0.7, 0};
    const Point b = {3 * a[0], 3 * a[1], 0};
    EXPECT_LE(oracle::angle(vector_of(a), vector_of(b)),
              largest_angle(PiecewiseBezier(bezier({a, a})), frame, PiecewiseBezier(bezier({b, b})), frame));
  }
}

TEST(MatchTerms, TheRoundingOfACoordinateFarAway) {
  const Curve line = polyline({{1e9, 0, 0}, {1e9 + 1, 0, 0}});
  const Matching matching =
      match(std::vector<Section>{{"a", line}, {"b", moved(line, {0, 1, 0})}},
            {.curve = {.tolerance = 1e-3, .domain = Domain::kUnit}, .by = MatchBy::kAxis});
  const Curve& result = matching.sections[0].result.curve;
  EXPECT_LE(largest({0, 1}, 97, [&](double s) { return std::abs(result.point(s)[0] - 1e9 - s); }),
            matching.mismatch);
}

TEST(MatchTerms, WhatASectionWasOffAlready) {
  constexpr double kGap = 2e-5;
  const std::vector<Curve> parts = {polyline({{0, 0, 0}, {1, 0, 0}}), polyline({{1, kGap, 0}, {2, 0, 0}})};
  const Curve speck = polyline({{0, 0, 5}, {kGap, 0, 5}});
  const Matching matching = match(std::vector<Section>{joined("wire", parts, 1e-4), {"tip", speck}});
  for (const MatchedSection& section : matching.sections)
    EXPECT_GE(section.result.certificate.deviation, kGap);
  const Curve ajar = polyline({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, kGap, 0}});
  EXPECT_GE(match(std::vector<Section>{{"a", ajar}, {"b", moved(ajar, {0, 0, 1})}})
                .sections[0]
                .result.certificate.deviation,
            kGap);
}

TEST(PointTerms, TheRoundoffOfADistance) {
  const std::vector<Point> points = {{1e9, 0, 0}, {1e9 + 0.3, 0.7, 0}, {1e9 + 1, 0.1, 0}};
  const PointFit fit = fit_points(points, {.degree = 1, .poles = 2});
  const oracle::Vector along = {Real{points[2][0]} - points[0][0], points[2][1], 0};
  const oracle::Vector off = {Real{points[1][0]} - points[0][0], points[1][1], 0};
  EXPECT_GE(fit.distance, (along[0] * off[1] - along[1] * off[0]) / oracle::norm(along) + 5e-8L);
}

// On a short domain far from zero, the terms of the power form cancel.
TEST(StandardFormTerms, TheRoundoffOfTheNumeratorAndOfTheDenominator) {
  const Interval domain = {1000.1, 1001.3};
  const auto square = [](Real t) { return (t - 1000) * (t - 1000); };
  const StandardForm top =
      standardize(Rational{1, Rational::Basis::kPower, {{1e6, 0, 0}, {-2e3, 0, 0}, {1, 0, 0}}, {1}, domain});
  const StandardForm bottom =
      standardize(Rational{1, Rational::Basis::kPower, {{1, 0, 0}}, {1e6, -2e3, 1}, domain});
  for (const double t : {domain.lower, 1000.5, domain.upper}) {
    EXPECT_LE(std::abs(oracle::Spline(top.curve).point(t)[0] - square(t)), top.deviation);
    EXPECT_LE(std::abs(oracle::Spline(bottom.curve).point(t)[0] - 1 / square(t)), bottom.deviation);
  }
}

TEST(StandardFormTerms, TheRemovalOfKnots) {
  Curve::Data data =
      polyline({{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {3, 2e-11, 0}, {4, 0, 0}, {5, 0, 0}, {6, 0, 0}}).data();
  const Curve same(data);
  data.weights.assign(data.poles.size(), -1);
  const StandardForm form = standardize(data);
  ASSERT_EQ(std::ranges::count(form.curve.knots(), 3.0), 0);
  EXPECT_LE(measured_deviation(same, {form.curve, {.map = {{0, 6}, {0, 6}}}}), form.deviation);
}

}  // namespace
}  // namespace reparam::detail
