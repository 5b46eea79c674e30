// Where the wall of a solid is cut into more faces than its corners and creases ask for, so that OCCT judges
// it rightly.
//
// OCCT's Boolean check takes a face whose two sides meet in a sharp edge, as an airfoil's do, for one that
// crosses itself. And it integrates over a face by one Gauss rule of at most 61 points each way, whatever the
// knots, so a face with a tight nose or shoulder gets a volume that is off by a percent or more.
#pragma once

#include <Geom2d_Curve.hxx>

#include "reparam/loft.hpp"

namespace reparam::occt {

/// The values of u and of v at which faces end, rising from end to end.
using FaceLines = std::array<std::vector<double>, 2>;

/// The wall's corners and creases, and the knots at which it has to be cut besides.
FaceLines lines_for_solid(const Wall& wall);

/// The pcurve of an edge on which u is constant, as a spline that makes OCCT use all 61 points. With a plain
/// line, it would integrate over a ruled face by 8.
Handle(Geom2d_Curve) line_along_v(double u, Interval v);

}  // namespace reparam::occt
