#include "heal/pcurves.hpp"

#include <fmt/core.h>

#include <Precision.hxx>
#include <algorithm>
#include <cmath>

#include "gap/gap.hpp"
#include "geometry/knots.hpp"
#include "geometry/transform.hpp"
#include "pcurves/pcurve_fit.hpp"
#include "pcurves/trace.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam::occt {
namespace {

/// Millimetres: a fifth of OCCT's least tolerance, so that an exact edge stays within that.
constexpr double kFinest = 2e-8;
/// The share of an unavoidable gap that a fit may add.
constexpr double kOfGap = 1.0 / 16;
/// A pcurve is fitted anew if its feet promise at most the first share of its gap, and the fit is kept if it
/// has at most the second. What is left then promises too little, so a second pass changes nothing.
constexpr double kPromising = 0.75;
constexpr double kWorthwhile = 0.85;

/// The old pcurve over the curve's range.
Curve guide_of(const EdgeSide& side, Interval range) {
  const auto source = [&](double error) { return stand_in(side.pcurve, side.range, error); };
  const std::optional<StandIn> found = side.chart.accurate(source, kFinest / 4);
  if (!found) throw Error("it is not a line, a conic or a spline");
  return rescaled(found->curve, range.lower, range.upper);
}

/// Fits to the feet of one curve on one face.
class Refit {
 public:
  /// `old` has the pcurve that shows the way, and `map` leads from its parameter to the curve's.
  Refit(const EdgeCurve& edge, const EdgeSide& old, const ParameterMap& map, const SurfaceRepair& surface,
        double tolerance)
      : edge_(&edge),
        old_chart_(old.chart),
        side_(old),
        guide_(guide_of(old, map.domain())),
        map_(map),
        moved_(surface.changed() ? &surface.map : nullptr),
        tolerance_(tolerance) {
    side_.range = edge.range;
    if (surface.changed()) side_.chart.surface = surface.surface;
  }

  /// The old pcurve in its new place.
  [[nodiscard]] const EdgeSide& side() const { return side_; }

  /// Where to look for feet, from the least change of the face's boundary to the most.
  [[nodiscard]] std::vector<FeetOn> modes() const {
    if (side_.keeps_trace || side_.master) return {FeetOn::kGuide};
    return {FeetOn::kGuide, FeetOn::kSurface};
  }

  /// The widest gap that remains at some feet, and at the ends, which stay.
  [[nodiscard]] double promise(FeetOn mode) const {
    constexpr int kSteps = 24;
    const FootFinder feet = finder(mode);
    double widest = std::max(feet.end(false).miss.Magnitude(), feet.end(true).miss.Magnitude());
    for (int i = 0; i < kSteps; ++i) {
      const double s = std::lerp(edge_->range.lower, edge_->range.upper, (i + 0.5) / kSteps);
      widest = std::max(widest, feet.foot(s, std::max(kFinest, kOfGap * widest) / 8).miss.Magnitude());
    }
    return widest;
  }

  [[nodiscard]] std::optional<PcurveRepair> fit(FeetOn mode, FitGoal goal, double gap_before) const {
    // The trace of a master has to stay within the tolerance, however wide the gap is.
    const std::optional<Curve> curve =
        side_.master ? fit_pcurve(finder(FeetOn::kTrace), {std::min(goal.error, tolerance_ / 8), 0})
                     : fit_pcurve(finder(mode), goal);
    return curve ? measured(*curve, gap_before) : std::nullopt;
  }

  /// The old pcurve composed with the map, for a surface that stays. This needs no feet, so it also serves
  /// where they jump, as where a surface's speed vanishes.
  [[nodiscard]] std::optional<PcurveRepair> composed(double gap_before) const {
    if (moved_ != nullptr) return {};
    const SurfaceSpeed speed = side_.chart.speed(guide_);
    const double step = tolerance_ / 8 / std::hypot(speed[0], speed[1]);
    const Result result =
        follow(guide_, map_, {.tolerance = std::clamp(step, smallest_tolerance(guide_), 1.0)});
    return result.certificate.changed() ? measured(result.curve, gap_before) : std::nullopt;
  }

 private:
  [[nodiscard]] std::optional<PcurveRepair> measured(const Curve& pcurve, double gap_before) const {
    EdgeSide fresh = side_;
    fresh.pcurve = to_occt_2d(pcurve);
    const auto [gap, proven] = measure_gap(*edge_, fresh);
    const double move =
        side_.master ? trace_distance(old_chart_, guide_, side_.chart, pcurve, INFINITY, tolerance_) : 0;
    if (std::isinf(move)) return {};
    return PcurveRepair{fresh.pcurve, gap_before, gap, proven, move};
  }

  [[nodiscard]] FootFinder finder(FeetOn mode) const {
    const auto point = [this](double s) {
      gp_XYZ found = edge_->curve->Value(s).XYZ();
      side_.placement.Transforms(found);
      return gp_Pnt(found);
    };
    return {side_.chart, {&guide_, &map_, moved_}, {point}, mode};
  }

