// The C2 cubic spline through values at rising places.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "reparam/curve.hpp"

namespace reparam::detail {

class CubicSpline {
 public:
  enum class Ends { kNatural, kPeriodic };

  /// A periodic one has the same first two derivatives at both ends, where its values may differ. At the
  /// places that `kinks` lists by index it is only C0, with no curvature on either side.
  CubicSpline(std::vector<double> places, std::vector<double> values, Ends ends,
              std::span<const std::size_t> kinks = {});

  /// The value and the first two derivatives. Outside the places it goes on straight.
  [[nodiscard]] std::array<double, 3> jet(double x) const;

 private:
  std::vector<double> places_;
  std::vector<double> values_;
  std::vector<double> bends_;  ///< Second derivatives.
};

/// A rising C2 function through strictly rising values: that spline if its slope stays well above zero, and
/// otherwise quintics with the harmonic means of the chords' slopes.
Curve rising_c2(const std::vector<double>& places, const std::vector<double>& values, CubicSpline::Ends ends);

}  // namespace reparam::detail
