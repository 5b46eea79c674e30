// Where the wall of a solid is cut into more faces than its corners and creases ask for, so that OCCT judges
// it rightly.
//
// OCCT's Boolean check takes a face whose two sides meet in a sharp edge, as an airfoil's do, for one that
// crosses itself. And it integrates over a face by one Gauss rule of at most 61 points each way, whatever the
// knots, so a face with a tight nose or shoulder gets a volume that is off by a percent or more.
#pragma once

#include <Geom_BSplineSurface.hxx>

#include "reparam/loft.hpp"

namespace reparam::occt {

/// The values of u and of v at which faces end, rising from end to end.
using FaceLines = std::array<std::vector<double>, 2>;

struct FaceGrid {
  FaceLines lines;
  /// The surface of each face, strip by strip along v.
  std::vector<Handle(Geom_BSplineSurface)> cells = {};
};

/// Faces end at the wall's corners and creases.
FaceGrid faces_of_sheet(const Wall& wall);

/// Faces end there, and at the knots where the wall has to be cut besides.
FaceGrid faces_of_solid(const Wall& wall);

}  // namespace reparam::occt
