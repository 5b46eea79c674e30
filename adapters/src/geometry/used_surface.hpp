#pragma once

#include <Geom_Surface.hxx>
#include <TopoDS_Face.hxx>
#include <array>
#include <span>
#include <vector>

#include "reparam/curve.hpp"

namespace reparam::occt {

/// A surface in its own coordinates, with the part of it that its faces use.
struct UsedSurface {
  Handle(Geom_Surface) surface;
  /// The ranges of u and v around the hulls of all pcurves. They may overhang the surface's domain.
  std::array<Interval, 2> box = {};
  std::vector<gp_Pnt> poles = {};  ///< The points to which its degenerate edges have shrunk.

  /// The parameters at these shares of the box, as far as that lies in the domain.
  [[nodiscard]] gp_XY parameters(double u, double v) const;
};

/// The faces share one surface, which is scaled by the factor. Throws Error if they have no boundary.
UsedSurface used_surface(std::span<const TopoDS_Face> faces, double scale = 1);

}  // namespace reparam::occt
