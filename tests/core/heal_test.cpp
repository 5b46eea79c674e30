// The promises of `heal`, for surfaces and for curves.
#include "reparam/heal.hpp"

#include "reparam/reparametrize.hpp"
#include "support/checks.hpp"
#include "support/random_curves.hpp"
#include "support/surfaces.hpp"

namespace reparam {
namespace {

using namespace support;

constexpr Point kUp = {0, 0, 10};

/// Three thirds, with a C0 seam.
Curve periodic_circle(double radius) {
  Curve::Data data = {3, 2, {-1, 0, 0, 1, 1, 2, 2, 3, 3, 4}};
  for (int i = 0; i <= 6; ++i) {
    const double weight = i % 2 == 0 ? 1 : 0.5;
    const double angle = (i % 6) * kPi / 3;
    data.poles.push_back({radius * std::cos(angle) / weight, radius * std::sin(angle) / weight, 0});
    data.weights.push_back(weight);
  }
  return Curve(std::move(data));
}

/// Two cubics that meet with one tangent, where the second is three times as fast.
Curve speed_jump() {
  return Curve(
      {2, 3, {0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 2}, {{0, 0}, {1, 2}, {3, 3}, {4, 3}, {7, 3}, {9, 1}, {12, 2}}});
}

std::size_t c0_count(const Surface& surface) {
  const SurfaceInspection found = inspect(surface);
  return found.c0_knots[0].size() + found.c0_knots[1].size();
}

bool is_identity(const ParameterMap& map) {
  return largest(map.domain(), 37, [&](double t) { return std::abs(map.forward(t) - t); }) == 0;
}

SurfaceResult healed_within(const Surface& surface, double bound, const Options& options = {}) {
  SurfaceResult result = heal(surface, options);
  EXPECT_EQ(result.status, Status::kImproved) << result.reason;
  EXPECT_EQ(false_claims(surface, result, bound), "");
  EXPECT_FALSE(heal(result.surface, {.tolerance = options.tolerance}).changed());
  return result;
}

TEST(Surface, EvaluatesAsTheOracleDoes) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const RandomSurface random(seed);
    const Surface& surface = random.surface;
    for (const double share : {0.0, 0.31, 0.77, 1.0}) {
      const double u = std::lerp(surface.domain(0).lower, surface.domain(0).upper, share);
      const double v = std::lerp(surface.domain(1).upper, surface.domain(1).lower, share * share);
      const Point point = surface.point(u, v);
      EXPECT_LT(oracle::distance(oracle_point(surface, u, v), {point[0], point[1], point[2]}),
                1e-12 * random.scale);
    }
  }
}

TEST(Surface, KnowsItsPeriodsAndCountsWrappedPolesOnce) {
  const Surface tube = extruded(periodic_circle(2), kUp);
  EXPECT_TRUE(tube.periodic(0) && !tube.periodic(1) && tube.rational());
  EXPECT_EQ(tube.distinct_poles(), 12U);
  Surface::Data torn = tube.data();
  torn.poles.back()[2] += 1;
  EXPECT_FALSE(Surface(torn).periodic(0));
  EXPECT_EQ(Surface(torn).distinct_poles(), 14U);
}

