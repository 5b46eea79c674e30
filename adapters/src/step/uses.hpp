// What in a STEP file depends on a curve, and on its parameter.
#pragma once

#include <optional>
#include <set>
#include <unordered_map>

#include "step/roles.hpp"

namespace reparam::occt::step {

struct PcurveUse {
  Index surface;
  Index curve;     ///< In the surface's parameters.
  bool shared;     ///< Something else needs that curve's parameter.
  bool same_span;  ///< It is paired with the curve itself, and not with a composite or a replica of it.
  bool master;     ///< The file prefers it to the curve in space.
};

struct Uses {
  /// Whether it is itself a curve in a surface's parameters.
  bool in_parameter_space = false;
  /// Why it has to stay as it is, if it has to.
  Diagnostic obstacle;
  std::set<Index> edges;
  std::set<Index> faces;
  /// Those that it bounds.
  std::set<Index> surfaces;
  /// Whether one face has one of its edges twice.
  bool seam = false;
  /// Whether a replica places a copy of it elsewhere.
  bool replicated = false;
  std::vector<PcurveUse> pcurves;
  /// Numbers in other records that are parameters on it.
  std::vector<Value> parameters;
  /// The points at which edges and trimmed curves start and end on it.
  std::vector<Index> end_points;
  std::vector<Index> vertices;  ///< Those of them that belong to edges.
  /// The transition codes of composite curves that claim a common tangent at a joint with it.
  std::vector<Value> transitions;
};

/// Follows every path from a curve up to the model. What many curves share is looked at once.
class UseFinder {
 public:
  explicit UseFinder(const Records& records) : records_(&records) {}

  Uses uses_of(Index curve);

  /// Has `uses_of` pass over a swept surface, which is to get a curve of its own.
  void ignore(Index swept) { ignored_.insert(swept); }

  /// Why the shape of a surface or a point must not change for the sake of `user`, or of what is built on
  /// that.
  Diagnostic obstacle_to_shape(Index record, Index user) { return obstacle_from(record, user, true, 0); }

 private:
  class CurveWalk;

  Role role(Index record);
  /// Why the shape of `record` must not change for the sake of `user`, or of what is built on that. Empty
  /// if it may. `direct` says that the record is the curve itself.
  Diagnostic obstacle_from(Index record, Index user, bool direct, int depth);
  const Diagnostic& obstacle_above(Index record, int depth);

  const Records* records_;
  std::set<Index> ignored_;
  std::unordered_map<std::uint32_t, Role> roles_;  ///< By type.
  std::unordered_map<Index, Diagnostic> obstacles_;
};

}  // namespace reparam::occt::step
