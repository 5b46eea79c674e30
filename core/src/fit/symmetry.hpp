// The symmetry of a curve that looks the same from both ends.
#pragma once

#include <optional>

#include "input/measured_curve.hpp"

namespace reparam::detail {

/// An isometry that is its own inverse: a reflection in a plane, a line or a point.
struct Mirror {
  Vec centre;                    ///< A point that stays.
  std::array<Vec, 3> axes = {};  ///< The orthonormal directions that it reverses. Unused ones are zero.

  [[nodiscard]] Vec operator()(const Vec& point) const {
    Vec image = point;
    for (const Vec& axis : axes) image -= (2 * dot(point - centre, axis)) * axis;
    return image;
  }
};

/// The mirror that takes the curve to its reverse, if samples show one to within a small share of the
/// tolerance. The parametrization need not be symmetric.
std::optional<Mirror> find_mirror(const MeasuredCurve& input, const Singularities& singularities);

/// The parameter that is as far from the end, by arc length, as t is from the start.
double opposite(const MeasuredCurve& input, double t);

}  // namespace reparam::detail
