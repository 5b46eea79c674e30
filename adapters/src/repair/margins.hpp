// The tolerance that an edge or a vertex needs for its gap.
//
// Where a Boolean operation cuts a seam, OCCT joins the pieces in the surface's parameters, and accepts a gap
// of the surface's Resolution() of the edge's tolerance. That can be thirty times less than the tolerance
// itself, so a seam whose gap fills its tolerance is valid, and yet cannot be cut.
#pragma once

#include <Precision.hxx>
#include <algorithm>

namespace reparam::occt {

/// Any edge's tolerance over its gap, as OCCT's intersections add errors of their own to a gap.
inline constexpr double kGapMargin = 1.05;

/// A seam's tolerance is to be this many times what its gap grows by.
inline constexpr double kSeamMargin = 64;

/// How much the gap of a seam may grow, if its tolerance can be `tolerance`. That is zero in a file, as an
/// importer sets it to the gap that it finds. A gap well below Precision::Confusion() is harmless even then.
inline double seam_gap(double tolerance) {
  constexpr double kHarmless = 2e-8;
  return std::max(kHarmless, tolerance / kSeamMargin);
}

/// A tolerance that is false is raised to `needed`. One that is inflated is lowered to that, if it is also
/// wider than the model's own `tolerance`, below which it does no harm.
inline double true_tolerance(double declared, double actual, double needed, double tolerance,
                             bool may_lower) {
  constexpr double kInflated = 1.1;  // Well past the slack of a bound, so that a second pass changes nothing.
  needed = std::max(needed, Precision::Confusion());
  const bool inflated = may_lower && declared > tolerance && declared > kInflated * needed;
  return actual > declared || inflated ? needed : declared;
}

}  // namespace reparam::occt
