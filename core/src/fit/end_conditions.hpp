// The poles that a fit may not move freely: the ends, and those that set a tangent, a curvature or a
// derivative there.
#pragma once

#include <span>

#include "fit/least_squares.hpp"

namespace reparam::detail {

/// How many poles a spline needs to meet the conditions at both ends.
std::size_t fewest_poles(const FitConstraints& constraints);

/// Moves those poles to where the conditions hold.
void place_ends(const Vec& start, const Vec& end, const FitConstraints& constraints, Spline& spline);

/// Changes the normal equations for a step, three rows to a pole, so that the step keeps the conditions.
void hold_ends(const FitConstraints& constraints, const Spline& spline, BandMatrix& matrix,
               std::span<double> right);

/// Turns the solution of those equations into a step for each pole, which `place_ends` is to follow.
void expand_step(const FitConstraints& constraints, std::span<double> step);

}  // namespace reparam::detail
