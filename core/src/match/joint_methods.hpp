// Gives all profiles their planned parameters, on shared knots.
#pragma once

#include "driver/driver.hpp"
#include "match/rule.hpp"

namespace reparam::detail {

/// The parameters at which some profile has a corner, with the ends.
struct Cuts {
  explicit Cuts(const Plan& plan);

  std::vector<double> s;               ///< From 0 to 1.
  std::vector<std::vector<double>> t;  ///< On each profile.
};

/// A joint refit, C2 between the cuts.
Outcome fit_together(const Plan& plan, const Cuts& cuts, Interval domain);

/// Exact compositions, on the union of their knots.
Outcome compose_together(const Plan& plan, const Cuts& cuts, Interval domain);

}  // namespace reparam::detail
