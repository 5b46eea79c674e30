#include "heal/pcurves.hpp"

#include <fmt/core.h>

#include <Precision.hxx>
#include <algorithm>
#include <cmath>

#include "gap/gap.hpp"
#include "geometry/knots.hpp"
#include "geometry/transform.hpp"
#include "pcurves/pcurve_fit.hpp"
#include "reparam/occt/curves.hpp"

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
  Refit(const EdgeCurve& edge, EdgeSide side, const Curve& guide, const ParameterMap& map,
        const SurfaceMap* moved)
      : edge_(&edge), side_(std::move(side)), guide_(&guide), map_(&map), moved_(moved) {
    side_.range = edge.range;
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
    const std::optional<Curve> curve = fit_pcurve(finder(mode), goal);
    if (!curve) return {};
    EdgeSide fresh = side_;
    fresh.pcurve = to_occt_2d(*curve);
    const auto [gap, proven] = measure_gap(*edge_, fresh);
    return PcurveRepair{fresh.pcurve, gap_before, gap, proven};
  }

 private:
  [[nodiscard]] FootFinder finder(FeetOn mode) const {
    const auto point = [this](double s) {
      gp_XYZ found = edge_->curve->Value(s).XYZ();
      side_.placement.Transforms(found);
      return gp_Pnt(found);
    };
    return {side_.chart, {guide_, map_, moved_}, {point}, mode};
  }

  const EdgeCurve* edge_;
  EdgeSide side_;
  const Curve* guide_;
  const ParameterMap* map_;
  const SurfaceMap* moved_;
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

/// Tries to narrow a gap that is wider than the tolerance.
PcurveRepair narrowed(PcurveRepair best, const Refit& refit, bool keeps_trace, double tolerance) {
  for (const FeetOn mode : {FeetOn::kGuide, FeetOn::kSurface}) {
    if (best.gap <= tolerance || (mode == FeetOn::kSurface && keeps_trace)) break;
    const double promise = refit.promise(mode);
    if (!(promise <= kPromising * best.gap)) continue;
    const double error = std::max({kFinest, kOfGap * promise, kOfGap * tolerance});
    const std::optional<PcurveRepair> found = refit.fit(mode, {error, promise}, best.gap_before);
    if (found && found->gap <= kWorthwhile * best.gap) best = *found;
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
  if (gap <= tolerance) return kept;
  try {
    const Curve guide = guide_of(side, edge.range);
    return narrowed(kept, {edge, side, guide, same, nullptr}, side.keeps_trace, tolerance);
  } catch (const Error&) {
    return kept;
  }
}

PcurveRepair follow_repair(const EdgeCurve& old, const EdgeCurve& fresh, const ParameterMap& map,
                           const EdgeSide& side, const SurfaceRepair& surface, double tolerance) {
  constexpr int kQuickSteps = 7;
  const double before = measure_gap(old, side).gap;
  EdgeSide moved = side;
  if (surface.changed()) moved.chart.surface = surface.surface;
  const Curve guide = guide_of(side, map.domain());
  const Refit refit(fresh, moved, guide, map, surface.changed() ? &surface.map : nullptr);
  std::optional<PcurveRepair> best;
  // A scalar factor alone changes no parameter, and then the old pcurve still fits.
  const double as_good = (1 + kOfGap) * before + kFinest;
  if (has_range_of(fresh, side) && sampled_gap(fresh, moved, kQuickSteps) <= as_good) {
    if (const auto [gap, proven] = measure_gap(fresh, moved); gap <= as_good)
      best = {nullptr, before, gap, proven};
  }
  for (const FeetOn mode : {FeetOn::kGuide, FeetOn::kSurface}) {
    if (best || (mode == FeetOn::kSurface && side.keeps_trace)) break;
    const double promise = refit.promise(mode);
    const double error = std::max(kFinest, std::min(kOfGap * promise, tolerance / 4));
    best = refit.fit(mode, {error, promise}, before);
    if (best && !(best->gap <= before + tolerance)) best.reset();
  }
  if (!best) throw Error(fmt::format("its gap to the curve could grow by more than {:.2g}", tolerance));
  return narrowed(*best, refit, side.keeps_trace, tolerance);
}

Handle(Geom2d_Curve) moved_parameter_line(const EdgeSide& side, const SurfaceMap& map) {
  const gp_XY start = side.pcurve->Value(side.range.lower).XY();
  const gp_XY end = side.pcurve->Value(side.range.upper).XY();
  const gp_XY middle = side.pcurve->Value(std::lerp(side.range.lower, side.range.upper, 0.5)).XY();
  const auto keeps = [&](int axis) {
    constexpr double kSlant = 1e-3;  // Importers close a boundary at a pole with about this care.
    return std::max(std::abs(end.Coord(axis) - start.Coord(axis)),
                    std::abs(middle.Coord(axis) - start.Coord(axis))) <= kSlant * (end - start).Modulus();
  };
  if (!keeps(1) && !keeps(2)) throw Error("an edge on it has no curve in space");
  const auto [lower, upper] = side.range;
  return to_occt_2d(Curve({2,
                           1,
                           {lower, lower, upper, upper},
                           {{map(start).X(), map(start).Y(), 0}, {map(end).X(), map(end).Y(), 0}}}));
}

}  // namespace reparam::occt
