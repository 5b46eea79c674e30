// Polynomials on [0, 1] in the Bernstein basis B_i(u) = C(n, i) u^i (1 - u)^(n - i), with scalar or vector
// coefficients. A polynomial lies in the convex hull of its coefficients, which is what every proof rests on.
//
// Subdivision, products and composition only form sums with non-negative factors, so each adds a few units of
// roundoff relative to the largest coefficient (Farouki and Rajan 1988).
#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <initializer_list>
#include <span>
#include <utility>

#include "algebra/vec.hpp"

namespace reparam::detail {

/// Room for a curve of the highest degree under a quintic map, times the denominator of another.
inline constexpr int kMaxOrder = 6 * Curve::kMaxDegree + 2;

using BinomialTable = std::array<double, kMaxOrder*(kMaxOrder + 1) / 2>;
extern const BinomialTable kBinomials;

/// C(n, 0) to C(n, n).
inline const double* binomials(int n) { return &kBinomials[n * (n + 1) / 2]; }

/// A place in [0, 1] by its distances from both ends, so that each is known to full relative precision.
struct Split {
  double u;
  double v;  ///< 1 - u

  static Split of(double t, double from, double to) {
    const double scale = 1 / (to - from);
    return {(t - from) * scale, (to - t) * scale};
  }
};

inline constexpr Split kMiddle = {0.5, 0.5};

template <class T>
class Bernstein {
 public:
  /// The coefficients are left unset.
  explicit Bernstein(int degree) : degree_(degree) { assert(degree >= 0 && degree < kMaxOrder); }
  explicit Bernstein(std::span<const T> values) : Bernstein(static_cast<int>(values.size()) - 1) {
    std::copy(values.begin(), values.end(), begin());
  }
  Bernstein(std::initializer_list<T> values) : Bernstein(std::span<const T>(values.begin(), values.size())) {}
  Bernstein(const Bernstein& other) : degree_(other.degree_) { take(other); }
  Bernstein& operator=(const Bernstein& other) {
    if (this != &other) {
      degree_ = other.degree_;
      take(other);
    }
    return *this;
  }
  ~Bernstein() = default;

  static Bernstein constant(int degree, const T& value) {
    Bernstein result(degree);
    for (int i = 0; i <= degree; ++i) result[i] = value;
    return result;
  }

  [[nodiscard]] int degree() const { return degree_; }
  T& operator[](int i) { return values_[i]; }
  const T& operator[](int i) const { return values_[i]; }
  T* begin() { return values_.data(); }
  T* end() { return begin() + degree_ + 1; }
  [[nodiscard]] const T* begin() const { return values_.data(); }
  [[nodiscard]] const T* end() const { return begin() + degree_ + 1; }
  [[nodiscard]] const T& front() const { return values_[0]; }
  [[nodiscard]] const T& back() const { return values_[degree_]; }
  [[nodiscard]] std::span<const T> view() const { return {begin(), end()}; }

 private:
  /// Only the coefficients in use are copied.
  void take(const Bernstein& other) {
    for (int i = 0; i <= degree_; ++i) values_[i] = other.values_[i];
  }

