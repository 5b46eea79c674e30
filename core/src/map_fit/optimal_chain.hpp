// The chain of Möbius maps with C1 joints whose J is least (Liang et al.).
//
// On a cell with the local parameter v and the mean slope m = dt/ds, the new local parameter is
// rho v / (1 - v + rho v). The cell adds m (A / rho + 2 B + C rho) to J, where A, B and C integrate the
// squared speed against (1 - v)^2, v (1 - v) and v^2. A joint fixes the next rho, so one number decides a
// whole chain.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "input/target_parametrization.hpp"

namespace reparam::detail {

struct Energy {
  double a = 0;
  double c = 0;

  /// The best rho for the cell alone (Farouki 1997).
  [[nodiscard]] double best() const { return a > 0 && c > 0 ? std::sqrt(a / c) : 1; }
};

/// The grid is the target parametrization's.
Energy energy_of(const TargetParametrization& parametrization, std::span<const double> grid, Interval t);

struct ChainCell {
  double slope;  ///< m
  Energy energy;
  /// The target parametrization's slope at the cell's start, over that at the end of the cell before. Zero
  /// starts a new chain.
  double jump;
};

/// The rho of each cell.
std::vector<double> optimal_chain(std::span<const ChainCell> cells);

}  // namespace reparam::detail
