// Quotients, roots and exponentials get their polynomial from the usual recurrences of power series. Their
// remainder is then proven from the residual of the equation that defines them, so the recurrences themselves
// need no analysis.
#include "gap/taylor_model.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace reparam::occt {
namespace {

constexpr int kTerms = TaylorModel::kTerms;
using Coefficients = TaylorModel::Coefficients;

/// Twice the relative error of one rounding.
constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

/// Covers the roundoff of the few dozen operations that compute a remainder, and all underflow. The absolute
/// part stays clear of subnormal numbers even when it is squared, as those are slow.
double rounded_up(double remainder) { return remainder * (1 + 64 * kEpsilon) + 1e-140; }

double norm(const Coefficients& terms) {
  double sum = 0;
  for (const double term : terms) sum += std::abs(term);
  return sum;
}

/// How far the function is from its constant term, at most.
double swing(const TaylorModel& a) {
  double sum = a.remainder;
  for (int i = 1; i < kTerms; ++i) sum += std::abs(a.terms[i]);
  return rounded_up(sum);
}

/// The residual over a lower bound on the divisor's absolute value, if that is positive.
double residual_over(const TaylorModel& residual, const TaylorModel& divisor) {
  const double least = std::abs(divisor.terms[0]) - swing(divisor);
  return least > 0 ? rounded_up(residual.magnitude() / least) : INFINITY;
}

/// Of the polynomial alone.
TaylorModel derivative(const Coefficients& terms) {
  TaylorModel slope;
  for (int i = 1; i < kTerms; ++i) slope.terms[i - 1] = i * terms[i];
  slope.remainder = kEpsilon * norm(slope.terms);
  return slope;
}

/// Term k of the integral of slope * factor, which needs the factor's terms below k.
double integrated_term(const Coefficients& slope, const Coefficients& factor, int k) {
  double sum = 0;
  for (int i = 0; i < k; ++i) sum += slope[i] * factor[k - 1 - i];
  return sum / k;
}

/// Row i has the Bernstein coefficients of x^i: the mean product of i out of n arguments of its blossom, of
/// which k are 1 and the others -1. All lie in [-1, 1].
constexpr std::array<Coefficients, kTerms> bernstein_table() {
  std::array<Coefficients, kTerms> table{};
  for (int k = 0; k < kTerms; ++k) {
    Coefficients sums = {1};
    Coefficients counts = {1};
    for (int argument = 1; argument < kTerms; ++argument) {
      for (int i = argument; i > 0; --i) {
        sums[i] += argument <= k ? sums[i - 1] : -sums[i - 1];
        counts[i] += counts[i - 1];
      }
    }
    for (int i = 0; i < kTerms; ++i) table[i][k] = sums[i] / counts[i];
  }
  return table;
}

TaylorModel sum(const TaylorModel& a, double sign, const TaylorModel& b) {
  TaylorModel result;
  for (int i = 0; i < kTerms; ++i) result.terms[i] = a.terms[i] + sign * b.terms[i];
  result.remainder = rounded_up(a.remainder + b.remainder + kEpsilon * norm(result.terms));
  return result;
}

}  // namespace

TaylorModel TaylorModel::over(Interval range) {
  const double middle = range.lower + range.width() / 2;
  return {{middle, (1 + 2 * kEpsilon) * std::max(range.upper - middle, middle - range.lower)}};
}

double TaylorModel::at(double x) const {
  double value = 0;
  for (int i = kTerms - 1; i >= 0; --i) value = value * x + terms[i];
  return value;
}

double TaylorModel::magnitude() const { return rounded_up(norm(terms) + remainder); }

Coefficients TaylorModel::bernstein() const {
  static constexpr std::array<Coefficients, kTerms> kTable = bernstein_table();
  Coefficients found = {};
  for (int i = 0; i < kTerms; ++i) {
    for (int k = 0; k < kTerms; ++k) found[k] += terms[i] * kTable[i][k];
  }
  return found;
}

// A halving rounds once for each of its levels, of which there are fewer than kTerms.
double TaylorModel::hull_error() const {
  return rounded_up(remainder + 34 * kTerms * kEpsilon * norm(terms));
}

Interval TaylorModel::range() const {
  const double error = rounded_up(remainder + kTerms * kEpsilon * norm(terms));
  if (!std::isfinite(error)) return {NAN, NAN};
  const auto [lowest, highest] = std::ranges::minmax(bernstein());
  return {lowest - error, highest + error};
}

TaylorModel operator+(const TaylorModel& a, const TaylorModel& b) { return sum(a, 1, b); }
TaylorModel operator-(const TaylorModel& a, const TaylorModel& b) { return sum(a, -1, b); }

TaylorModel operator+(TaylorModel a, double shift) {
  a.terms[0] += shift;
  a.remainder = rounded_up(a.remainder + kEpsilon * std::abs(a.terms[0]));
  return a;
}

TaylorModel operator*(double factor, const TaylorModel& a) {
  TaylorModel result;
  for (int i = 0; i < kTerms; ++i) result.terms[i] = factor * a.terms[i];
  result.remainder = rounded_up(std::abs(factor) * a.remainder + 3 * kEpsilon * norm(result.terms));
  return result;
}

