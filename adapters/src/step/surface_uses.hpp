// What in a STEP file depends on a surface, and on its parameters.
#pragma once

#include <array>

#include "step/uses.hpp"

namespace reparam::occt::step {

struct SurfaceUses {
  Diagnostic obstacle;  ///< Why it has to stay as it is, if it has to.
  Diagnostic pinned;    ///< Why it has to keep its parameters, if it has to.
  /// The surface, and those that trim it and so have its parameters.
  std::set<Index> aliases;
  std::set<Index> faces;
  std::set<Index> pcurves;  ///< The curves in its parameters.
  /// Numbers in other records that are values of u, and of v.
  std::array<std::vector<Value>, 2> parameters;
};

SurfaceUses surface_uses(const Records& records, UseFinder& finder, Index surface);

}  // namespace reparam::occt::step
