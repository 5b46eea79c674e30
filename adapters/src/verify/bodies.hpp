// What OCCT's checks find in each solid, free shell and free face of a model.
#pragma once

#include <TopoDS_Shape.hxx>
#include <vector>

namespace reparam::occt {

struct BodyCheck {
  int faces = 0;
  int invalid_faces = 0;
  /// Those of the Boolean argument check, which FreeCAD's Check geometry lists. Self-intersections, which
  /// take the longest to find, are looked for only in a body that has no other fault.
  int faults = 0;
  double gap = 0;  ///< The widest between an edge and a pcurve, at samples.
};

/// For each instance, in the model's order.
std::vector<BodyCheck> check_bodies(const TopoDS_Shape& shape, int threads);

BodyCheck total_of(const std::vector<BodyCheck>& bodies);

}  // namespace reparam::occt
