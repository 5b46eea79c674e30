// What OCCT's checks find in each body of a model before and after a change.
#pragma once

#include <TopoDS_Shape.hxx>
#include <vector>

namespace reparam::occt {

struct BodyCheck {
  int instances = 1;
  int invalid_faces = 0;
  bool valid = true;
  int faults = 0;       ///< Those of the Boolean check.
  bool checked = true;  ///< Otherwise the Boolean check ran out of its budget.
  double gap = 0;       ///< The widest between an edge and a pcurve, at samples.
};

struct BodyComparison {
  std::vector<BodyCheck> before;
  std::vector<BodyCheck> after;
  /// Whether the two lists correspond. They do not if a format has regrouped the faces.
  bool paired = false;
  /// Bodies that are the same in both. They are checked once, and not searched for self-intersections.
  int unchanged = 0;
};

BodyComparison compare_bodies(const TopoDS_Shape& before, const TopoDS_Shape& after, int threads);

/// Each body counts as often as it is instanced.
BodyCheck total_of(const std::vector<BodyCheck>& bodies);

}  // namespace reparam::occt
