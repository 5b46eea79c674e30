// The B-splines that act on one span, by the recurrence of Cox and de Boor. As in curve/de_boor.hpp, `knots`
// points at the 2p knots around the span, which runs from knots[p - 1] to knots[p].
#pragma once

#include <array>
#include <span>
#include <vector>

#include "algebra/vec.hpp"

namespace reparam::detail {

/// A number for each pole that acts on a span.
using SpanFactors = std::array<double, Curve::kMaxDegree + 1>;

/// For a degree that is only known at run time. Any other P lets the compiler unroll the recurrence.
inline constexpr int kAnyDegree = 0;

template <int P>
class SpanBasis {
 public:
  explicit SpanBasis(const double* knots, int degree = P) : knots_(knots), degree_(degree) {
    const int p = P == kAnyDegree ? degree_ : P;
    for (int level = 1; level <= p; ++level) {
      for (int i = 0; i < level; ++i) scales_[level - 1][i] = 1 / (knots[p + i] - knots[p + i - level]);
    }
  }

  /// Writes p + 1 values, and after them as many of each derivative. The second needs a degree of 2 or more.
  template <int Derivatives>
  void evaluate(double x, double* __restrict values) const {
    const int p = P == kAnyDegree ? degree_ : P;
    std::array<double, kMost + 1> b;
    std::array<double, kMost + 1> slopes;  // Of the last level.
    b[0] = 1;
    slopes[0] = 0;
#pragma GCC unroll 16
    for (int level = 1; level <= p; ++level) {
      double carried = 0;
      double previous = 0;
#pragma GCC unroll 16
      for (int i = 0; i < level; ++i) {
        const double share = b[i] * scales_[level - 1][i];
        b[i] = carried + (knots_[p + i] - x) * share;
        carried = (x - knots_[p + i - level]) * share;
        if (level >= p - 1) slopes[i] = level * (previous - share);
        previous = share;
      }
      b[level] = carried;
      if (level >= p - 1) slopes[level] = level * previous;
      if (Derivatives == 2 && level == p - 1) differentiate(p, slopes.data(), values + 2 * (p + 1));
    }
    for (int i = 0; i <= p; ++i) values[i] = b[i];
    for (int i = 0; Derivatives > 0 && i <= p; ++i) values[p + 1 + i] = slopes[i];
  }

 private:
  static constexpr int kMost = P == kAnyDegree ? Curve::kMaxDegree : P;

  /// From p derivatives of degree p - 1 to the next ones of degree p.
  void differentiate(int p, const double* lower, double* __restrict next) const {
    double previous = 0;
    for (int i = 0; i < p; ++i) {
      const double share = p * lower[i] * scales_[p - 1][i];
      next[i] = previous - share;
      previous = share;
    }
    next[p] = previous;
  }

  const double* knots_;
  int degree_;
  std::array<std::array<double, kMost>, kMost> scales_;
};

/// `SpanBasis::evaluate` at a single parameter, with no derivative or one.
template <int Derivatives = 0>
void evaluate_basis(int degree, const double* knots, double x, double* values);

/// The first of the poles that act at x, or at the nearest end of the domain. These are all of the knots.
std::size_t first_pole(int degree, std::span<const double> knots, double x);

/// The sum of each factor times its pole.
inline Vec combination(std::span<const double> factors, const Vec* poles) {
  Vec sum{};
  for (const double factor : factors) sum += factor * *poles++;
  return sum;
}

/// The transpose of `combination`: adds each factor times the value to its own sum.
inline void distribute(std::span<const double> factors, Vec value, Vec* sums) {
  for (const double factor : factors) *sums++ += factor * value;
}

/// The B-splines of a whole knot vector at some parameters of its domain.
struct SampledBasis {
  SampledBasis(int degree, std::vector<double> all_knots, std::span<const double> samples);

  [[nodiscard]] std::size_t size() const { return knots.size() - order; }
  [[nodiscard]] std::size_t samples() const { return first.size(); }
  [[nodiscard]] std::span<const double> at(std::size_t sample) const {
    return {&values[sample * order], order};
  }
  [[nodiscard]] Vec value(std::size_t sample, std::span<const Vec> poles) const {
    return combination(at(sample), &poles[first[sample]]);
  }

  std::size_t order;
  std::vector<double> knots;
  std::vector<std::size_t> first;  ///< For each sample, the first of the poles that act there.
  std::vector<double> values;
};

}  // namespace reparam::detail
