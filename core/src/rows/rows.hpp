// A family of NURBS curves on one knot vector: a curve alone, or the rows of a surface's control net.
//
// The poles are homogeneous and in extended precision, so one that no step changes comes back bit for bit,
// and the others are off by one rounding. Nothing here is a proof: callers certify what they make of it.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "algebra/extended.hpp"
#include "algebra/vec.hpp"

namespace reparam::detail {

using Pole = BasicVec<Extended>;

struct Rows {
  int degree = 0;
  std::vector<double> knots = {};
  std::size_t count = 1;         ///< Of rows.
  std::vector<Pole> poles = {};  ///< Pole i of row j is at i * count + j.

  /// The number of poles in a row.
  [[nodiscard]] std::size_t size() const { return knots.size() - degree - 1; }
  [[nodiscard]] Interval domain() const { return {knots[degree], knots[size()]}; }

  /// Pole i of every row.
  [[nodiscard]] std::span<const Pole> column(std::size_t i) const { return {&poles[i * count], count}; }
};

inline Pole to_pole(const Point& point, double weight) {
  return weight * Pole{point[0], point[1], point[2], 1};
}

/// The vector from one Cartesian point to another.
inline Vec offset(const Pole& from, const Pole& to) {
  const Pole step = (1 / to.w) * to - (1 / from.w) * from;
  return {static_cast<double>(step.x), static_cast<double>(step.y), static_cast<double>(step.z), 0};
}

Rows rows_of(const Curve& curve);

/// Row j, with its weights.
Curve::Data row_of(const Rows& rows, std::size_t j, int dimension = 3);

/// The inner knots at which the derivative may jump, in rising order.
std::vector<double> c0_knots(int degree, std::span<const double> knots);

/// The rows on a part of their domain, clamped.
Rows part_of(const Rows& rows, Interval range);

/// With one more knot, which lies inside the domain.
Rows with_knot(const Rows& rows, double knot);

/// Clamped rows, with numerator and weight times the polynomial that has these Bernstein coefficients on the
/// domain. The degree rises by the polynomial's, and so does each multiplicity.
Rows times(const Rows& rows, std::span<const Extended> polynomial);

}  // namespace reparam::detail
