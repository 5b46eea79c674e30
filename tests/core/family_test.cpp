// Curves with one knot vector and one map, such as the rows of a surface.
#include "operations/families.hpp"
#include "reparam/reparametrize.hpp"
#include "support/checks.hpp"
#include "support/random_curves.hpp"

namespace reparam::detail {
namespace {

using namespace support;

/// The curve, a bent copy, a scalar function and a point: all on its knots, and periodic if it is.
std::vector<Curve> rows_like(const Curve& curve, double scale = 10) {
  std::vector<Curve::Data> rows(3, curve.data());
  rows[0].dimension = 3;
  rows[1].dimension = 1;
  rows[1].weights.clear();
  for (std::size_t i = 0; i < curve.poles().size(); ++i) {
    const Point& pole = curve.poles()[i];
    const double wave = scale * std::sin((pole[0] - 2 * pole[1]) / scale);
    rows[0].poles[i] = {pole[1], 0.5 * pole[0], wave};
    rows[1].poles[i] = {pole[0] + wave, 0, 0};
    rows[2].poles[i] = curve.poles().front();
  }
  return {curve, Curve(rows[0]), Curve(rows[1]), Curve(rows[2])};
}

void expect_family(const std::vector<Curve>& rows, const std::vector<Result>& results, double tolerance) {
  ASSERT_EQ(results.size(), rows.size());
  const Result& first = results.front();
  for (std::size_t k = 0; k < rows.size(); ++k) {
    SCOPED_TRACE(k);
    EXPECT_EQ(results[k].certificate.status, first.certificate.status);
    EXPECT_EQ(results[k].curve.degree(), first.curve.degree());
    EXPECT_EQ(results[k].curve.knots(), first.curve.knots());
    Result under_one_map = results[k];
    under_one_map.certificate.map = first.certificate.map;
    EXPECT_EQ(false_claims(rows[k], under_one_map, tolerance), "");
  }
}

TEST(Family, FollowsOneMapOnOneKnotVector) {
  for (const char* name : {"crowded_knots", "corner", "circle"}) {
    for (const Method method : {Method::kSmooth, Method::kMoebiusC1, Method::kQuadratic}) {
      SCOPED_TRACE(name);
      const std::vector<Curve> rows = rows_like(hard_curve(name));
      const Options options = {.tolerance = 1e-3, .method = method};
      const ParameterMap map = by_arc_length(rows.front(), options).certificate.map;
      const std::vector<Result> results = follow(rows, map, options, Seam::kClamped);
      expect_family(rows, results, is_exact(method) ? 1e-8 : 1e-3);
      EXPECT_EQ(results.front().certificate.status, Status::kImproved);
      const double t = std::lerp(map.domain().lower, map.domain().upper, 0.37);
      EXPECT_NEAR(results.back().certificate.map.forward(t), map.forward(t), 1e-12 * map.range().width());
    }
  }
}

TEST(Family, FollowsAChainOfMaps) {
  const std::vector<Curve> rows = rows_like(hard_curve("loop"));
  const ParameterMap map = retime(rows.front(), Law::constant_acceleration(1, 1, 2)).result.certificate.map;
  const std::vector<Result> results = follow(rows, map, {.tolerance = 1e-3}, Seam::kClamped);
  expect_family(rows, results, 1e-3);
  EXPECT_TRUE(results.front().certificate.changed());
}

TEST(Family, KeepsACornerThatOnlyOneRowHas) {
  const std::vector<Curve> rows = {polyline({{0, 0, 0}, {1, 0, 0}, {2, 0, 0}}),
                                   polyline({{0, 1, 0}, {1, 2, 0}, {2, 1, 0}})};
  const ParameterMap map = retime(rows.front(), {scalar({0, 0.6, 2})}).result.certificate.map;
  const std::vector<Result> results = follow(rows, map, {}, Seam::kClamped);
  expect_family(rows, results, 1e-4);
  EXPECT_EQ(inspect(results[1].curve).corners.size(), 1U);
}

TEST(Family, StaysPeriodicWithASmoothSeam) {
  const std::vector<Curve> rows = rows_like(hard_curve("unclamped_ring"));
  for (const int continuity : {1, 2, 3}) {
    const Options options = {.tolerance = 1e-3, .continuity = continuity};
    const ParameterMap map = by_arc_length(rows.front(), options).certificate.map;
    const std::vector<Result> results = follow(rows, map, options, Seam::kPeriodic);
    expect_family(rows, results, 1e-3);
    for (const Result& result : results) {
      EXPECT_EQ(result.certificate.status, Status::kImproved);
      EXPECT_TRUE(result.curve.periodic());
      EXPECT_EQ(result.curve.degree() - std::ranges::count(result.curve.knots(), 0.0), continuity);
    }
  }
  const Options exact = {.method = Method::kMoebiusC1};
  const std::vector<Result> composed =
      follow(rows, by_arc_length(rows.front(), exact).certificate.map, exact, Seam::kPeriodic);
  expect_family(rows, composed, 1e-8);
  for (const Result& result : composed) EXPECT_TRUE(result.curve.periodic());
}

TEST(Family, StaysPeriodicWhereTheMapMakesTheSpeedJumpAtTheSeam) {
  const std::vector<Curve> rows = rows_like(hard_curve("unclamped_ring"));
  const ParameterMap map =
      retime(rows.front(), {.function = scalar({0, 0.2, 1}), .stretch = true}).result.certificate.map;
  const std::vector<Result> results = follow(rows, map, {.tolerance = 1e-3}, Seam::kPeriodic);
  expect_family(rows, results, 1e-3);
  const Curve& ring = results.front().curve;
  EXPECT_TRUE(ring.periodic());
  EXPECT_EQ(std::ranges::count(ring.knots(), 0.0), ring.degree());
}

TEST(Family, LosesAKnotOnlyIfEveryRowCanDoWithoutIt) {
  const std::vector<double> added = {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9};
  const Curve plain = bezier({{0, 0, 0}, {1, 3, 0}, {4, -2, 0}, {6, 1, 0}});
  Curve::Data dented = refined(plain, {0.5}).data();
  dented.poles[2][1] += 1;
  std::vector<double> others = added;
  std::erase(others, 0.5);
  const std::vector<Curve> rows = {refined(plain, added), refined(Curve(dented), others),
                                   refined(bezier(plain.poles(), {1, 3, 0.5, 2}), added)};
  const std::vector<Result> results = remove_knots(rows, {.tolerance = 1e-6});
  expect_family(rows, results, 1e-6);
  EXPECT_EQ(results.front().curve.knots(), dented.knots);
  EXPECT_EQ(reparam::remove_knots(rows.front(), {.tolerance = 1e-6}).curve.knots(), plain.knots());
}

TEST(Family, StaysPeriodicWhenItLosesKnots) {
  const std::vector<Curve> rows =
      rows_like(by_arc_length(hard_curve("unclamped_ring"), {.tolerance = 1e-6}).curve);
  const std::vector<Result> results = remove_knots(rows, {.tolerance = 1e-2});
  expect_family(rows, results, 1e-2);
  for (const Result& result : results) EXPECT_TRUE(result.curve.periodic());
  EXPECT_LT(results.front().curve.distinct_poles(), rows.front().distinct_poles());
}

TEST(Family, HasNoFalseBoundOnRandomRows) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    const RandomCurve random(seed);
    const std::vector<Curve> rows = rows_like(random.curve, random.scale);
    const Options options = {.tolerance = 1e-3 * random.scale,
                             .method = seed % 2 == 0 ? Method::kSmooth : Method::kMoebiusC1};
    expect_family(rows, remove_knots(rows, options), options.tolerance);
    const ParameterMap map = by_arc_length(rows.front(), options).certificate.map;
    expect_family(rows, follow(rows, map, options, Seam::kPeriodic), options.tolerance);
  }
}

TEST(Family, RefusesRowsWithOtherKnots) {
  const Curve curve = hard_curve("loop");
  EXPECT_TRUE(refuses(
      [&] {
        remove_knots(std::vector{curve, refined(curve, {0.5})}, {});
      },
      "curve 2 of the family"));
  EXPECT_TRUE(refuses([] { follow({}, {{0, 1}, {0, 1}}, {}, Seam::kClamped); }, "at least one"));
}

}  // namespace
}  // namespace reparam::detail
