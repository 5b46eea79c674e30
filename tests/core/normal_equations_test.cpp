#include "algebra/normal_equations.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "support/oracle.hpp"

namespace reparam::detail {
namespace {

/// Uneven knots for so many poles, whose steps repeat after the distinct ones.
std::vector<double> knots_for(int degree, int poles, int distinct) {
  std::vector<double> knots = {0};
  for (int i = 0; i < poles + degree; ++i) knots.push_back(knots.back() + 1.5 + std::sin(i % distinct));
  return knots;
}

Vec some_pole(int i) { return {std::sin(3 * i + 1), std::cos(5 * i), std::sin(7 * i + 2), 0}; }

std::vector<double> samples_on(const std::vector<double>& knots, int degree, int count) {
  std::vector<double> samples;
  for (int i = 0; i <= count; ++i)
    samples.push_back(std::lerp(knots[degree], knots[knots.size() - 1 - degree], 1.0 * i / count));
  return samples;
}

TEST(Basis, GivesTheOraclesPointAndVelocityAtEveryDegree) {
  for (int degree = 1; degree <= Curve::kMaxDegree; ++degree) {
    Curve::Data data = {3, degree, knots_for(degree, degree + 1, 99)};
    std::vector<Vec> poles;
    for (int i = 0; i <= degree; ++i) data.poles.push_back(to_point(poles.emplace_back(some_pole(i))));
    const oracle::Spline curve((Curve(data)));
    const double t = std::lerp(data.knots[degree], data.knots[degree + 1], 0.3);
    std::vector<double> values(2 * poles.size());
    evaluate_basis<1>(degree, &data.knots[1], t, values.data());
    const Vec point = combination(std::span(values).first(poles.size()), poles.data());
    const Vec velocity = combination(std::span(values).last(poles.size()), poles.data());
    EXPECT_LE(oracle::distance({point.x, point.y, point.z}, curve.point(t)), 1e-14) << degree;
    EXPECT_LE(oracle::distance({velocity.x, velocity.y, velocity.z}, curve.velocity(t)), 1e-14) << degree;
  }
}

TEST(Basis, IsExactAtClampedEnds) {
  const SampledBasis basis(2, {0, 0, 0, 49, 49, 49}, std::vector{0.0, 49.0});  // 49 * (1.0 / 49) is not 1.
  EXPECT_EQ(basis.values, (std::vector<double>{1, 0, 0, 0, 0, 1}));
}

// The periods include those so short that one term acts on a pole twice.
TEST(NormalEquations, RecoverAPeriodicSpline) {
  constexpr int kDegree = 3;
  for (const int distinct : {1, 2, 3, 4, 7, 20}) {
    for (const std::size_t coupled : {1, 3}) {
      const std::vector<double> knots = knots_for(kDegree, distinct + kDegree, distinct);
      const SampledBasis basis(kDegree, knots, samples_on(knots, kDegree, 10 * distinct));
      std::vector<Vec> poles(basis.size());
      for (int i = 0; i < std::ssize(poles); ++i) poles[i] = some_pole(i % distinct);
      NormalEquations equations;
      equations.reset(basis.size(), distinct, basis.order, coupled);
      std::vector<Vec> side(basis.size());
      for (std::size_t i = 0; i < basis.samples(); ++i) {
        Vec pull = combination(basis.at(i), &poles[basis.first[i]]);
        if (coupled == 1) {
          equations.add(basis.first[i], basis.at(i), 2);
        } else {
          const Vec tangent = unit(some_pole(static_cast<int>(i)));
          const DirectedTerm term = {DirectedTerm::outer_product(tangent), 2, 0.9};
          SpanFactors factors = {};
          std::ranges::copy(basis.at(i), factors.begin());
          equations.add<false, 3>(basis.first[i], kDegree + 1, factors.data(), {&term, 1});
          pull -= (term.freedom * dot(pull, tangent)) * tangent;
        }
        distribute(basis.at(i), 2 * pull, &side[basis.first[i]]);
      }
      ASSERT_TRUE(equations.factor());
      equations.solve(side);
      for (std::size_t i = 0; i < poles.size(); ++i)
        EXPECT_LE(norm(side[i] - poles[i]), 1e-11) << distinct << " poles, " << coupled << " coupled";
    }
  }
}

TEST(NormalEquations, AreSingularUnlessAPoleWithoutTermsIsHeld) {
  const SampledBasis basis(1, {0, 0, 1, 2, 2}, std::vector{0.0, 1.0});
  NormalEquations equations;
  EXPECT_FALSE(equations.factor(basis, 3, false));
  ASSERT_TRUE(equations.factor(basis, 3, true));
  std::vector<Vec> poles(3, {1, 0, 0, 0});
  EXPECT_EQ(equations.fit(basis, std::vector<Vec>(2, {5, 0, 0, 0}), poles), 4);
  EXPECT_EQ((std::array{poles[0].x, poles[1].x, poles[2].x}), (std::array{1.0, 5.0, 1.0}));
}

}  // namespace
}  // namespace reparam::detail
