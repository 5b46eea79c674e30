// Figures that may not have been measured.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace reparam::plugin {

inline constexpr double kUnmeasured = std::numeric_limits<double>::quiet_NaN();

/// The bound that holds for both. If either was not measured there is none, which `std::max` would hide.
inline double worse(double a, double b) {
  return std::isnan(a) || std::isnan(b) ? kUnmeasured : std::max(a, b);
}

/// For sorting, which a NaN would break: what was not measured counts as the worst.
inline double sortable(double figure) {
  return std::isnan(figure) ? std::numeric_limits<double>::infinity() : figure;
}

}  // namespace reparam::plugin
