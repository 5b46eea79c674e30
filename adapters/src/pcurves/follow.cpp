// A pcurve normally keeps its trace, and is fitted to the points of that which are nearest to the new curve.
// Under an exact method, or if it is closed, it is composed with the curve's map instead. It goes through the
// curve's foot points on the surface only if those fail, or leave too wide a gap. Samples steer each fit; the
// gap of the outcome is then proven.
#include "pcurves/follow.hpp"

#include <GeomAdaptor_Curve.hxx>
#include <Precision.hxx>
#include <algorithm>
#include <cmath>

#include "gap/sampler.hpp"
#include "geometry/knots.hpp"
#include "geometry/transform.hpp"
#include "pcurves/pcurve_fit.hpp"
#include "pcurves/trace.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/reparametrize.hpp"
#include "say.hpp"

namespace reparam::occt {
namespace {

/// A fit whose gap is too wide is tried again this many times as closely, up to twice.
constexpr double kTighter = 4;
constexpr int kAttempts = 3;
/// Of what a pcurve may spend. The rest is for peaks between the samples, and the slack of the bound.
constexpr double kForFit = 0.7;
/// The share of an unavoidable gap that a repair's fit may add.
constexpr double kOfGap = 1.0 / 16;

Curve stretched(const Curve& pcurve, double u, double v) {
  Curve::Data data = pcurve.data();
  for (Point& pole : data.poles) pole = {u * pole[0], v * pole[1], 0};
  return Curve(std::move(data));
}

/// A power of two, so that stretching by it is exact. The limits keep a zero speed from flattening the curve.
double scale_near(double speed) { return std::exp2(std::round(std::log2(std::clamp(speed, 1e-12, 1e12)))); }

/// An exact composition has one where a knot lies a rounding error from a joint of the map. OCCT refuses it.
bool has_sliver(const Curve& curve) {
  constexpr double kDistinct = 1e-13;  // Relative; a file's fifteen digits still tell such knots apart.
  const auto too_close = [](double a, double b) {
    return a < b && b - a < kDistinct * (std::abs(a) + std::abs(b));
  };
  return std::ranges::adjacent_find(curve.knots(), too_close) != curve.knots().end();
}

/// The pcurve under the map, with its points on the surface moved by about `aim`, and by `limit` at most.
std::optional<Curve> mapped(const Curve& old, const ParametrizedSurface& support, const ParameterMap& map,
                            double limit, double aim, Options options) {
  // With each parameter stretched to about the surface's speed, one distance measures the move on the
  // surface.
  const SurfaceSpeed speed = support.speed(old);
  const double u = scale_near(speed[0]);
  const double v = scale_near(speed[1]);
  const double factor = std::max({speed[0] / u, speed[1] / v, 0.5});
  const Curve pcurve = stretched(old, u, v);
  const double least = smallest_tolerance(pcurve);
  options.tolerance = tolerance_within(limit / factor, aim / factor, least);
  if (!(options.tolerance >= least)) return {};
  Result result = follow(pcurve, map, options);
  if (is_exact(options.method) && has_sliver(result.curve)) {
    options.method = Method::kSmooth;
    options.length_tolerance = 0;
    result = follow(pcurve, map, options);
  }
  if (!result.certificate.changed()) return {};
  return stretched(result.curve, 1 / u, 1 / v);
}

/// An importer may take a closed pcurve round its seam, which only a fit that keeps it periodic allows.
bool is_closed(const Curve& pcurve) {
  return pcurve.periodic() || pcurve.poles().front() == pcurve.poles().back();
}

/// Whether it runs back over itself, as the feet on a parameter line do where the surface is folded onto
/// itself. An importer may then put the next edge on the other sheet.
bool turns_back(const Curve& polygon) {
  const std::vector<Point>& corners = polygon.poles();
  const auto along = [&](const Point& p) {
    return p[0] * (corners.back()[0] - corners.front()[0]) + p[1] * (corners.back()[1] - corners.front()[1]);
  };
  return !std::ranges::is_sorted(corners, {}, along);
}

/// Where to find the points of a curve, in the coordinates of a face's surface.
FootTarget target_on(const EdgeOnFace& face, const Handle(Geom_Curve) & curve, const Curve* knots) {
  return {[adaptor = GeomAdaptor_Curve(curve), placement = face.placement](double s) {
            gp_XYZ point = adaptor.Value(s).XYZ();
            placement.Transforms(point);
            return gp_Pnt(point);
          },
          knots};
}

EdgeOnFace with_pcurve(EdgeOnFace face, const Curve& pcurve) {
  face.pcurve = to_occt_2d(pcurve);
  face.range = pcurve.domain();
  face.pcurve_error = 0;
  return face;
}

/// The ways to find the new pcurve of one face. Each gives nothing unless the allowance is proven to hold.
class Follower {
 public:
  Follower(const Handle(Geom_Curve) & old_curve, const EdgeOnFace& old, const EdgeChange& change,
           const Allowance& allowance)
      : old_curve_(old_curve), old_(old), change_(change), allowance_(allowance), fresh_(old) {
    const Interval domain = change.map.domain();
    old_.range = {std::max(old.range.lower, domain.lower), std::min(old.range.upper, domain.upper)};
    fresh_.range = {change.map.forward(old_.range.lower), change.map.forward(old_.range.upper)};
    if (!change.surface.IsNull()) fresh_.support.surface = change.surface;
    old_gap_ = GapSampler(old_curve, old_).seen();
    const double of_gap = std::min(allowance.gap_share * old_gap_, allowance.tolerance / 4);
    allowance_.aim = std::max(allowance.aim, of_gap);
    allowance_.precision = std::max(allowance.precision, of_gap / 4);
  }

