// Gives all profiles their planned parameters, on shared knots.
#pragma once

#include "driver/driver.hpp"
#include "match/rule.hpp"

namespace reparam::detail {

/// The plan's, or else those that the corners of its profiles get.
Cuts cuts_of(const Plan& plan);

/// A joint refit, C2 between the cuts.
Outcome fit_together(const Plan& plan, const Cuts& cuts, Interval domain);

/// Makes a point of each of the plan's tapers, and adds that move to the certificates.
void draw_together(const Plan& plan, std::span<const double> corners, std::vector<Result>& results);

/// Exact compositions, on the union of their knots.
Outcome compose_together(const Plan& plan, const Cuts& cuts, Interval domain);

}  // namespace reparam::detail