  int degree_;
  std::array<T, kMaxOrder> values_;
};

using Polynomial = Bernstein<double>;

template <class T>
T evaluate(std::span<const T> b, Split at) {
  const int n = static_cast<int>(b.size()) - 1;
  const double* choose = binomials(n);
  T sum = b[0];
  double power = 1;
  for (int i = 1; i <= n; ++i) {
    power *= at.u;
    sum = at.v * sum + (choose[i] * power) * b[i];
  }
  return sum;
}

template <class T>
T evaluate(const Bernstein<T>& b, double u) {
  return evaluate(b.view(), {u, 1 - u});
}

/// The value and the derivative. The degree is at least 1.
template <class T>
std::pair<T, T> evaluate_with_slope(std::span<const T> b, Split at) {
  const int n = static_cast<int>(b.size()) - 1;
  const double* choose = binomials(n - 1);
  T left = b[0];
  T right = b[1];
  double power = 1;
  for (int i = 1; i < n; ++i) {
    power *= at.u;
    left = at.v * left + (choose[i] * power) * b[i];
    right = at.v * right + (choose[i] * power) * b[i + 1];
  }
  return {at.v * left + at.u * right, static_cast<double>(n) * (right - left)};
}

/// De Casteljau's algorithm: b becomes its part after `at`, and the part before it is returned.
template <class T>
Bernstein<T> split_off_head(Bernstein<T>& b, Split at) {
  const int n = b.degree();
  Bernstein<T> head(n);
  head[0] = b[0];
  for (int level = 1; level <= n; ++level) {
    for (int i = 0; i <= n - level; ++i) b[i] = at.v * b[i] + at.u * b[i + 1];
    head[level] = b[0];
  }
  return head;
}

/// The part on `part` of a polynomial whose [0, 1] stands for `whole`.
template <class T>
Bernstein<T> restricted(std::span<const T> coefficients, Interval whole, Interval part) {
  Bernstein<T> b(coefficients);
  if (part.lower >= whole.upper) return Bernstein<T>::constant(b.degree(), b.back());
  if (part.lower > whole.lower) split_off_head(b, Split::of(part.lower, whole.lower, whole.upper));
  if (part.upper < whole.upper) return split_off_head(b, Split::of(part.upper, part.lower, whole.upper));
  return b;
}

template <class T>
Bernstein<T> derivative(const Bernstein<T>& b) {
  const int n = b.degree();
  if (n == 0) return Bernstein<T>::constant(0, T{});
  Bernstein<T> slope(n - 1);
  for (int i = 0; i < n; ++i) slope[i] = static_cast<double>(n) * (b[i + 1] - b[i]);
  return slope;
}

// In the scaled basis u^i (1 - u)^(n - i), a product is a plain convolution.

template <class T>
Bernstein<T> scaled(Bernstein<T> b) {
  const double* choose = binomials(b.degree());
  for (int i = 0; i <= b.degree(); ++i) b[i] = choose[i] * b[i];
  return b;
}

template <class T>
Bernstein<T> unscaled(Bernstein<T> b) {
  const double* choose = binomials(b.degree());
  for (int i = 0; i <= b.degree(); ++i) b[i] = (1 / choose[i]) * b[i];
  return b;
}

template <class T>
Bernstein<T> convolution(const Polynomial& a, const Bernstein<T>& b) {
  // All inner loops have one length, so the processor predicts their ends.
  Bernstein<T> result(a.degree() + b.degree());
  const int n = b.degree();
  for (int j = 0; j <= n; ++j) result[j] = a[0] * b[j];
  for (int i = 1; i <= a.degree(); ++i) {
    const double factor = a[i];
    for (int j = 0; j < n; ++j) result[i + j] += factor * b[j];
    result[i + n] = factor * b[n];
  }
  return result;
}

template <class T>
Bernstein<T> product(const Polynomial& a, const Bernstein<T>& b) {
  return unscaled(convolution(scaled(a), scaled(b)));
}

template <class T>
Bernstein<T> elevated(const Bernstein<T>& b, int degree) {
  return degree == b.degree() ? b : product(Polynomial::constant(degree - b.degree(), 1), b);
}

/// b(f / (f + g)) times (f + g)^n, for f and g of one degree with non-negative coefficients. With g = 1 - f
/// this is the composition b(f); otherwise it is the numerator of a composition with a rational map.
template <class T>
Bernstein<T> composition(const Bernstein<T>& b, const Polynomial& f, const Polynomial& g) {
  const Polynomial rising = scaled(f);
  const Polynomial falling = scaled(g);
  const double* choose = binomials(b.degree());
  Bernstein<T> sum = {b[0]};
  Polynomial power = {1.0};
  for (int i = 1; i <= b.degree(); ++i) {
    power = convolution(rising, power);
    sum = convolution(falling, sum);
    const T term = choose[i] * b[i];
    for (int k = 0; k <= sum.degree(); ++k) sum[k] += power[k] * term;
  }
  return unscaled(sum);
}

/// |b(u)|^2
Polynomial squared_norm(const Bernstein<Vec>& b);

/// Bounds on the values: the whole real line if a coefficient has overflowed or is not a number.
Interval hull(const Polynomial& b);

}  // namespace reparam::detail