  /// The old pcurve still fits if no parameter has changed, as where a scalar factor alone made a spline C1.
  [[nodiscard]] std::optional<NewPcurve> as_it_is(bool only_if_as_close) const {
    const double noise = kWriterRounding * old_.range.width();
    if (std::abs(fresh_.range.lower - old_.range.lower) > noise ||
        std::abs(fresh_.range.upper - old_.range.upper) > noise ||
        (old_.master && change_.surface_map.moves()))
      return {};
    if (only_if_as_close && !(GapSampler(change_.curve, fresh_).peak() <=
                              (1 + kOfGap) * GapSampler(old_curve_, old_).peak() + kExactGap))
      return {};
    return accepted(fresh_, false);
  }

  /// On a plane, the curve's own poles give the pcurve. It has to end where the old one did.
  [[nodiscard]] std::optional<NewPcurve> in_plane() {
    if (change_.spline == nullptr || !old_.support.is_plane() || old_.range != change_.map.domain())
      return {};
    const Curve flat = plane_pcurve(old_, *change_.spline);
    const SurfaceSpeed speed = old_.support.speed(guide());
    for (const double t : {old_.range.lower, old_.range.upper}) {
      const Point before = guide().point(t);
      const Point after = flat.point(change_.map.forward(t));
      if (std::hypot(speed[0] * (after[0] - before[0]), speed[1] * (after[1] - before[1])) > allowance_.aim)
        return {};
    }
    return accepted(flat, false);
  }

  /// This needs no feet, so it also serves where they jump, as where a surface's speed vanishes.
  [[nodiscard]] std::optional<NewPcurve> by_map() {
    double aim = kForFit * allowance_.aim;
    for (int attempt = 0; attempt < kAttempts && !change_.surface_map.moves(); ++attempt, aim /= kTighter) {
      const std::optional<Curve> curve =
          mapped(guide(), old_.support, change_.map, kForFit * allowance_.left, aim, change_.method);
      if (!curve) return {};
      if (std::optional<NewPcurve> found = accepted(*curve, false)) return found;
    }
    return {};
  }

