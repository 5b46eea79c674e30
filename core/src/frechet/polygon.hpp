// A polygon that stays near a curve at equal parameters, and so in the Fréchet distance too.
#pragma once

#include "curve/piecewise_bezier.hpp"

namespace reparam::detail {

struct Polygon {
  /// It caps the memory at some 160 MB.
  static constexpr std::size_t kMaxCorners = 4'000'000;

  /// Halves spans until their hulls prove the wanted error, or the polygon has its most corners.
  Polygon(const PiecewiseBezier& path, const Vec& origin, double wanted);

  [[nodiscard]] std::size_t sides() const { return points.size() - 1; }

  /// A place is the number of a side plus the share of it.
  [[nodiscard]] Vec point(double place) const;
  [[nodiscard]] double parameter(double place) const;

  /// Goes round a closed polygon a second time.
  void repeat();

  std::vector<double> parameters;
  std::vector<Vec> points;  ///< Relative to the origin.
  double error = 0;         ///< Proven.
};

}  // namespace reparam::detail