  const EdgeCurve* edge_;
  Chart old_chart_;
  EdgeSide side_;
  Curve guide_;
  ParameterMap map_;
  const SurfaceMap* moved_;
  double tolerance_;
};

double sampled_gap(const EdgeCurve& edge, const EdgeSide& side, int steps) {
  double gap = 0;
  for (int i = 0; i <= steps; ++i) {
    gp_XYZ point = edge.curve->Value(std::lerp(edge.range.lower, edge.range.upper, 1.0 * i / steps)).XYZ();
    side.placement.Transforms(point);
    const gp_XY uv = side.chart.to_uv.Transformed(
        side.pcurve->Value(std::lerp(side.range.lower, side.range.upper, 1.0 * i / steps)).XY());
    gap = std::max(gap, side.chart.surface->Value(uv.X(), uv.Y()).Distance(point));
  }
  return side.chart.unit * gap;
}

bool has_range_of(const EdgeCurve& edge, const EdgeSide& side) {
  return std::abs(side.range.lower - edge.range.lower) <= Precision::PConfusion() &&
         std::abs(side.range.upper - edge.range.upper) <= Precision::PConfusion();
}

/// Narrows a gap that is wider than the tolerance, until the outcome promises no more. Each new pcurve is a
/// better guide to the feet than the one before.
PcurveRepair narrowed(PcurveRepair best, const EdgeCurve& edge, EdgeSide side, double tolerance) {
  for (bool narrower = true; narrower && best.gap > tolerance;) {
    narrower = false;
    if (!best.pcurve.IsNull()) side.pcurve = best.pcurve;
    const Refit refit(edge, side, {edge.range, edge.range}, {}, tolerance - best.trace_move);
    for (const FeetOn mode : refit.modes()) {
      const double promise = best.gap > tolerance ? refit.promise(mode) : INFINITY;
      if (!(promise <= kPromising * best.gap)) continue;
      const double error = std::max({kFinest, kOfGap * promise, kOfGap * tolerance});
      std::optional<PcurveRepair> found = refit.fit(mode, {error, promise}, best.gap_before);
      if (!found || !(found->gap <= kWorthwhile * best.gap)) continue;
      found->trace_move += best.trace_move;
      best = *found;
      narrower = true;
    }
  }
  return best;
}

}  // namespace

MeasuredGap measure_gap(const EdgeCurve& edge, const EdgeSide& side) {
  constexpr int kSteps = 500;  // For want of a bound, as many as cost about the same.
  const double bound =
      has_range_of(edge, side)
          ? bound_gap({edge.curve, side.pcurve, edge.range, side.chart, side.placement}, kFinest / 2)
          : INFINITY;
  return std::isfinite(bound) ? MeasuredGap{bound, true}
                              : MeasuredGap{sampled_gap(edge, side, kSteps), false};
}

PcurveRepair close_gap(const EdgeCurve& edge, const EdgeSide& side, double tolerance) {
  const ParameterMap same(edge.range, edge.range);
  if (!has_range_of(edge, side)) return follow_repair(edge, edge, same, side, {}, tolerance);
  const auto [gap, proven] = measure_gap(edge, side);
  PcurveRepair kept = {nullptr, gap, gap, proven};
  try {
    return narrowed(kept, edge, side, tolerance);
  } catch (const Error&) {
    return kept;
  }
}

PcurveRepair follow_repair(const EdgeCurve& old, const EdgeCurve& fresh, const ParameterMap& map,
                           const EdgeSide& side, const SurfaceRepair& surface, double tolerance) {
  constexpr int kQuickSteps = 7;
  const double before = measure_gap(old, side).gap;
  const Refit refit(fresh, side, map, surface, tolerance);
  std::optional<PcurveRepair> best;
  const auto consider = [&](const std::optional<PcurveRepair>& found) {
    if (found && found->gap <= before + tolerance) best = found;
  };
  // A scalar factor alone changes no parameter, and then the old pcurve still fits.
  const double as_good = (1 + kOfGap) * before + kFinest;
  const bool moves_trace = side.master && (surface.map.maps[0] || surface.map.maps[1]);
  if (!moves_trace && has_range_of(fresh, side) && sampled_gap(fresh, refit.side(), kQuickSteps) <= as_good) {
    if (const auto [gap, proven] = measure_gap(fresh, refit.side()); gap <= as_good)
      best = {nullptr, before, gap, proven};
  }
  for (const FeetOn mode : refit.modes()) {
    if (best) break;
    const double promise = refit.promise(mode);
    consider(
        refit.fit(mode, {std::max(kFinest, std::min(kOfGap * promise, tolerance / 4)), promise}, before));
  }
  if (!best) consider(refit.composed(before));
  // Feet that are too noisy for a close fit still allow one that spends the tolerance.
  if (!best) consider(refit.fit(FeetOn::kGuide, {tolerance / 2, before}, before));
  if (!best) throw Error(fmt::format("its gap to the curve could grow by more than {:.2g}", tolerance));
  return narrowed(*best, fresh, refit.side(), tolerance);
}

Handle(Geom2d_Curve) moved_parameter_line(const EdgeSide& side, const SurfaceMap& map) {
  const Curve old = guide_of(side, side.range);
  const auto [lower, upper] = side.range;
  const gp_XY start = side.pcurve->Value(lower).XY();
  const gp_XY end = side.pcurve->Value(upper).XY();
  const auto keeps = [&](int axis) {
    constexpr double kSlant = 1e-3;  // Importers close a boundary at a pole with about this care.
    return std::ranges::all_of(old.poles(), [&](const Point& pole) {
      return std::abs(pole[axis] - start.Coord(axis + 1)) <= kSlant * (end - start).Modulus();
    });
  };
  if (!keeps(0) && !keeps(1)) throw Error("a degenerate edge on it does not run along a parameter line");
  return to_occt_2d(Curve({2,
                           1,
                           {lower, lower, upper, upper},
                           {{map(start).X(), map(start).Y(), 0}, {map(end).X(), map(end).Y(), 0}}}));
}

}  // namespace reparam::occt
