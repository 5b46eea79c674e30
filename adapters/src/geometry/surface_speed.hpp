// How far a point on a surface can move when its parameters do.
#pragma once

#include <Geom_Surface.hxx>
#include <array>

#include "reparam/curve.hpp"

namespace reparam::occt {

/// Upper bounds on |dS/du| and |dS/dv|.
using SurfaceSpeed = std::array<double, 2>;

/// Proven on the box, except for offset surfaces and sweeps of offset curves: those get twice the largest of
/// a grid of samples.
SurfaceSpeed surface_speed(const Handle(Geom_Surface) & surface, Interval u, Interval v);

/// The speed around the poles of a pcurve, times `scale`.
SurfaceSpeed surface_speed(const Handle(Geom_Surface) & surface, double scale, const Curve& pcurve);

}  // namespace reparam::occt
