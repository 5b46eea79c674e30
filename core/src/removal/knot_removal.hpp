// Removes knots from a family of curves, keeping their degree and parametrization.
#pragma once

#include "input/curve_family.hpp"

namespace reparam::detail {

/// The rows with as few knots as keep each within its limit of itself at equal parameters. A knot goes from
/// all rows or from none. Ends, corners and the tangents there are kept, and so is the smoothness of a seam.
/// The caller certifies the outcome.
///
/// No weight falls under the share `lightest` of the least that its row had: as a weight nears zero, its pole
/// flies off and the roundoff grows.
std::vector<Curve::Data> with_fewer_knots(const CurveFamily& family, std::span<const double> limits,
                                          double lightest = 1e-6);

}  // namespace reparam::detail
