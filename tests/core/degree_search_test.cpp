// The search for the degree of a smooth refit, which starts in the middle of the usual degrees.
#include "reparam/reparametrize.hpp"
#include "support/checks.hpp"

namespace reparam {
namespace {

/// An arch that is smooth throughout, and too tight for a single span of any degree.
Curve parabola() { return Curve({2, 2, {0, 0, 0, 1, 1, 1}, {{0, 0}, {30, 200}, {100, 0}}}); }

TEST(DegreeSearch, ASmoothCurveGetsTheHighestDegreeAtAFineTolerance) {
  std::size_t poles = SIZE_MAX;
  for (const int degree : {3, 5, 6, 9}) {
    const Result result = by_arc_length(parabola(), {.tolerance = 1e-8, .max_degree = degree});
    EXPECT_EQ(result.certificate.status, Status::kImproved);
    EXPECT_EQ(result.curve.degree(), degree);
    EXPECT_LT(result.curve.poles().size(), poles);
    poles = result.curve.poles().size();
  }
}

TEST(DegreeSearch, ABudgetThatOnlyTheHighestDegreeMeetsIsMet) {
  Options options = {.tolerance = 1e-8, .max_degree = 5, .max_pieces = 60};
  EXPECT_NE(by_arc_length(parabola(), options).certificate.status, Status::kImproved);
  options.max_degree = 9;
  EXPECT_EQ(by_arc_length(parabola(), options).certificate.status, Status::kImproved);
}

}  // namespace
}  // namespace reparam
