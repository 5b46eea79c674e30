// A clamped polynomial spline while it is being fitted.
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

}  // namespace reparam::detail
