// The figures and claims of the papers on arc length. Their curves are not published, so these are of the
// same kinds.
#include "maps/interpolants.hpp"
#include "reparam/reparametrize.hpp"
#include "support/checks.hpp"

namespace reparam {
namespace {

using namespace support;

/// Casciola and Morigi's two families: even poles with rising weights, and poles at rising distances.
std::vector<Curve> convex_curves() {
  return {bezier({{0, 0, 0}, {1, 0.3, 0}, {2, 0, 0}}, {1, 2, 3}),
          bezier({{0, 0, 0}, {1, 0.5, 0}, {2, 0.5, 0}, {3, 0, 0}}, {1, 3, 5, 7}),
          bezier({{0, 0, 0}, {1, 0.5, 0}, {4.5, 0, 0}}),
          bezier({{0, 0, 0}, {1, 1, 0}, {4, 2, 0}, {11, 0, 0}}),
          bezier({{0, 0, 0}, {1, 1, 0}, {3, 2, 0}, {7, 2, 0}, {14, 0, 0}})};
}

constexpr Options kOneMap = {.max_pieces = 1, .method = Method::kMoebiusC0};
constexpr Options kPapersRule = {.method = Method::kMoebiusC0, .length_tolerance = 0.0005};

TEST(CasciolaMorigi, OneMapMakesTheWeightedLineExact) {
  const Result result = by_arc_length(hard_curve("weighted_line"), kOneMap);
  EXPECT_EQ(result.curve.poles().size(), 2U);
  EXPECT_NEAR(inspect(result.curve).p, 0, 1e-9);
  EXPECT_NEAR(inspect(result.curve).q, 1, 1e-9);
}

TEST(CasciolaMorigi, RemezConvergesWithinFourStepsToTheBestMap) {
  for (const Curve& curve : convex_curves()) {
    const ArcLength lengths(curve);
    const auto share = [&](double t) { return lengths.at(t) / lengths.total().value; };
    const detail::Remez found = detail::remez(share);
    const auto error = [&](double w) {
      return largest({0, 1}, 400, [&](double t) { return std::abs(w * t / (1 - t + w * t) - share(t)); });
    };
    EXPECT_LE(found.steps, 4);
    EXPECT_NEAR(found.error, error(found.weight), 1e-3 * found.error);
    EXPECT_LT(found.error, std::min(error(0.99 * found.weight), error(1.01 * found.weight)));
  }
}

TEST(CasciolaMorigi, ASecondPassChangesNothing) {
  for (const Curve& curve : convex_curves()) {
    for (const Options& options : {kOneMap, kPapersRule}) {
      const Result first = by_arc_length(curve, options);
      EXPECT_TRUE(first.certificate.changed());
      EXPECT_FALSE(by_arc_length(first.curve, options).certificate.changed());
    }
  }
}

TEST(CasciolaMorigi, TheirRuleBringsQToAboutFiveQuartersWhateverTheScale) {
  std::vector<Curve> curves = convex_curves();
  for (const char* name : {"loop", "circle", "crowded_knots", "degree_14"})
    curves.push_back(hard_curve(name));
  for (const Curve& curve : curves) {
    const Result result = by_arc_length(curve, kPapersRule);
    EXPECT_LE(inspect(result.curve).q, 1.25);
    const oracle::Spline spline(result.curve);
    const oracle::Real length = spline.length();
    EXPECT_LE(
        largest(result.curve.domain(), 40,
                [&](double s) { return static_cast<double>(std::abs(spline.length(0, s) - s) / length); }),
        0.0005);
    const Curve scaled = by_arc_length(moved(curve, {}, 1024), kPapersRule).curve;
    ASSERT_EQ(scaled.knots().size(), result.curve.knots().size());
    for (std::size_t i = 0; i < scaled.knots().size(); ++i)
      EXPECT_NEAR(scaled.knots()[i] / 1024, result.curve.knots()[i], 1e-9 * length);
  }
}

// The rule bounds the length, not the speed, so a curve that nearly stops can keep a larger q.
TEST(CasciolaMorigi, TheirRuleLeavesALargerQWhereTheCurveNearlyStops) {
  EXPECT_GT(inspect(by_arc_length(hard_curve("wild_weights"), kPapersRule).curve).q, 1.25);
}

TEST(CasciolaMorigi, EveryInsertedKnotLosesAMultiplicity) {
  for (const Curve& curve : convex_curves()) {
    const Curve result = by_arc_length(curve, kPapersRule).curve;
    EXPECT_GT(largest_multiplicity(result), 0);
    EXPECT_LE(largest_multiplicity(result), curve.degree());  // It was inserted degree + 1 times.
  }
}

std::size_t poles_at(double speed_tolerance, Method method) {
  return by_arc_length(
             hard_curve("speed_jump"),
             {.tolerance = 1, .speed_tolerance = speed_tolerance, .continuity = 0, .method = method})
      .curve.poles()
      .size();
}

TEST(BloomenthalCohen, HermiteIsSmallestAndLinearLargest) {
  std::vector<std::size_t> sizes;
  for (const Method method :
       {Method::kHermite, Method::kSchoenberg, Method::kMoebiusC1, Method::kQuadratic, Method::kLinear})
    sizes.push_back(poles_at(0.02, method));
  EXPECT_TRUE(std::ranges::is_sorted(sizes)) << testing::PrintToString(sizes);
}

TEST(BloomenthalCohen, ButAtTenPercentLinearMayBeatQuadratic) {
  EXPECT_LT(poles_at(0.1, Method::kLinear), poles_at(0.1, Method::kQuadratic));
}

TEST(Liang, OnePieceIsFaroukisOptimum) {
  const Curve curve = convex_curves()[3];
  const Curve result = by_arc_length(curve, {.max_pieces = 1, .method = Method::kMoebiusL2}).curve;
  for (const double change : {0.98, 1.02}) {
    std::vector<double> weights = result.data().weights;
    for (std::size_t i = 0; i < weights.size(); ++i) weights[i] *= std::pow(change, i);
    EXPECT_GT(inspect(bezier(result.poles(), weights)).j, inspect(result).j);
  }
  EXPECT_LT(inspect(result).j, inspect(curve).j);
}

TEST(Liang, CuttingAtTheExtremaHelpsWhereOneMapCannot) {
  const Curve symmetric = bezier({{0, 0, 0}, {5, 0.5, 0}, {0.5, 0.5, 0}, {5.5, 0, 0}});
  EXPECT_GT(inspect(symmetric).j, 1.5);
  EXPECT_FALSE(
      by_arc_length(symmetric, {.max_pieces = 1, .method = Method::kMoebiusL2}).certificate.changed());
  EXPECT_LT(inspect(by_arc_length(symmetric, {.max_pieces = 2, .method = Method::kMoebiusL2}).curve).j, 1.2);
  EXPECT_LT(inspect(by_arc_length(symmetric, {.max_pieces = 4, .method = Method::kMoebiusL2}).curve).j,
            1.035);
}

TEST(Liang, HalvingBringsJToOneOnRationalCurvesWithManySpans) {
  const Curve curve = hard_curve("wild_weights");
  const auto j = [&](std::size_t pieces) {
    return inspect(by_arc_length(curve, {.max_pieces = pieces, .method = Method::kMoebiusL2}).curve).j;
  };
  EXPECT_LT(j(32), j(8));
  EXPECT_NEAR(j(1000), 1, 1e-4);
}

}  // namespace
}  // namespace reparam
