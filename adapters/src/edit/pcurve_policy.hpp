// What becomes of the pcurves that a file pairs with a curve.
//
// A pcurve that shares the curve's parameter follows it. One that never did is fitted anew if it spans
// the curve, and may else be left as it is, since an importer has to match the two anyway; but only once it
// is seen to trace the curve at a pace of its own. In any other case the curve stays. Samples decide between
// these cases; no bound depends on them.
#pragma once

#include <Geom_Curve.hxx>
#include <span>

#include "geometry/parametrized_surface.hpp"

namespace reparam::occt {

/// A pcurve, or one piece of a composite one, over its own parameters.
struct PcurvePiece {
  Curve curve;
  ParametrizedSurface support;
};

/// Whether surface(pcurve(t)) stays abreast of curve(t), though it may run well beside it: a poor pcurve that
/// shares the parameter. To have it follow leaves its gap as it was. Both are on one domain, and the curve is
/// in the surface's coordinates.
bool runs_abreast(const PcurvePiece& pcurve, const Curve& curve);

/// The mean distance between surface(pcurve(t)) and curve(t), which tells the two directions of a pcurve
/// apart. Infinite unless their ends meet. As above, both are on one domain.
double lag_behind(const PcurvePiece& pcurve, const Curve& curve);

/// Whether the pieces lie along the curve, and their parameter is nowhere a linear function of the curve's.
/// The curve is in the surface's coordinates, and the uncertainty in millimetres.
bool has_own_parameter(std::span<const PcurvePiece> pieces, const Curve& curve, double uncertainty);

}  // namespace reparam::occt