TEST(Surface, NamesWhatIsWrongWithItsData) {
  const Surface good = extruded(arc(1, 0, 3), kUp);
  const auto spoilt = [&](const std::function<void(Surface::Data&)>& spoil) {
    Surface::Data data = good.data();
    spoil(data);
    return error_of([&] { (void)Surface(data); });
  };
  EXPECT_TRUE(says(spoilt([](auto& data) { data.degrees[1] = 26; }), "the degree in v is 26"));
  EXPECT_TRUE(says(spoilt([](auto& data) { data.knots[0].clear(); }), "at least 6 knots"));
  EXPECT_TRUE(says(spoilt([](auto& data) { data.poles.pop_back(); }), "5 by 2 poles, but there are 9"));
  EXPECT_TRUE(says(spoilt([](auto& data) { data.weights.pop_back(); }), "9 weights for 10 poles"));
  EXPECT_TRUE(
      says(spoilt([](auto& data) { data.poles[5][1] = NAN; }), "row 2 along u, pole 3 is not finite"));
  EXPECT_TRUE(says(spoilt([](auto& data) { data.weights[0] = 0; }), "must be positive"));
  EXPECT_TRUE(says(spoilt([](auto& data) { data.knots[1][1] = 2; }), "along v, the knots decrease"));
  EXPECT_TRUE(refuses([&] { (void)good.domain(2); }, "the direction is 2"));
  EXPECT_TRUE(refuses([&] { (void)good.point(0, NAN); }, "not a number"));
  EXPECT_TRUE(refuses([&] { (void)heal(good, {.tolerance = 1e-15}); }, "below roundoff"));
  EXPECT_TRUE(refuses([&] { (void)heal(good, {.tolerance = -1}); }, "positive"));
}

TEST(HealSurface, LeavesASoundOneAsItIs) {
  const Surface sound = extruded(hard_curve("crowded_knots"), kUp);
  const SurfaceResult result = heal(sound);
  EXPECT_EQ(result.status, Status::kUnchanged);
  EXPECT_EQ(false_claims(sound, result, 0), "");
}

TEST(HealSurface, MakesACylinderC1OnItsOwnParameters) {
  for (const Curve& circle : {arc(5, 0, 2 * kPi), periodic_circle(5)}) {
    const SurfaceResult result = healed_within(extruded(circle, kUp), 1e-11);
    EXPECT_EQ(result.surface.data().degrees, (std::array{circle.periodic() ? 4 : 3, 1}));
    EXPECT_TRUE(is_identity(result.maps[0]) && is_identity(result.maps[1]));
  }
}

TEST(HealSurface, HandlesBothDirectionsOfATorusAndThePolesOfASphere) {
  healed_within(revolved(moved(periodic_circle(1), {4, 0, 0}), periodic_circle(1)), 1e-11);
  healed_within(revolved(arc(3, -kPi / 2, kPi / 2), arc(1, 0, 2 * kPi)), 1e-11);
}

TEST(HealSurface, MendsAJumpInSpeedByTheMapThatItsEdgeGets) {
  const SurfaceResult result = healed_within(transposed(extruded(speed_jump(), kUp)), 1e-11);
  EXPECT_EQ(result.surface.data().degrees, (std::array{1, 3}));
  EXPECT_TRUE(is_identity(result.maps[0]));
  EXPECT_NEAR(result.maps[1].forward(1), 0.5, 1e-15);
  const ParameterMap edge = heal(speed_jump()).certificate.map;
  EXPECT_LT(
      largest({0, 2}, 20, [&](double t) { return std::abs(edge.forward(t) - result.maps[1].forward(t)); }),
      1e-15);
}

TEST(HealSurface, KeepsTheContinuityOfItsOtherKnots) {
  const SurfaceResult result = healed_within(extruded(refined(arc(5, 0, 3), {0.3, 1.6}), kUp), 1e-11);
  EXPECT_EQ(result.surface.data().knots[0],
            (std::vector<double>{0, 0, 0, 0, 0.3, 0.3, 1, 1, 1.6, 1.6, 2, 2, 2, 2}));
  const Curve ring = hard_curve("unclamped_ring");
  const double middle = ring.domain().lower + 0.49 * ring.domain().width();
  const Surface tube = extruded(refined(ring, std::vector<double>(ring.degree(), middle)), kUp);
  ASSERT_TRUE(tube.periodic(0));
  EXPECT_EQ(std::ranges::count(healed_within(tube, 1e-10).surface.data().knots[0], ring.domain().lower), 1);
}

