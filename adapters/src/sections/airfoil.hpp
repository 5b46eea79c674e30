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
  /// The point that AeroDyn places: that of the file, or else the quarter chord.
  Point reference = {};
  double rounding = 0;  ///< Half a unit of the file's last decimal.
};

/// Throws Error if the points are no airfoil's. The warnings tell of every point that is moved.
Airfoil airfoil_of(const PointFile& file, std::vector<Diagnostic>& warnings);

/// An airfoil's points, moved towards or away from its camber line to give it this largest thickness.
std::vector<Point> with_thickness(std::vector<Point> points, double thickness);

}  // namespace reparam::occt
