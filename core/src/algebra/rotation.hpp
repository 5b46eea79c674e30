// Rodrigues's formula.
#pragma once

#include "algebra/vec.hpp"

namespace reparam::detail {

/// The vector, turned about an axis of unit length by the right-hand rule.
inline Vec rotated(const Vec& vector, const Vec& axis, double angle) {
  const Vec side = cross(axis, vector);
  return vector + std::sin(angle) * side + (1 - std::cos(angle)) * cross(axis, side);
}

}  // namespace reparam::detail