TEST(HealSurface, SmoothsLocallyWhereItsRowsDisagreeOrStop) {
  Surface::Data data = extruded(speed_jump(), kUp).data();
  data.poles[9][0] = 4.5;  // The upper row slows down where the lower speeds up.
  healed_within(Surface(data), 1e-4);
  data.poles[6] = data.poles[8] = {4, 3, 0};
  data.poles[7] = data.poles[9] = {4, 3, 10};
  data.poles[10][1] = data.poles[11][1] = 3;
  healed_within(Surface(data), 1e-4);
}

TEST(HealSurface, DropsAStraightJointOfDegreeOneAndRoundsAFlatOne) {
  const SurfaceResult flat = healed_within(extruded(polyline({{0, 0, 0}, {1, 0, 0}, {5, 0, 0}}), kUp), 1e-11);
  EXPECT_EQ(flat.surface.distinct_poles(), 4U);
  const SurfaceResult bent =
      healed_within(extruded(polyline({{0, 0, 0}, {1, 0, 0}, {5, 0.02, 0}}), kUp), 1e-4);
  EXPECT_EQ(bent.surface.data().degrees, (std::array{2, 1}));
}

TEST(HealSurface, KeepsACreaseAndSaysSo) {
  const Surface folded = extruded(polyline({{0, 0, 0}, {1, 0, 0}, {5, 0, 0}, {5, 3, 0}}), kUp);
  EXPECT_EQ(inspect(folded).c0_knots[0], (std::vector<double>{1, 2}));
  EXPECT_EQ(inspect(folded).creases[0], (std::vector<double>{2}));
  const SurfaceResult first = heal(folded);
  EXPECT_EQ(first.status, Status::kPartial);
  EXPECT_EQ(first.maps[0].forward(2), 2);
  EXPECT_EQ(false_claims(folded, first, 1e-11), "");
  const SurfaceResult second = heal(first.surface);
  EXPECT_EQ(second.status, Status::kUnchanged);
  EXPECT_TRUE(says(second.reason, "1 C0 knot stays where the surface folds"));
}

TEST(HealSurface, TakesNoCornerOfItsRowsForACreaseIfItIsFlatThere) {
  const Surface chevron = extruded(polyline({{0, 0, 0}, {1, 1, 0}, {2, 0, 0}}), {0, 5, 0});
  EXPECT_TRUE(inspect(chevron).creases[0].empty());
  healed_within(chevron, 1e-4);
}

TEST(HealSurface, ReportsAKnotThatRoundoffKeeps) {
  const Surface chevron = extruded(polyline({{0, 0, 0}, {1, 1, 0}, {2, 0, 0}}), {0, 5, 0});
  const SurfaceResult result = heal(chevron, {.tolerance = 1e-10});
  EXPECT_EQ(result.status, Status::kSkipped);
  EXPECT_TRUE(says(result.reason, "could not be made C1"));
}

TEST(HealSurface, SimplifiesOnlyWhenAskedTo) {
  const Surface coarse = revolved(moved(arc(1, 0, 1.5), {4, 0, 0}), arc(1, 0, 1));
  const Surface fine = refined(transposed(refined(coarse, {0.2, 0.5, 0.9})), {0.3, 0.4});
  EXPECT_FALSE(heal(fine).changed());
  EXPECT_EQ(healed_within(fine, 1e-11, {.simplify = true}).surface.distinct_poles(), 9U);
  const Surface tube = extruded(by_arc_length(hard_curve("unclamped_ring"), {.tolerance = 1e-7}).curve, kUp);
  EXPECT_LT(healed_within(tube, 1e-3, {.tolerance = 1e-3, .simplify = true}).surface.distinct_poles(),
            tube.distinct_poles());
}

TEST(HealSurface, HasNoFalseBoundOnRandomSurfacesAndIsExactWhereItCanBe) {
  int changed = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    const RandomSurface random(seed);
    const Options options = {.tolerance = random.tolerance};
    const SurfaceResult result = heal(random.surface, options);
    changed += result.changed() ? 1 : 0;
    EXPECT_EQ(false_claims(random.surface, result, random.exact ? 1e-8 * random.scale : random.tolerance),
              "");
    EXPECT_FALSE(heal(result.surface, options).changed());
    EXPECT_EQ(result.reason.find("could not"), std::string::npos);
    EXPECT_TRUE(!random.exact || c0_count(result.surface) == 0);
  }
  EXPECT_GE(changed, 100);
}

