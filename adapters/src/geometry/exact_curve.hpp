// Lines, conics and splines as NURBS of the same shape. A conic gets another parameter.
#pragma once

#include <TopoDS_Edge.hxx>
#include <optional>

#include "geometry/convert.hpp"

namespace reparam::occt {

/// Throws Error for an offset curve, or an infinite range.
Curve exact_curve(const Handle(Geom_Curve) & curve, Interval range);

/// Where the edge lies, and in the direction of its orientation. Nothing if it has no curve in space.
std::optional<Approximation> oriented_curve(const TopoDS_Edge& edge);

/// A spline with the parameter of a line, a circle or an ellipse, and close enough to steer by.
Curve spline_along(const Handle(Geom_Curve) & curve, Interval range);

Curve backwards(const Curve& curve);

}  // namespace reparam::occt
