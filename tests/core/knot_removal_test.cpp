#include "reparam/reparametrize.hpp"
#include "support/checks.hpp"

namespace reparam {
namespace {

using namespace support;

std::vector<double> spread(Interval range, int count) {
  std::vector<double> places;
  places.reserve(count);
  for (int i = 0; i < count; ++i) places.push_back(range.lower + range.width() * (i + 0.37) / count);
  return places;
}

TEST(KnotRemoval, UndoesInsertionAlsoOnRationalCurves) {
  for (const char* name : {"loop", "circle", "corner", "wild_weights", "degree_14"}) {
    const Curve curve = hard_curve(name);
    const Curve bloated = refined(curve, spread(curve.domain(), 23));
    const Result result = remove_knots(bloated, {.tolerance = 1e-6});
    EXPECT_LE(result.curve.poles().size(), curve.poles().size()) << name;
    EXPECT_EQ(false_claims(bloated, result, 1e-6), "") << name;
  }
}

TEST(KnotRemoval, BoundsTheAccumulatedErrorAndKeepsTheParameter) {
  const Curve dense = by_arc_length(hard_curve("wild_weights"), {.method = Method::kMoebiusC1}).curve;
  std::size_t poles = dense.poles().size();
  for (const double tolerance : {1e-4, 1e-2, 1.0}) {
    const Result result = remove_knots(dense, {.tolerance = tolerance});
    EXPECT_LT(result.curve.poles().size(), poles);
    EXPECT_EQ(false_claims(dense, result, tolerance), "");
    EXPECT_EQ(result.certificate.map.forward(1.5), 1.5);
    EXPECT_LT(oracle::angle(oracle::Spline(dense).velocity(0), oracle::Spline(result.curve).velocity(0)),
              1e-9);
    poles = result.curve.poles().size();
  }
}

TEST(KnotRemoval, KeepsCornersAndPeriodicity) {
  EXPECT_EQ(remove_knots(hard_curve("polyline"), {.tolerance = 50}).certificate.status, Status::kUnchanged);
  const Curve ring = by_arc_length(hard_curve("unclamped_ring"), {.tolerance = 1e-6}).curve;
  const Result result = remove_knots(ring, {.tolerance = 1e-2});
  EXPECT_TRUE(result.curve.periodic());
  EXPECT_LT(result.curve.distinct_poles(), ring.distinct_poles());
  EXPECT_EQ(false_claims(ring, result, 1e-2), "");
}

}  // namespace
}  // namespace reparam
