// The outline of an airfoil file, as a closed section of a wing.
#pragma once

#include <vector>

#include "reparam/occt/tables.hpp"

namespace reparam::occt {

/// Of unit chord, in the plane z = 0, with x running aft.
struct Airfoil {
  /// From the trailing edge round the nose and back. The edge is sharp if the last is the first, and else a
  /// straight base joins them.
  std::vector<Point> points;
  Point leading_edge = {};
};

/// Throws Error if the points are no airfoil's. The warnings tell of every point that is moved.
Airfoil airfoil_of(const PointFile& file, std::vector<Diagnostic>& warnings);

}  // namespace reparam::occt
