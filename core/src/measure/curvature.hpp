// The tangent and the curvature at a point of a curve. These are samples, and prove nothing.
#pragma once

#include "curve/piecewise_bezier.hpp"

namespace reparam::detail {

struct CurvatureSample {
  Jet jet;
  Vec tangent;    ///< A unit vector, or zero where the curve stops.
  Vec curvature;  ///< The tangent's derivative by arc length.
  double noise;   ///< About what roundoff puts into the curvature. Infinite where the curve stops.
};

/// Of span i at t, with the point relative to `from`.
CurvatureSample sample_curvature(const PiecewiseBezier& path, std::size_t i, double t, const Vec& from = {});

/// The height of a curvature comb: signed in a plane with this unit normal, and unsigned if that is zero.
inline double comb(const Vec& tangent, const Vec& curvature, const Vec& normal) {
  return dot(normal, normal) > 0 ? dot(cross(tangent, curvature), normal) : norm(curvature);
}

}  // namespace reparam::detail
