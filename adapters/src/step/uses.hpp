// What in a STEP file depends on a curve, and on its parameter.
#pragma once

#include <set>

#include "step/records.hpp"

namespace reparam::occt::step {

struct PcurveUse {
  Index surface;
  Index curve;
  bool shared;  ///< Something else uses the same curve.
};

struct Uses {
  /// Whether it is itself a curve in a surface's parameters.
  bool in_parameter_space = false;
  /// Why it has to stay as it is, if it has to.
  std::string obstacle;
  /// Those that its edges bound.
  std::set<Index> faces;
  /// Whether one face has one of its edges twice.
  bool seam = false;
  std::vector<PcurveUse> pcurves;
  /// Numbers in other records that are parameters on it.
  std::vector<Value> parameters;
  /// The points at which edges and trimmed curves start and end on it.
  std::vector<Index> end_points;
};

Uses uses_of(const Records& records, Index curve);

}  // namespace reparam::occt::step
