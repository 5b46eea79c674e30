// Makes shells and solids of faces that share their edges.
#pragma once

#include <TopoDS_Shape.hxx>
#include <vector>

namespace reparam::occt {

struct SewnBodies {
  /// Solids that face outwards, open shells, and faces that have no neighbour.
  std::vector<TopoDS_Shape> bodies = {};
  std::size_t solids = 0;
  std::size_t voids = 0;
};

/// Reverses faces as their shells need. A closed shell inside a solid is a void of that, and one inside a
/// void is a solid again. One that is no thicker than `tolerance` stays a shell.
SewnBodies bodies_from(std::vector<TopoDS_Shape>& faces, double tolerance);

}  // namespace reparam::occt
