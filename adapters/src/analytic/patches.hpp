// Curves and surfaces as rational Bézier patches, each of which lies in the convex hull of its control
// points. A curve is a surface of degree 0 in v.
#pragma once

#include <gp_Ax3.hxx>

#include "geometry/used_surface.hpp"

namespace reparam::occt {

struct BezierPatch {
  using Homogeneous = std::array<double, 4>;  ///< w x, w y, w z and w.

  std::array<int, 2> degrees = {};
  std::vector<Homogeneous> points = {};  ///< v runs fastest.
  double roundoff = 0;                   ///< How far it may be from the patch that it stands for.

  [[nodiscard]] gp_XYZ point(std::size_t i) const;
  /// Its halves in each direction in which it has a degree, in the order of their parameters.
  [[nodiscard]] std::vector<BezierPatch> parts() const;
};

// These give the patches in the coordinates of a frame, and in the order of their parameters.

std::vector<BezierPatch> patches_of(const Curve& curve, const gp_Ax3& frame);

/// They cover the whole box. Throws Error unless the surface is a spline, or is swept from a line, a conic or
/// a spline.
std::vector<BezierPatch> patches_of(const UsedSurface& used, const gp_Ax3& frame);

}  // namespace reparam::occt
