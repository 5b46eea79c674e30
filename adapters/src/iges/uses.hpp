// What in an IGES file depends on a curve.
#pragma once

#include <gp_GTrsf.hxx>

#include "edit/policy.hpp"
#include "iges/holders.hpp"

namespace reparam::occt::iges {

/// A curve that is no composite, in the row that composite curves make of several.
struct PlacedCurve {
  int entity;
  gp_GTrsf placement;  ///< Its own matrix, and then those of the composite curves.
};

/// A surface that the curve lies on.
struct Side {
  int surface;
  /// The curves in the surface's parameters that run along the curve, or along the row that it is in.
  std::vector<PlacedCurve> pcurves;
  /// The one of them that stands in the curve's place, if the two rows are equally long.
  std::optional<std::size_t> counterpart;
  /// From the curve's own coordinates to those in which the surface is placed.
  gp_GTrsf placement;
  bool master = false;  ///< The file prefers the pcurves to the curve.
};

struct Uses {
  /// Whether it is itself a curve in a surface's parameters.
  bool in_parameter_space = false;
  /// Why it has to stay as it is, if it has to.
  Diagnostic obstacle;
  std::vector<Side> sides;
  /// The vertices of the edges that lie on it.
  std::vector<EndPoint> ends;
  /// Whether one loop has it twice.
  bool seam = false;
  /// The most that matrices and instances enlarge it.
  double scale = 1;
  /// The subfigure that holds it, if any.
  std::string part;
};

/// Follows every path from the curve up to the model.
Uses uses_of(const Entities& entities, Holders& holders, int curve);

/// Whether anything but one boundary needs the parameter of a pcurve, or of a composite curve that it is in.
bool is_shared(const Entities& entities, int pcurve);

}  // namespace reparam::occt::iges