  /// With `coarsely`, it spends all that it may, for feet that are too noisy for a close fit.
  [[nodiscard]] std::optional<NewPcurve> by_feet(FeetOn mode, bool coarsely = false) {
    if (coarsely && allowance_.left <= allowance_.aim) return {};
    const FootFinder feet(
        fresh_.support,
        {&guide(), &change_.map, change_.surface_map.moves() ? &change_.surface_map : nullptr},
        target_on(old_, change_.curve, change_.refitted ? change_.spline : nullptr), mode);
    double error = kForFit * (coarsely ? allowance_.left : allowance_.aim);
    for (int attempt = 0; attempt < kAttempts; ++attempt, error /= kTighter) {
      const std::optional<Curve> curve = fit_pcurve(
          feet, {error, attempt == 0 && mode != FeetOn::kTrace ? kForFit * allowance_.moved + error : 0});
      if (!curve) return {};
      if (std::optional<NewPcurve> found = accepted(*curve, mode == FeetOn::kSurface)) return found;
    }
    return {};
  }

  /// The old pcurve, which shows the way.
  const Curve& guide() {
    if (!guide_) guide_ = pcurve_spline(old_, old_.range).curve;
    return *guide_;
  }

 private:
  [[nodiscard]] std::optional<NewPcurve> accepted(const Curve& pcurve, bool from_feet) {
    std::optional<NewPcurve> found = accepted(with_pcurve(fresh_, pcurve), from_feet);
    if (!found || !old_.master) return found;
    // One way from the old trace to the new one leads through the old curve and the new curve.
    const double round_about = bound_gap(old_curve_, old_, allowance_.precision).upper + allowance_.moved +
                               (found->gap.proven ? found->gap.width : INFINITY);
    found->trace_move =
        trace_distance(old_.support, guide(), fresh_.support, pcurve, round_about, allowance_.tolerance);
    return std::isinf(found->trace_move) ? std::nullopt : found;
  }

  /// The old gap is at least what it was at the point where the new one is widest.
  [[nodiscard]] std::optional<NewPcurve> accepted(const EdgeOnFace& face, bool from_feet) const {
    const GapBound bound = bound_gap(change_.curve, face, allowance_.precision);
    const bool proven = std::isfinite(bound.upper);
    const double gap = proven ? bound.upper : GapSampler(change_.curve, face).peak();
    const double t = std::clamp(change_.map.inverse(bound.widest_at), old_.range.lower, old_.range.upper);
    const double growth =
        gap - (proven ? gap_at_least(old_curve_, old_, t) : GapSampler(old_curve_, old_).peak());
    if (!(growth <= allowance_.growth())) return {};
    return NewPcurve{face, {gap, proven}, std::max(growth, 0.0), from_feet};
  }

