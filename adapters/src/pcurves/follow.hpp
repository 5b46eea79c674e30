// Fits pcurves: one that follows a change of its curve or its surface, a closer one, or a first one. The gap
// of each is proven. Lengths are in millimetres.
#pragma once

#include <algorithm>

#include "gap/gap.hpp"
#include "pcurves/feet.hpp"
#include "reparam/options.hpp"

namespace reparam::occt {

/// A fifth of OCCT's least tolerance, so that an edge which lies on its faces stays within that.
inline constexpr double kExactGap = 2e-8;

/// What a change may do to a gap. A curve or a surface that moves by d, with a pcurve that moves its point on
/// the surface by e, widens it by at most d + e.
struct Allowance {
  double moved;              ///< d.
  double left;               ///< The most that e may be.
  double aim;                ///< The part of that to spend, where roundoff allows.
  double precision;          ///< How closely gaps are to be bounded.
  double tolerance;          ///< The most that the trace of a master may move.
  double gap_share = 0;      ///< The aim is at least this share of the gap that there is anyway.
  double widest = INFINITY;  ///< While the gap is wider than this, other ways to fit are tried.

  [[nodiscard]] double growth() const { return moved + left; }
};

/// For a repair, which is to leave each gap about as it was. The tolerance limits its growth.
Allowance close_allowance(double moved, double tolerance);

/// What to ask of a fit: `aim`, raised clear of the curve's smallest tolerance, but never past `limit`.
inline double tolerance_within(double limit, double aim, double smallest) {
  constexpr double kAboveRoundoff = 4;  // A fit right at the smallest tolerance rarely succeeds.
  return std::min(limit, std::max(aim, kAboveRoundoff * smallest));
}

/// What an edge's curve, and the surface of one of its faces, have become.
struct EdgeChange {
  Handle(Geom_Curve) curve;
  ParameterMap map;               ///< From the old curve's parameter to this one's.
  const Curve* spline = nullptr;  ///< The same curve, if it is new.
  /// Its knots were placed for its new parameter, so a pcurve needs the same.
  bool refitted = false;
  Options method = {};                ///< For composing a pcurve with the map.
  Handle(Geom_Surface) surface = {};  ///< Null if it stays.
  SurfaceMap surface_map = {};        ///< In the parameters of the pcurve.
};

struct NewPcurve {
  EdgeOnFace face;  ///< With the old pcurve, if that still fits.
  Gap gap;
  double growth = 0;       ///< How far that exceeds the old gap, at most.
  bool from_feet = false;  ///< It goes through foot points on the surface, instead of keeping the old trace.
  double trace_move = 0;   ///< At most, if it is the edge's master.
};

/// Throws Error if no pcurve is found whose gap grows by no more than is allowed.
NewPcurve follow_change(const Handle(Geom_Curve) & old_curve, const EdgeOnFace& old, const EdgeChange& change,
                        const Allowance& allowance);

/// A pcurve that closes a good part of a gap, which is wider than `enough`. Its fit may be off by `aim`. A
/// second call finds none. The
/// trace of a master moves by at most the tolerance.
std::optional<NewPcurve> closer_pcurve(const Handle(Geom_Curve) & curve, const EdgeOnFace& face, Gap gap,
                                       double enough, double aim, double tolerance);

/// A pcurve whose gap is within OCCT's least tolerance, if the curve lies that close to the surface.
std::optional<NewPcurve> exact_pcurve(const Handle(Geom_Curve) & curve, const EdgeOnFace& face,
                                      double tolerance);

/// The part of a pcurve between the feet of the curve's ends on its trace, stretched over the curve's range.
/// Nothing if that is the pcurve as it is.
std::optional<NewPcurve> cut_at_feet(const EdgeCurve& curve, const EdgeOnFace& face);

/// For a bare face, with the feet of the curve on it. `refit` is the curve if that is one. A gap well within
/// `edge_gap` will do. Nothing if no pcurve is found that is about as close to the curve as the surface is,
/// as where the curve crosses the seam of a surface that is not periodic.
std::optional<NewPcurve> first_pcurve(const Handle(Geom_Curve) & curve, const Curve* refit,
                                      const EdgeOnFace& face, const FootPolygon& polygon, double edge_gap,
                                      const Allowance& allowance);

/// A degenerate edge on a surface that changes. Throws Error unless it runs along a parameter line.
EdgeOnFace moved_parameter_line(const EdgeOnFace& face, const EdgeChange& change);

}  // namespace reparam::occt
