// The exact methods with a C1 map leave no C0 knot but at corners.
#include "reparam/reparametrize.hpp"
#include "support/checks.hpp"
#include "support/random_curves.hpp"

namespace reparam {
namespace {

using namespace support;

double weight_spread(const Curve& curve) {
  if (!curve.rational()) return 1;
  return std::ranges::max(curve.data().weights) / std::ranges::min(curve.data().weights);
}

class ExactC1 : public testing::TestWithParam<Method> {};

INSTANTIATE_TEST_SUITE_P(Clean, ExactC1,
                         testing::Values(Method::kQuadratic, Method::kMoebiusC1, Method::kMoebiusL2));

TEST_P(ExactC1, LeavesC0KnotsOnlyAtTheCornersOfTheHardCurves) {
  for (const auto& [name, curve, length] : cases("hard_curves")) {
    SCOPED_TRACE(name);
    const Inspection before = inspect(curve);
    if (!before.zero_speeds.empty()) continue;
    const Result result = by_arc_length(curve, {.method = GetParam()});
    EXPECT_EQ(inspect(result.curve).c0_knots.size(), before.corners.size());
    EXPECT_LE(result.certificate.deviation, 1e-9 * length);
    EXPECT_EQ(result.curve.periodic(), curve.periodic());
  }
}

TEST_P(ExactC1, GivesACircleOneDegreeMoreAndTameWeightsThatAreEqualAtItsEnds) {
  const Curve circle = arc(25, 0, 2 * kPi);
  const Result result = by_arc_length(circle, {.tolerance = 1e-7, .method = GetParam()});
  EXPECT_EQ(result.certificate.status, Status::kImproved);
  EXPECT_EQ(false_claims(circle, result, smallest_tolerance(circle)), "");
  EXPECT_EQ(result.curve.degree(), GetParam() == Method::kQuadratic ? 5 : 3);
  EXPECT_LT(largest_multiplicity(result.curve), result.curve.degree());
  EXPECT_EQ(result.curve.data().weights.front(), result.curve.data().weights.back());
  EXPECT_LT(weight_spread(result.curve), 8);
}

TEST_P(ExactC1, KeepsTheDegreeAndTheC0KnotsAtContinuityZero) {
  const Curve result = by_arc_length(arc(25, 0, 5), {.continuity = 0, .method = GetParam()}).curve;
  EXPECT_EQ(result.degree(), GetParam() == Method::kQuadratic ? 4 : 2);
  EXPECT_EQ(largest_multiplicity(result), result.degree());
  // That curve is even, but its knots are work for a pass that asks for continuity.
  EXPECT_EQ(inspect(by_arc_length(result, {.method = GetParam()}).curve).c0_knots.size(), 0U);
}

TEST_P(ExactC1, RoundsOffAKinkBelowTheCornerAngleAndSaysSo) {
  const Curve kinked = polyline({{0, 0, 0}, {10, 0, 0}, {40, 0.03, 0}});
  const Result result = by_arc_length(kinked, {.method = GetParam()});
  EXPECT_EQ(inspect(result.curve).c0_knots.size(), 0U);
  EXPECT_TRUE(says(result.certificate.note, "rounded off"));
  EXPECT_EQ(false_claims(kinked, result, 1e-4), "");
  const Result sharp = by_arc_length(kinked, {.corner_angle = 0.01, .method = GetParam()});
  EXPECT_EQ(false_claims(kinked, sharp, 1e-10), "");
}

TEST_P(ExactC1, LeavesNoNeedlessKnotInRandomCurvesWithoutSayingSo) {
  int improved = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const RandomCurve random(seed);
    if (random.curve.degree() > 7) continue;
    const Options options = {.tolerance = random.tolerance, .method = GetParam()};
    const Result result = by_arc_length(random.curve, options);
    if (result.certificate.status != Status::kImproved) continue;
    ++improved;
    EXPECT_EQ(inspect(result.curve, options).needless_c0_knots.size(), 0U) << seed;
  }
  EXPECT_GE(improved, 10);
}

TEST(ExactC1AtDegree25, KeepsTheDegreeAndSaysSo) {
  std::vector<Point> poles;
  for (int i = 0; i <= 25; ++i) poles.push_back({i + 0.1 * i * i, std::sin(0.2 * i), 0});
  const Result result = by_arc_length(bezier(poles), {.method = Method::kMoebiusC1});
  EXPECT_EQ(result.certificate.status, Status::kImproved);
  EXPECT_EQ(largest_multiplicity(result.curve), 25);
  EXPECT_TRUE(says(result.certificate.note, "degree 25"));
  EXPECT_FALSE(by_arc_length(result.curve, {.method = Method::kMoebiusC1}).certificate.changed());
}

}  // namespace
}  // namespace reparam
