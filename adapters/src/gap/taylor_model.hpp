// Taylor models (Makino and Berz): a function of x in [-1, 1] as a polynomial, and a bound on how far it is
// from that polynomial anywhere. Arithmetic on models encloses the same arithmetic on the functions. What an
// operation truncates or rounds goes into the remainder, so a difference of two nearly equal functions
// cancels in the polynomial, and only the small remainders add up.
//
// An operation that cannot enclose its result, such as a division by a model that may be zero, gives an
// infinite or NaN remainder, and all later operations pass that on.
#pragma once

#include <array>
#include <span>

#include "reparam/curve.hpp"

namespace reparam::occt {

struct TaylorModel {
  /// Holds a span of the highest degree that a refit has, 9, without truncation. A product costs its square.
  static constexpr int kTerms = 10;
  using Coefficients = std::array<double, kTerms>;

  Coefficients terms = {};  ///< Of 1, x, x^2 and so on.
  double remainder = 0;

  static TaylorModel constant(double value) { return {{value}}; }
  /// The affine function that covers the range.
  static TaylorModel over(Interval range);

  /// The polynomial's value.
  [[nodiscard]] double at(double x) const;
  /// An upper bound on the function's absolute value.
  [[nodiscard]] double magnitude() const;
  /// The polynomial in the Bernstein basis on [-1, 1].
  [[nodiscard]] Coefficients bernstein() const;
  /// The remainder, with the roundoff of `bernstein` and of halving its result up to 64 times.
  [[nodiscard]] double hull_error() const;
  /// Bounds on the function, by the convex hull. NaN if there are none.
  [[nodiscard]] Interval range() const;
};

TaylorModel operator+(const TaylorModel& a, const TaylorModel& b);
TaylorModel operator-(const TaylorModel& a, const TaylorModel& b);
TaylorModel operator*(const TaylorModel& a, const TaylorModel& b);
TaylorModel operator/(const TaylorModel& a, const TaylorModel& b);
TaylorModel operator+(TaylorModel a, double shift);
/// Here and in `combination`, a factor may itself be the result of up to three roundings.
TaylorModel operator*(double factor, const TaylorModel& a);

/// The sum of factors[i] * models[i]. `magnitudes` are those of the models.
TaylorModel combination(const double* factors, std::span<const TaylorModel> models, const double* magnitudes);

TaylorModel sqrt(const TaylorModel& a);
TaylorModel exp(const TaylorModel& a);

struct CosSin {
  TaylorModel cos;
  TaylorModel sin;
};
CosSin cos_sin(const TaylorModel& angle);

/// A function into space.
using TaylorVector = std::array<TaylorModel, 3>;

TaylorVector operator+(const TaylorVector& a, const TaylorVector& b);
TaylorVector operator-(const TaylorVector& a, const TaylorVector& b);
TaylorVector operator+(const TaylorVector& a, const Point& shift);
TaylorVector operator*(const TaylorModel& factor, const TaylorVector& a);
TaylorVector operator*(const TaylorModel& factor, const Point& direction);
TaylorVector operator*(double factor, const TaylorVector& a);
TaylorVector operator/(const TaylorVector& a, const TaylorModel& divisor);
TaylorVector constant_vector(const Point& point);
TaylorModel dot(const TaylorVector& a, const TaylorVector& b);
TaylorVector cross(const TaylorVector& a, const TaylorVector& b);

}  // namespace reparam::occt
