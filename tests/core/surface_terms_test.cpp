// For each error term of the bound between two surfaces, a pair that needs it. See tests/mutations.ini.
#include "maps/substitution.hpp"
#include "support/checks.hpp"
#include "support/surfaces.hpp"
#include "surface/surface_deviation.hpp"

namespace reparam::detail {
namespace {

using namespace support;

std::array<ParameterMap, 2> identities() {
  return {ParameterMap({0, 1}, {0, 1}), ParameterMap({0, 1}, {0, 1})};
}

/// A surface that is the curve at every v.
Surface ribbon(const Curve& curve) { return extruded(curve, {}); }

/// The samples crowd towards the start, where the weights of these tests make a surface fastest.
void expect_true_bound(const Surface& input, const Surface& result,
                       const std::array<ParameterMap, 2>& maps = identities()) {
  const double bound = bound_deviation(input, result, maps, 1e3);
  EXPECT_LT(bound, 1e3);
  oracle::Real worst = 0;
  for (int i = 0; i <= 61; ++i) {
    const double share = std::pow(i / 61.0, 3);
    const double u = std::lerp(input.domain(0).lower, input.domain(0).upper, share);
    const double v = std::lerp(input.domain(1).lower, input.domain(1).upper, share);
    worst =
        oracle::worse(worst, oracle::distance(oracle_point(input, u, v),
                                              oracle_point(result, maps[0].forward(u), maps[1].forward(v))));
  }
  EXPECT_LE(worst, bound);
}

TEST(SurfaceTerms, TheHullBetweenTheCorners) {
  const Surface flat = ribbon(bezier({{0, 0, 0}, {1, 0, 0}}));
  const Surface arched = ribbon(bezier({{0, 0, 0}, {0.5, 0.1, 0}, {1, 0, 0}}));
  expect_true_bound(flat, arched);
  expect_true_bound(transposed(flat), transposed(arched));
}

// About the last pole, the two have the same numerator.
TEST(SurfaceTerms, TheWeightsOfEitherSurface) {
  const Surface even = ribbon(bezier({{0, 0, 0}, {1, 0, 0}}));
  const Surface weighted = ribbon(bezier({{0, 0, 0}, {1, 0, 0}}, {1, 1.9}));
  expect_true_bound(even, weighted);
  expect_true_bound(weighted, even);
}

TEST(SurfaceTerms, EverySpanOfTheResult) {
  const Curve line = bezier({{0, 0, 0}, {1, 0, 0}});
  Curve::Data bent = refined(line, {0.3, 0.6}).data();
  bent.poles[2][1] = 0.1;
  expect_true_bound(ribbon(line), ribbon(Curve(bent)));
}

TEST(SurfaceTerms, TheRoundoffOfEitherSurface) {
  const Surface origin = ribbon(bezier({{}, {}}));
  for (int i = 1; i < 9; ++i) {
    const Surface ray = ribbon(bezier({{1, 1.0 * i, 0}, {}}));
    expect_true_bound(origin, ray);
    expect_true_bound(ray, origin);
  }
}

TEST(SurfaceTerms, TheRoundingOfAMappedParameter) {
  constexpr double kFar = 1e9;
  const ParameterMap map = shared(Substitution({Piece{{kFar, kFar + 1}, {0, 1}}}));
  const ParameterMap same = identities()[0];
  for (const double weight : {1.0, 1e3}) {
    const Curve line = bezier({{0, 0, 0}, {1, 0, 0}}, {1, weight});
    const Surface far = ribbon(with_knots_moved(line, kFar));
    expect_true_bound(ribbon(line), far, {map, same});
    expect_true_bound(transposed(ribbon(line)), transposed(far), {same, map});
  }
}

TEST(SurfaceTerms, TheRoundingOfAPointFarAway) {
  const Surface strip = ribbon(bezier({{1e9, 0, 0}, {1e9 + 1, 0, 0}}));
  const Surface cut = refined(strip, {0.3});
  EXPECT_LE(largest({0, 1}, 97, [&](double u) { return apart(strip.point(u, 0), cut.point(u, 0)); }),
            bound_deviation(strip, cut, identities(), 1));
}

TEST(SurfaceTerms, Underflow) {
  expect_true_bound(ribbon(bezier({{}, {}})), ribbon(bezier({{1e-200, 0, 0}, {1e-200, 0, 0}})));
}

TEST(SurfaceTerms, NothingAboveTheLimitOrNotANumberPasses) {
  const Surface strip = ribbon(bezier({{0, 0, 0}, {1, 0, 0}}));
  EXPECT_EQ(bound_deviation(strip, ribbon(bezier({{0, 0, 0}, {1, 1, 0}})), identities(), 0.9), kInfinity);
  const ParameterMap spoilt = shared(Substitution({Piece{{0, NAN}, {0, 1}}}));
  EXPECT_EQ(bound_deviation(strip, strip, {spoilt, identities()[1]}, 1e3), kInfinity);
}

TEST(SurfaceTerms, WeightsAndSizesAtTheLimitsGiveTrueBounds) {
  for (const double weight : {1e-29, 1e29}) {
    for (const double size : {1e-20, 1e25}) {
      const Surface tube = extruded(with_weights_times(arc(size, 0, 5), weight), {0, 0, size});
      const SurfaceResult result = heal(tube, {.tolerance = 1e-6 * size});
      EXPECT_EQ(result.status, Status::kImproved);
      EXPECT_EQ(false_claims(tube, result, 1e-10 * size), "");
    }
  }
}

}  // namespace
}  // namespace reparam::detail
