// A curve near points, in one smooth piece or in one for each stretch between corners.
#pragma once

#include "reparam/points.hpp"

namespace reparam::detail {

/// Whether the options ask for `lean_fit`, and not for parameters and knots by rule.
bool is_lean(const PointOptions& options);

/// The points are more than the degree, and none repeats the one before. The curve passes through the
/// corners, and has a knot of full multiplicity at each; a number of poles must allow each piece as many as
/// the degree. The tight spots are for `lean_fit`.
PointFit fit_piecewise(std::span<const Point> points, std::span<const std::size_t> corners,
                       const PointOptions& options, std::span<const Point> tight_spots = {});

}  // namespace reparam::detail
