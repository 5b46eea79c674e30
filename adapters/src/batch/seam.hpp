// How closely a seam has to stay on its face.
//
// Where a Boolean operation cuts a seam, OCCT joins the pieces in the surface's parameters, and accepts a gap
// of the surface's Resolution() of the edge's tolerance. That can be thirty times less than the tolerance
// itself, so a seam whose gap fills its tolerance is valid, and yet cannot be cut.
#pragma once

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

}  // namespace reparam::occt
