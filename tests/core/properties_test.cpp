// Random rational curves against the oracle. RapidCheck draws the seeds, from a fixed one of its own.
#include "support/properties.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "reparam/reparametrize.hpp"
#include "support/cases.hpp"
#include "support/promises.hpp"

namespace reparam {
namespace {

void for_seeds(int count, const std::function<std::string(std::uint64_t)>& property) {
  constexpr std::uint64_t kSeed = 20261218;
  const rc::Gen<std::vector<std::uint64_t>> seeds =
      rc::gen::container<std::vector<std::uint64_t>>(count, rc::gen::arbitrary<std::uint64_t>());
  for (const std::uint64_t seed : seeds(rc::Random(kSeed)).value())
    EXPECT_EQ(property(seed), "") << "seed " << seed;
}

TEST(Properties, ASecondPassKeepsACornerBesideAVeryShortSpan) {
  for (const std::uint64_t seed : {15134, 23903, 28296, 32078}) {
    bool missed = false;
    EXPECT_EQ(support::clean_property(seed, reparam::Method::kSmooth, missed), "") << seed;
  }
}

TEST(Properties, ACornerAtTheLimitOfResolutionIsSettledInOnePass) {
  bool missed = false;
  EXPECT_EQ(support::clean_property(541987, reparam::Method::kSmooth, missed), "");
  for (const std::uint64_t seed : {14801, 344697, 562369, 741873}) {
    EXPECT_EQ(support::extreme_weights_property(seed, reparam::Method::kSmooth, missed), "") << seed;
  }
}

TEST(Properties, TheOracleIsNotMisledByEstimatesThatAgreeByChance) {
  bool missed = false;
  EXPECT_EQ(support::retime_property(707010, Method::kSmooth, missed), "");
}

TEST(Properties, SmoothHasNoFalseBoundAndSeldomMisses) {
  int misses = 0;
  for_seeds(300, [&](std::uint64_t seed) {
    bool missed = false;
    std::string faults = support::clean_property(seed, Method::kSmooth, missed);
    misses += missed ? 1 : 0;
    return faults;
  });
  EXPECT_LE(misses, 2);
}

TEST(Properties, NoOtherMethodHasAFalseBound) {
  for (const Method method : {Method::kHermite, Method::kSchoenberg, Method::kQuasi, Method::kQuadratic,
                              Method::kLinear, Method::kMoebiusC0, Method::kMoebiusC1, Method::kMoebiusL2}) {
    bool missed = false;
    for_seeds(method == Method::kLinear || method == Method::kSchoenberg ? 8 : 25,
              [&](std::uint64_t seed) { return support::clean_property(seed, method, missed); });
  }
}

TEST(Properties, ExtremeWeightsGiveNoFalseBound) {
  bool missed = false;
  for (const Method method : {Method::kSmooth, Method::kMoebiusC1})
    for_seeds(30,
              [&](std::uint64_t seed) { return support::extreme_weights_property(seed, method, missed); });
}

TEST(Properties, RetimingHasNoFalseBound) {
  bool missed = false;
  for (const Method method : {Method::kSmooth, Method::kMoebiusC1})
    for_seeds(40, [&](std::uint64_t seed) { return support::retime_property(seed, method, missed); });
}

TEST(Properties, KnotRemovalHasNoFalseBound) { for_seeds(200, support::knot_removal_property); }

TEST(Properties, DistanceIsNeverWrong) { for_seeds(60, support::distance_property); }

TEST(Properties, TheOracleRefutesEachKindOfFalseClaim) {
  const Curve curve = support::hard_curve("loop");
  const auto spoilt = [&](const std::function<void(Certificate&)>& spoil) {
    Result result = by_arc_length(curve);
    spoil(result.certificate);
    return support::false_claims(curve, result, 1e-4);
  };
  EXPECT_NE(spoilt([](Certificate& c) { c.deviation *= 0.7; }), "");
  EXPECT_NE(spoilt([](Certificate& c) { c.speed.upper -= 1e-3; }), "");
  EXPECT_NE(spoilt([](Certificate& c) { c.speed.lower += 1e-3; }), "");
  EXPECT_NE(spoilt([](Certificate& c) { c.length.value *= 1 + 1e-9; }), "");
}

}  // namespace
}  // namespace reparam