TaylorModel operator*(const TaylorModel& a, const TaylorModel& b) {
  TaylorModel result;
  double truncated = 0;
  double tail = 0;  // Of b's terms that a's term i lifts past the last power.
#pragma GCC unroll 16
  for (int i = 0; i < kTerms; ++i) {
#pragma GCC unroll 16
    for (int j = 0; i + j < kTerms; ++j) result.terms[i + j] += a.terms[i] * b.terms[j];
    truncated += std::abs(a.terms[i]) * tail;
    tail += std::abs(b.terms[kTerms - 1 - i]);
  }
  const double norm_a = norm(a.terms);
  const double norm_b = tail;
  const double carried = a.remainder * (norm_b + b.remainder) + b.remainder * norm_a;
  result.remainder = rounded_up(truncated + carried + kTerms * kEpsilon * norm_a * norm_b);
  return result;
}

TaylorModel combination(const double* factors, std::span<const TaylorModel> models,
                        const double* magnitudes) {
  TaylorModel result;
  double size = 0;
  for (std::size_t k = 0; k < models.size(); ++k) {
    for (int i = 0; i < kTerms; ++i) result.terms[i] += factors[k] * models[k].terms[i];
    result.remainder += std::abs(factors[k]) * models[k].remainder;
    size += std::abs(factors[k]) * magnitudes[k];
  }
  result.remainder = rounded_up(result.remainder + static_cast<double>(models.size() + 2) * kEpsilon * size);
  return result;
}

// a / b - q = (a - q b) / b
TaylorModel operator/(const TaylorModel& a, const TaylorModel& b) {
  TaylorModel q;
  const double inverse = 1 / b.terms[0];
  for (int k = 0; k < kTerms; ++k) {
    double rest = a.terms[k];
    for (int i = 0; i < k; ++i) rest -= q.terms[i] * b.terms[k - i];
    q.terms[k] = rest * inverse;
  }
  q.remainder = residual_over(a - q * b, b);
  return q;
}

// sqrt(a) - r = (a - r^2) / (sqrt(a) + r), and that divisor is at least r where r is positive.
TaylorModel sqrt(const TaylorModel& a) {
  TaylorModel root = TaylorModel::constant(std::sqrt(a.terms[0]));
  for (int k = 1; k < kTerms; ++k) {
    double rest = a.terms[k];
    for (int i = 1; i < k; ++i) rest -= root.terms[i] * root.terms[k - i];
    root.terms[k] = rest / (2 * root.terms[0]);
  }
  root.remainder = residual_over(a - root * root, root);
  return root;
}

// With the polynomial part p of the argument and the residual R = z' - p' z, (z e^-p)' = R e^-p. So z - e^p
// is its value at 0 plus the integral of R, each enlarged by at most e^(2 swing).
TaylorModel exp(const TaylorModel& a) {
  const TaylorModel slope = derivative(a.terms);
  TaylorModel z = TaylorModel::constant(std::exp(a.terms[0]));
  for (int k = 1; k < kTerms; ++k) z.terms[k] = integrated_term(slope.terms, z.terms, k);
  const double residual = (derivative(z.terms) - slope * z).magnitude();
  const double carried = z.terms[0] * a.remainder;
  z.remainder = rounded_up(std::exp(2 * swing(a)) * (4 * kEpsilon * z.terms[0] + residual + carried));
  return z;
}

// The same for z = cos + i sin, where nothing is enlarged, as e^(ip) has modulus 1.
CosSin cos_sin(const TaylorModel& angle) {
  const TaylorModel slope = derivative(angle.terms);
  TaylorModel c = TaylorModel::constant(std::cos(angle.terms[0]));
  TaylorModel s = TaylorModel::constant(std::sin(angle.terms[0]));
  for (int k = 1; k < kTerms; ++k) {
    c.terms[k] = -integrated_term(slope.terms, s.terms, k);
    s.terms[k] = integrated_term(slope.terms, c.terms, k);
  }
  const double residual =
      (derivative(c.terms) + slope * s).magnitude() + (derivative(s.terms) - slope * c).magnitude();
  c.remainder = s.remainder = rounded_up(4 * kEpsilon + residual + angle.remainder);
  return {c, s};
}

TaylorVector operator+(const TaylorVector& a, const TaylorVector& b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
TaylorVector operator-(const TaylorVector& a, const TaylorVector& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}
TaylorVector operator+(const TaylorVector& a, const Point& shift) {
  return {a[0] + shift[0], a[1] + shift[1], a[2] + shift[2]};
}
TaylorVector operator*(const TaylorModel& factor, const TaylorVector& a) {
  return {factor * a[0], factor * a[1], factor * a[2]};
}
TaylorVector operator*(const TaylorModel& factor, const Point& direction) {
  return {direction[0] * factor, direction[1] * factor, direction[2] * factor};
}
TaylorVector operator*(double factor, const TaylorVector& a) {
  return {factor * a[0], factor * a[1], factor * a[2]};
}
TaylorVector operator/(const TaylorVector& a, const TaylorModel& divisor) {
  return {a[0] / divisor, a[1] / divisor, a[2] / divisor};
}
TaylorVector constant_vector(const Point& point) {
  return {TaylorModel::constant(point[0]), TaylorModel::constant(point[1]), TaylorModel::constant(point[2])};
}
TaylorModel dot(const TaylorVector& a, const TaylorVector& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
TaylorVector cross(const TaylorVector& a, const TaylorVector& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

}  // namespace reparam::occt
