// What in an IGES file depends on a curve.
#pragma once

#include <gp_GTrsf.hxx>

#include "iges/entities.hpp"

namespace reparam::occt::iges {

/// A surface that the curve lies on.
struct Side {
  int surface;
  /// The curve in the surface's parameters that runs from the same point to the same point, or zero.
  int pcurve;
  /// From the curve's own coordinates to those in which the surface is placed.
  gp_GTrsf placement;
};

struct Uses {
  /// Whether it is itself a curve in a surface's parameters.
  bool in_parameter_space = false;
  /// Why it has to stay as it is, if it has to.
  std::string obstacle;
  std::vector<Side> sides;
  /// Whether one loop has it twice.
  bool seam = false;
  /// The most that matrices and subfigures enlarge it.
  double scale = 1;
  /// The subfigure that holds it, if any.
  std::string part;
};

Uses uses_of(const Entities& entities, int curve);

/// How many surfaces and boundaries use a pcurve, itself or through composite curves.
int count_uses(const Entities& entities, int pcurve);

}  // namespace reparam::occt::iges
