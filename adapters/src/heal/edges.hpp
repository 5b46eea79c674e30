// Mends one edge of a shape: its curve, its pcurves and its tolerance. Nothing is changed in place, so
// threads can mend the edges of one shape.
#pragma once

#include <unordered_map>

#include "heal/pcurves.hpp"
#include "shapes/edges.hpp"

namespace reparam::occt {

/// By the old surface.
using SurfaceRepairs = std::unordered_map<const Geom_Surface*, SurfaceRepair>;

/// What may not be done to an edge, after OCCT has found a new fault beside it.
enum class Restraint {
  kNone,
  kKeepTolerance,  ///< Its tolerance and those of its vertices are not lowered.
  kKeepGeometry,   ///< Besides, only a surface's change gives it a new pcurve.
  kKeepAll,        ///< It stays as it is, even with a false tolerance. None of its surfaces may change.
};

inline constexpr const char* kNewFault = "OCCT would find its face invalid, or its body intersecting itself";

struct EdgeRepair {
  /// The new edge without its vertices, or null if only its tolerance changes, or nothing.
  Handle(TopoDS_TShape) fresh = {};
  double tolerance = 0;
  std::optional<CurveReport> curve = {};  ///< If it is a spline. Without a name.
  std::optional<double> gap = {};         ///< To all of its faces.
  bool proven = true;
  int rebuilt_pcurves = 0;    ///< Those that were out of step.
  bool gained_curve = false;  ///< It had only pcurves.
  double trace_move = 0;      ///< How far it has then moved, at most.
  /// A changed surface on which its pcurve cannot follow, and why. All else is then void.
  const Geom_Surface* blocked_by = nullptr;
  std::string why_blocked = {};
};

EdgeRepair repair_edge(const SplineEdge& edge, const SurfaceRepairs& surfaces, const Options& options,
                       Restraint restraint, bool curve_too);

/// OCCT's checks look at the whole of a curve, so C0 knots outside the edge's range go too. A curve that lies
/// on its faces exactly is first tried within its edge's tolerance.
Result healed_curve(const Curve& used, bool trimmed_c0, double declared, Options options);

/// The widest gap of an edge as it is. None if it has no curve or no face.
std::optional<MeasuredGap> edge_gap(const SplineEdge& edge);

/// A tolerance that is false is raised to `needed`. One that is inflated is lowered to that, if it is also
/// wider than the model's own `tolerance`, below which it does no harm.
double true_tolerance(double declared, double actual, double needed, double tolerance, bool may_lower);

}  // namespace reparam::occt