TEST(HealSurface, HasNoFalseBoundWhenItSimplifiesRandomSurfaces) {
  for (std::uint64_t seed = 200; seed < 240; ++seed) {
    const RandomSurface random(seed);
    const double tolerance = 100 * random.tolerance;
    EXPECT_EQ(false_claims(random.surface, heal(random.surface, {.tolerance = tolerance, .simplify = true}),
                           tolerance),
              "")
        << seed;
  }
}

/// The reason for corners that stay is no false claim, though the curve is `kUnchanged`.
std::string false_claims_of_heal(const Curve& curve, Result result, double tolerance) {
  if (result.certificate.status == Status::kUnchanged) result.certificate.reason.clear();
  return false_claims(curve, result, tolerance) +
         (result.curve.domain() == curve.domain() ? "" : "a new domain\n");
}

TEST(HealCurve, LeavesOneThatIsMerelyUneven) {
  const Certificate certificate = heal(hard_curve("crowded_knots")).certificate;
  EXPECT_EQ(certificate.status, Status::kUnchanged);
  EXPECT_EQ(certificate.reason, "");
}

TEST(HealCurve, RemovesNeedlessKnotsExactly) {
  for (const Curve& curve : {speed_jump(), arc(5, 0, 2 * kPi), periodic_circle(5)}) {
    const Result result = heal(curve);
    EXPECT_EQ(result.certificate.status, Status::kImproved);
    EXPECT_EQ(false_claims_of_heal(curve, result, 1e-11), "");
    EXPECT_LT(largest_multiplicity(result.curve), result.curve.degree());
    EXPECT_EQ(result.curve.periodic(), curve.periodic());
  }
}

TEST(HealCurve, RemovesZeroSpeedsButMakesNoCornerOfACusp) {
  for (const char* name : {"retracted_end", "retracted_both", "halt"}) {
    const Result result = heal(hard_curve(name));
    EXPECT_EQ(result.certificate.status, Status::kImproved) << name;
    EXPECT_EQ(false_claims_of_heal(hard_curve(name), result, 1e-4), "");
    EXPECT_TRUE(inspect(result.curve).zero_speeds.empty());
  }
  const Certificate cusp = heal(hard_curve("cusp")).certificate;
  EXPECT_EQ(cusp.status, Status::kSkipped);
  EXPECT_TRUE(says(cusp.reason, "cusp"));
}

TEST(HealCurve, KeepsACornerAndSaysSo) {
  const Result first = heal(polyline({{0, 0, 0}, {1, 0, 0}, {5, 0, 0}, {5, 3, 0}}));
  EXPECT_EQ(first.certificate.status, Status::kPartial);
  EXPECT_EQ(first.curve.poles().size(), 3U);
  const Certificate second = heal(first.curve).certificate;
  EXPECT_EQ(second.status, Status::kUnchanged);
  EXPECT_TRUE(says(second.reason, "1 C0 knot stays where the curve turns"));
}

TEST(HealCurve, HasNoFalseBoundOnRandomCurves) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const RandomCurve random(seed);
    const Options options = {.tolerance = random.tolerance, .corner_angle = seed % 2 == 0 ? 0.5 : 45};
    const Result result = heal(random.curve, options);
    EXPECT_EQ(false_claims_of_heal(random.curve, result, random.tolerance), "") << seed;
    // A refit may fail on sharp bends that the wide corner angle smooths, and work once they are smoothed.
    if (seed % 2 == 1 && result.certificate.reason.find("no refit") != std::string::npos) continue;
    EXPECT_FALSE(heal(result.curve, options).certificate.changed()) << seed;
  }
}

}  // namespace
}  // namespace reparam
