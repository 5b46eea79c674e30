// What one Möbius map adds to J, the mean squared speed (Farouki 1997; Liang et al.).
//
// On a cell with the local parameter v and the mean slope m = dt/ds, the new local parameter is
// rho v / (1 - v + rho v). The cell adds m (A / rho + 2 B + C rho) to J, where A, B and C integrate the
// squared speed against (1 - v)^2, v (1 - v) and v^2.
#pragma once

#include <span>

#include "input/target_parametrization.hpp"

namespace reparam::detail {

struct Energy {
  double a = 0;
  double c = 0;

  /// The best rho for the cell alone.
  [[nodiscard]] double best() const { return a > 0 && c > 0 ? std::sqrt(a / c) : 1; }
};

/// Of the cell over `t`. The grid is the parametrization's.
Energy energy_of(const TargetParametrization& parametrization, std::span<const double> grid, Interval t);

}  // namespace reparam::detail