  const Handle(Geom_Curve) & old_curve_;
  EdgeOnFace old_;
  const EdgeChange& change_;
  Allowance allowance_;
  EdgeOnFace fresh_;  ///< With the old pcurve.
  double old_gap_;
  std::optional<Curve> guide_;
};

/// The widest gap that would remain at some feet, and at the ends, which stay.
double gap_at_feet(const FootFinder& feet) {
  constexpr int kSteps = 24;
  double widest = std::max(feet.end(false).miss.Magnitude(), feet.end(true).miss.Magnitude());
  for (int i = 0; i < kSteps; ++i) {
    const double s = std::lerp(feet.range().lower, feet.range().upper, (i + 0.5) / kSteps);
    widest = std::max(widest, feet.foot(s, std::max(kExactGap, kOfGap * widest) / 8).miss.Magnitude());
  }
  return widest;
}

/// A pcurve is fitted anew if its feet promise at most the first share of its gap, and the fit is kept if it
/// has at most the second. What is left then promises too little, so a second pass changes nothing.
constexpr double kPromising = 0.75;
constexpr double kWorthwhile = 0.85;

std::optional<NewPcurve> refitted(const Handle(Geom_Curve) & curve, const NewPcurve& old, FeetOn mode,
                                  double aim, double tolerance) {
  const EdgeOnFace& face = old.face;
  const Curve guide = pcurve_spline(face, face.range).curve;
  const ParameterMap same(face.range, face.range);
  const auto feet = [&](FeetOn on) {
    return FootFinder(face.support, {&guide, &same}, target_on(face, curve, nullptr), on);
  };
  const double promise = gap_at_feet(feet(mode));
  if (!(promise <= kPromising * old.gap.width)) return {};
  const double error = std::max({kExactGap, kOfGap * promise, aim});
  const double room = tolerance - old.trace_move;
  const std::optional<Curve> fit = face.master
                                       ? fit_pcurve(feet(FeetOn::kTrace), {std::min(error, room / 3), 0})
                                       : fit_pcurve(feet(mode), {error, promise});
  if (!fit) return {};
  NewPcurve found = {with_pcurve(face, *fit), {}, 0, old.from_feet || mode == FeetOn::kSurface};
  found.gap = measure_gap(curve, found.face);
  if (!(found.gap.width <= kWorthwhile * old.gap.width)) return {};
  if (!face.master) return found;
  const double round_about = old.gap.proven && found.gap.proven ? old.gap.width + found.gap.width : INFINITY;
  found.trace_move =
      old.trace_move + trace_distance(face.support, guide, face.support, *fit, round_about, room);
  return std::isinf(found.trace_move) ? std::nullopt : std::optional(found);
}

/// Whether a pcurve may leave its old trace for the curve's own feet.
bool may_stray(const EdgeOnFace& face) { return !face.seam && !face.master; }

}  // namespace

Allowance close_allowance(double moved, double tolerance) {
  return {.moved = moved,
          .left = std::max(tolerance - moved, 0.0),
          .aim = std::max(kExactGap, kOfGap * moved),
          .precision = std::min(kExactGap / 2, tolerance / 16),
          .tolerance = tolerance,
          .gap_share = kOfGap};
}

NewPcurve follow_change(const Handle(Geom_Curve) & old_curve, const EdgeOnFace& old, const EdgeChange& change,
                        const Allowance& allowance) {
  Follower follower(old_curve, old, change, allowance);
  std::optional<NewPcurve> best = change.refitted ? std::nullopt : follower.as_it_is(old.writable);
  if (!best && !old.writable) throw Error(say("pcurve-has-dependent"));
  const auto unless_done = [&](bool applies, const auto& attempt) {
    if (!applies || !old.writable || (best && best->gap.width <= allowance.widest)) return;
    if (std::optional<NewPcurve> found = attempt(); found && (!best || found->gap.width < best->gap.width))
      best = std::move(found);
  };
  const bool map_first = !best && (is_exact(change.method.method) || is_closed(follower.guide()));
  unless_done(true, [&] { return follower.in_plane(); });
  unless_done(map_first, [&] { return follower.by_map(); });
  unless_done(true, [&] { return follower.by_feet(FeetOn::kGuide); });
  unless_done(old.master, [&] { return follower.by_feet(FeetOn::kTrace); });
  unless_done(!map_first && !best, [&] { return follower.by_map(); });
  unless_done(may_stray(old), [&] { return follower.by_feet(FeetOn::kSurface); });
  unless_done(!best && !change.refitted, [&] { return follower.by_feet(FeetOn::kGuide, true); });
  unless_done(!best && !change.refitted, [&] { return follower.as_it_is(false); });
  if (!best) throw Error(say("gap-would-grow", allowance.growth()));
  return std::move(*best);
}

// Each new pcurve is a better guide to the feet than the one before.
std::optional<NewPcurve> closer_pcurve(const Handle(Geom_Curve) & curve, const EdgeOnFace& face, Gap gap,
                                       double enough, double aim, double tolerance) {
  NewPcurve best = {face, gap};
  while (best.gap.width > enough) {
    std::optional<NewPcurve> found = refitted(curve, best, FeetOn::kGuide, aim, tolerance);
    if (!found && may_stray(face)) found = refitted(curve, best, FeetOn::kSurface, aim, tolerance);
    if (!found) break;
    best = std::move(*found);
  }
  return best.face.pcurve == face.pcurve ? std::nullopt : std::optional(best);
}

std::optional<NewPcurve> exact_pcurve(const Handle(Geom_Curve) & curve, const EdgeOnFace& face,
                                      double tolerance) {
  // Claiming this gap rules out all but the fits that are close enough.
  const NewPcurve old = {face, {Precision::Confusion() / kWorthwhile, false}};
  std::optional<NewPcurve> found = refitted(curve, old, FeetOn::kGuide, 0, tolerance);
  return found || !may_stray(face) ? found : refitted(curve, old, FeetOn::kSurface, 0, tolerance);
}

std::optional<NewPcurve> cut_at_feet(const EdgeCurve& curve, const EdgeOnFace& face) {
  const Curve guide = pcurve_spline(face, face.range).curve;
  const Interval both = {std::min(face.range.lower, curve.range.lower),
                         std::max(face.range.upper, curve.range.upper)};
  const ParameterMap same(both, both);
  const FootFinder feet(face.support, {&guide, &same}, target_on(face, curve.curve, nullptr), FeetOn::kGuide);
  const Interval used = {feet.foot(curve.range.lower, kConicError).t,
                         feet.foot(curve.range.upper, kConicError).t};
  const auto is_whole = [&](Interval range) {
    return std::max(std::abs(range.lower - face.range.lower), std::abs(range.upper - face.range.upper)) <=
           kWriterRounding * face.range.width();
  };
  if (!(used.width() > 0) || (is_whole(used) && is_whole(curve.range))) return {};
  const EdgeOnFace cut =
      with_pcurve(face, rescaled(guide.segment(used), curve.range.lower, curve.range.upper));
  return NewPcurve{cut, measure_gap(curve.curve, cut)};
}

std::optional<NewPcurve> first_pcurve(const Handle(Geom_Curve) & curve, const Curve* refit,
                                      const EdgeOnFace& face, const FootPolygon& polygon, double edge_gap,
                                      const Allowance& allowance) {
  // The polygon's few corners may miss the peak of a gap by far. This only tells a fit that went astray.
  constexpr double kAstray = 3;
  if (polygon.on_parameter_line && turns_back(polygon.polygon)) return {};
  const ParameterMap same(face.range, face.range);
  const FootFinder feet(face.support, {&polygon.polygon, &same}, target_on(face, curve, refit),
                        polygon.on_parameter_line ? FeetOn::kGuide : FeetOn::kSurface);
  const double close = std::max(kForFit * allowance.aim,
                                allowance.gap_share * std::min(polygon.gap, kAstray * allowance.left));
  std::optional<Curve> fit = fit_pcurve(
      feet, {close, std::max({polygon.gap, kForFit * edge_gap, kForFit * allowance.moved + close})});
  if (const double coarse = allowance.gap_share * std::max(polygon.gap, allowance.left);
      !fit && coarse > close)
    fit = fit_pcurve(feet, {coarse, polygon.gap});
  if (!fit) return {};
  NewPcurve found = {with_pcurve(face, *fit), {}};
  const double bound = bound_gap(curve, found.face, std::max(allowance.precision, close / 16)).upper;
  found.gap = std::isfinite(bound) ? Gap{bound} : Gap{GapSampler(curve, found.face).peak(), false};
  return found.gap.width <= kAstray * polygon.gap + edge_gap + allowance.growth() ? std::optional(found)
                                                                                  : std::nullopt;
}

EdgeOnFace moved_parameter_line(const EdgeOnFace& face, const EdgeChange& change) {
  const Curve old = pcurve_spline(face, face.range).curve;
  const auto [lower, upper] = face.range;
  const gp_XY start = face.pcurve->Value(lower).XY();
  const gp_XY end = face.pcurve->Value(upper).XY();
  const auto keeps = [&](int axis) {
    constexpr double kSlant = 1e-3;  // Importers close a boundary at a pole with about this care.
    return std::ranges::all_of(old.poles(), [&](const Point& pole) {
      return std::abs(pole[axis] - start.Coord(axis + 1)) <= kSlant * (end - start).Modulus();
    });
  };
  if (!keeps(0) && !keeps(1)) throw Error(say("degenerate-edge-slants"));
  const auto moved = [&](const gp_XY& uv) {
    return Point{change.surface_map(uv).X(), change.surface_map(uv).Y(), 0};
  };
  EdgeOnFace found =
      with_pcurve(face, Curve({2, 1, {lower, lower, upper, upper}, {moved(start), moved(end)}}));
  found.support.surface = change.surface;
  return found;
}

}  // namespace reparam::occt
