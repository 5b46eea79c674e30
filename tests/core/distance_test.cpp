#include "reparam/distance.hpp"

#include "reparam/reparametrize.hpp"
#include "support/checks.hpp"

namespace reparam {
namespace {

using namespace support;

/// Checks the bracket, and that its map shows the upper bound.
void expect_distance(const Curve& first, const Curve& second, double truth, double size,
                     const DistanceOptions& options = {}) {
  const Distance found = distance(first, second, options);
  EXPECT_EQ(found.answer, Answer::kBracketed) << found.reason;
  EXPECT_LE(found.lower, truth);
  EXPECT_GE(found.upper, truth);
  EXPECT_LE(found.upper - found.lower, std::max(0.01 * truth, 1e-6 * size));
  EXPECT_LE(measured_deviation(first, {found.second, {.map = found.map}}), found.upper);
}

TEST(Distance, BracketsConcentricArcsAndTranslates) {
  expect_distance(arc(10, 0, 2), arc(13, 0, 2), 3, 20);
  expect_distance(arc(10, 0, 2), arc(10.001, 0, 2), 0.001, 20);
  expect_distance(hard_curve("loop"), moved(hard_curve("loop"), {0.3, 0.4, 0}), 0.5, 50);
}

TEST(Distance, IsZeroToAReparametrization) {
  for (const char* name : {"loop", "cusp", "wild_weights"}) {
    expect_distance(hard_curve(name), by_arc_length(hard_curve(name), {.method = Method::kMoebiusC1}).curve,
                    0, 40);
  }
}

TEST(Distance, ExceedsHausdorffWhereACurveDoublesBack) {
  const Curve straight = polyline({{0, 0, 0}, {10, 0, 0}});
  const Curve back = polyline({{0, 0, 0}, {7, 0, 0}, {3, 0, 0}, {10, 0, 0}});
  expect_distance(straight, back, 2, 10);
  const Distance beyond = distance(back, straight, {.tolerance = 1});
  ASSERT_EQ(beyond.answer, Answer::kBeyond);
  ASSERT_TRUE(beyond.witness);
  EXPECT_GT(beyond.witness->parameter, 1);  // On the way back.
  EXPECT_LT(beyond.witness->parameter, 2);
}

TEST(Distance, HandlesReversedAndClosedCurves) {
  expect_distance(arc(10, 0, 2), arc(11, 2, 0), 1, 20);
  EXPECT_TRUE(distance(arc(10, 0, 2), arc(11, 2, 0)).reversed);
  expect_distance(arc(10, 0, 2), arc(10, 2, 0), 20 * std::sin(1), 20, {.align = false});
  expect_distance(arc(10, 0, 2 * kPi), arc(12, 1, 1 - 2 * kPi), 2, 20);
  expect_distance(arc(10, 0, 2 * kPi), arc(10, 2.5, 2.5 + 2 * kPi), 0, 20);
  const Curve ring = hard_curve("unclamped_ring");
  expect_distance(ring,
                  ring.segment({ring.domain().lower + 0.3 * ring.domain().width(),
                                ring.domain().upper + 0.3 * ring.domain().width()}),
                  0, 50);
}

TEST(Distance, DecidesAToleranceWithEitherSlopeEstimate) {
  const Curve curve = hard_curve("crowded_knots");
  const Result refit = by_arc_length(curve, {.tolerance = 1e-2});
  for (const SlopeEstimate slope : {SlopeEstimate::kProjection, SlopeEstimate::kFitting}) {
    // With no budget for the free space, only closest points can answer.
    const Distance within = distance(curve, refit.curve, {.tolerance = 2e-2, .slope = slope, .max_cells = 0});
    EXPECT_EQ(within.answer, Answer::kWithin);
    EXPECT_LE(measured_deviation(curve, {within.second, {.map = within.map}}), within.upper);
  }
  EXPECT_EQ(distance(curve, refit.curve, {.tolerance = 1e-4}).answer, Answer::kBeyond);
}

TEST(Distance, DecidesAHairpinOnWhichClosestPointsMislead) {
  const Curve hairpin = polyline({{0, 0, 0}, {10, 0, 0}, {10, 0.1, 0}, {0, 0.1, 0}});
  const Curve shifted = polyline({{0, 0.09, 0}, {1, 0.09, 0}, {10, 0.09, 0}, {10, 0.19, 0}, {0, 0.19, 0}});
  EXPECT_EQ(distance(hairpin, shifted, {.tolerance = 0.0905, .align = false}).answer, Answer::kWithin);
}

TEST(Distance, SaysWhyItIsUndecided) {
  const Distance tie = distance(arc(10, 0, 1), arc(11, 0, 1), {.tolerance = 1});
  EXPECT_EQ(tie.answer, Answer::kUndecided);
  EXPECT_TRUE(says(tie.reason, "too near the tolerance"));
  EXPECT_TRUE(says(distance(arc(10, 0, 1), arc(11, 0, 1), {.max_cells = 3}).reason, "budget"));
}

}  // namespace
}  // namespace reparam
