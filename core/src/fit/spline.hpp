// A clamped polynomial spline while it is being fitted, and its basis functions.
#pragma once

#include <array>
#include <vector>

#include "algebra/vec.hpp"

namespace reparam::detail {

/// Higher degrees save next to nothing, and their normal equations lose too many digits.
inline constexpr int kMaxFitDegree = 9;

struct Spline {
  int degree = 0;
  std::vector<double> knots;
  std::vector<Vec> poles;

  /// Simple knots at the given breaks, which rise and include both ends. The poles are left at zero.
  static Spline on(int degree, const std::vector<double>& breaks) {
    Spline spline = {degree, {}, std::vector<Vec>(breaks.size() + degree - 1)};
    spline.knots.reserve(breaks.size() + std::size_t{2} * degree);
    spline.knots.assign(degree, breaks.front());
    spline.knots.insert(spline.knots.end(), breaks.begin(), breaks.end());
    spline.knots.insert(spline.knots.end(), degree, breaks.back());
    return spline;
  }

  [[nodiscard]] std::size_t spans() const { return poles.size() - degree; }
  [[nodiscard]] Interval span(std::size_t j) const { return {knots[j + degree], knots[j + degree + 1]}; }
  [[nodiscard]] std::vector<double> breaks() const { return {knots.begin() + degree, knots.end() - degree}; }

  /// The parameter at which pole i acts most: its Greville abscissa.
  [[nodiscard]] double site(std::size_t i) const {
    double sum = 0;
    for (int k = 1; k <= degree; ++k) sum += knots[i + k];
    return sum / degree;
  }
};

/// The basis functions of degree P that act on one span, by the Cox-de Boor recurrence.
template <int P>
class SpanBasis {
 public:
  /// `knots` points at the first of the 2P knots around the span.
  explicit SpanBasis(const double* knots) : knots_(knots) {
    for (int level = 1; level <= P; ++level) {
      for (int i = 0; i < level; ++i) scales_[level - 1][i] = 1 / (knots[P + i] - knots[P + i - level]);
    }
  }

  /// Writes P + 1 values, and after them as many first and second derivatives if they are wanted.
  template <bool Derivatives>
  void evaluate(double x, double* __restrict values) const {
    std::array<double, P + 1> b;
    std::array<double, P + 1> slopes;  // Of the last level.
    b[0] = 1;
#pragma GCC unroll 16
    for (int level = 1; level <= P; ++level) {
      double carried = 0;
      double previous = 0;
#pragma GCC unroll 16
      for (int i = 0; i < level; ++i) {
        const double share = b[i] * scales_[level - 1][i];
        b[i] = carried + (knots_[P + i] - x) * share;
        carried = (x - knots_[P + i - level]) * share;
        if (level >= P - 1) slopes[i] = level * (previous - share);
        previous = share;
      }
      b[level] = carried;
      if (level >= P - 1) slopes[level] = level * previous;
      if (Derivatives && level == P - 1) differentiate(slopes, values + 2 * (P + 1));
    }
    for (int i = 0; i <= P; ++i) values[i] = b[i];
    for (int i = 0; Derivatives && i <= P; ++i) values[P + 1 + i] = slopes[i];
  }

 private:
  /// From P derivatives of degree P - 1 to the next ones of degree P.
  void differentiate(const std::array<double, P + 1>& lower, double* __restrict next) const {
    double previous = 0;
    for (int i = 0; i < P; ++i) {
      const double share = P * lower[i] * scales_[P - 1][i];
      next[i] = previous - share;
      previous = share;
    }
    next[P] = previous;
  }

  const double* knots_;
  std::array<std::array<double, P>, P> scales_;
};

}  // namespace reparam::detail
