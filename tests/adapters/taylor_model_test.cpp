// Each operation on Taylor models encloses the same operation in long double, on every function that its
// operands enclose.
#include "gap/taylor_model.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <random>

#include "gap/spline_model.hpp"
#include "support/oracle.hpp"

namespace reparam::occt {
namespace {

using Real = long double;

Real value_of(const TaylorModel& model, Real x) {
  Real value = 0;
  for (int i = TaylorModel::kTerms - 1; i >= 0; --i) value = value * x + model.terms[i];
  return value;
}

/// A constant or a polynomial, exact or not, so that each kind of error is the largest in some of them.
TaylorModel random_model(std::mt19937& engine) {
  const auto uniform = [&] { return std::ldexp(engine(), -31) - 1 + std::ldexp(engine(), -63); };
  const double decay = std::array{0.0, 0.01, 0.3}[engine() % 3];
  TaylorModel model = TaylorModel::constant(2 + uniform());
  for (int i = 1; i < TaylorModel::kTerms; ++i) model.terms[i] = uniform() * std::pow(decay, i);
  model.remainder = engine() % 2 == 0 ? 0 : 0.1 * std::abs(uniform());
  return model;
}

using OnModels = std::function<TaylorModel(const TaylorModel&, const TaylorModel&)>;

void expect_encloses(const char* name, const OnModels& on_models,
                     const std::function<Real(Real, Real)>& on_reals) {
  std::mt19937 engine(1);
  for (int trial = 0; trial < 400; ++trial) {
    const TaylorModel a = random_model(engine);
    const TaylorModel b = random_model(engine);
    const TaylorModel result = on_models(a, b);
    ASSERT_LT(result.remainder, 10) << name;
    for (const Real x : {-1.0, -0.4, 0.0, 0.7, 1.0}) {
      for (const int signs : {0, 1, 2, 3}) {
        const Real truth = on_reals(value_of(a, x) + (signs % 2 == 0 ? a.remainder : -a.remainder),
                                    value_of(b, x) + (signs / 2 == 0 ? b.remainder : -b.remainder));
        ASSERT_LE(std::abs(truth - value_of(result, x)), result.remainder) << name << ", trial " << trial;
        ASSERT_LE(std::abs(truth), result.magnitude()) << name;
        ASSERT_TRUE(result.range().lower <= truth && truth <= result.range().upper) << name;
      }
    }
  }
}

TEST(TaylorModel, EnclosesArithmetic) {
  expect_encloses("sum", std::plus(), std::plus());
  expect_encloses("difference", std::minus(), std::minus());
  expect_encloses("product", std::multiplies(), std::multiplies());
  expect_encloses("quotient", std::divides(), std::divides());
  expect_encloses(
      "shift", [](auto a, auto) { return a + 0.1; }, [](Real a, Real) { return a + 0.1; });
  expect_encloses(
      "multiple", [](auto a, auto) { return (1.0 / 3) * a; }, [](Real a, Real) { return a / 3; });
  expect_encloses(
      "combination",
      [](auto a, auto b) {
        return combination(std::array{0.3, -0.7}.data(), std::array{a, b},
                           std::array{a.magnitude(), b.magnitude()}.data());
      },
      [](Real a, Real b) { return 0.3 * a - 0.7 * b; });
}

TEST(TaylorModel, EnclosesElementaryFunctions) {
  expect_encloses(
      "sqrt", [](auto a, auto) { return sqrt(a); }, [](Real a, Real) { return std::sqrt(a); });
  expect_encloses(
      "exp", [](auto a, auto) { return exp(a); }, [](Real a, Real) { return std::exp(a); });
  expect_encloses(
      "cos", [](auto a, auto) { return cos_sin(a).cos; }, [](Real a, Real) { return std::cos(a); });
  expect_encloses(
      "sin", [](auto a, auto) { return cos_sin(a).sin; }, [](Real a, Real) { return std::sin(a); });
}

TEST(TaylorModel, HasNoEnclosureOfAQuotientWithAPole) {
  const TaylorModel through_zero = TaylorModel::over({-1, 2});
  EXPECT_FALSE(std::isfinite((TaylorModel::constant(1) / through_zero).hull_error()));
  EXPECT_FALSE(std::isfinite((TaylorModel::constant(0) * sqrt(through_zero + -1.0)).hull_error()));
}

// With poles that alternate, the terms of a high degree cancel, and only their roundoff remains.
TEST(SplineModel, EnclosesAWigglyCurveAndItsVelocity) {
  for (const int degree : {3, 12, 25}) {
    Curve::Data data = {.dimension = 2, .degree = degree, .knots = std::vector<double>(degree + 1, 0.1)};
    data.knots.resize(2 * data.knots.size(), 0.8);
    for (int i = 0; i <= degree; ++i) data.poles.push_back({i % 2 == 0 ? 0.7 : -0.9, std::sin(i * i), 0});
    const Curve curve(std::move(data));
    const oracle::Spline truth(curve);
    SplineModel model(curve);
    for (const double width : {0.0, 0.01, 0.3}) {
      for (double start = 0.1; start + width < 0.8; start += 0.013) {
        const TaylorModel t = TaylorModel::over({start, start + width});
        const CurveJet jet = model.curve_jet({t, model.knots(0).span_at(start)}, 1);
        for (const Real x : {-1.0, 0.3, 1.0}) {
          for (int axis = 0; axis < 2; ++axis) {
            ASSERT_LE(std::abs(truth.point(value_of(t, x))[axis] - value_of(jet[0][axis], x)),
                      jet[0][axis].remainder);
            ASSERT_LE(std::abs(truth.velocity(value_of(t, x))[axis] - value_of(jet[1][axis], x)),
                      jet[1][axis].remainder);
          }
        }
      }
    }
  }
}

}  // namespace
}  // namespace reparam::occt
