// Finds the pcurves that one curve of a file needs, once it and its surfaces are healed. Nothing is changed
// in place, so threads can work on the curves of one file.
#pragma once

#include "edit/model_file.hpp"

namespace reparam::occt {

/// Whether a map of `curve`'s parameter is more than the identity with a writer's rounding.
bool moves_parameter(const ParameterMap& map, const Curve& curve);

/// The map of a repair of `old`, without the directions in which it moves no parameter.
SurfaceMap moved_parameters(const Handle(Geom_Surface) & old, const SurfaceMap& map);

inline bool moves_parameters(const SurfaceRepair& repair) { return repair.map.maps[0] || repair.map.maps[1]; }

struct CurveTask {
  const CurveGeometry* geometry;
  const Result* healed;                        ///< Null if the curve stays.
  const std::vector<SurfaceRepair>* surfaces;  ///< With maps from `moved_parameters`.
  double imported_gap;                         ///< Of its edges, as an importer builds them from the input.
  bool only_follow;                            ///< Write no pcurve that a change of parameter does not force.
  double tolerance;
};

struct CurveRepair {
  CurveChange change = {};
  bool has_optional_pcurves = false;  ///< Some that `only_follow` would leave out.
  std::size_t rebuilt_pcurves = 0;  ///< Those that were out of step, or stand in for an importer's that was.
  std::optional<double> gap = {};   ///< To the faces that it has a pcurve on, and to planes.
  bool proven = true;
  bool has_bare_face = false;
  double trace_move = 0;  ///< Of the pcurves that are its master, at most.
  /// Why a pcurve cannot follow, and the surface if that is the cause. All else is then void.
  std::string why_blocked = {};
  std::optional<std::size_t> blocked_by = {};
};

CurveRepair repair_curve(const CurveTask& task);

}  // namespace reparam::occt
