// A pcurve normally keeps its trace, and is fitted to the points of that which are nearest to the new curve.
// Under an exact method, or if it is closed, it follows the curve's map instead. It is projected anew if
// those fail, or leave it further from its curve than the model declares, since SameParameter has to be true
// in fact. Samples steer each fit; the gap of the outcome is then proven.
#include "pcurves/follow.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "gap/gap.hpp"
#include "geometry/transform.hpp"
#include "pcurves/pcurve_fit.hpp"
#include "pcurves/trace.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam::occt {
namespace {

/// A fit whose gap is too wide is tried again this many times as closely, up to twice.
constexpr double kTighter = 4;
constexpr int kAttempts = 3;
/// Of what a pcurve may spend. The rest is for peaks between the samples, and the slack of the bound.
constexpr double kForFit = 0.7;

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
std::optional<Curve> mapped(const Curve& old, const Chart& chart, const ParameterMap& map, double limit,
                            double aim, Options options) {
  // With each parameter stretched to about the surface's speed, one distance measures the move on the
  // surface.
  const SurfaceSpeed speed = chart.speed(old);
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

class PcurveFitter {
 public:
  /// Without an old curve, `pcurve` is only a guide, and `old_gap` stands for its gap.
  PcurveFitter(const Pcurve& pcurve, const Curve* old, double old_gap, const Result& curve,
               const Allowance& allowance)
      : pcurve_(pcurve),
        old_(old),
        old_gap_(old_gap),
        curve_(curve.curve),
        map_(curve.certificate.map),
        allowance_(allowance) {}

  /// Whether the model would have to declare a wider gap than it may.
  [[nodiscard]] bool excessive(double gap) const {
    return allowance_.declared > 0 && gap > allowance_.declared + allowance_.growth();
  }

  /// On a plane, the curve's own poles give the pcurve. It has to end where the old one did.
  [[nodiscard]] std::optional<NewPcurve> in_plane() const {
    const Curve& old = pcurve_.stand_in.curve;
    const std::optional<Pcurve> flat = on_plane({pcurve_.chart, pcurve_.placement}, curve_);
    if (!flat || old.domain() != map_.domain()) return {};
    const SurfaceSpeed speed = pcurve_.chart.speed(old);
    for (const double t : {old.domain().lower, old.domain().upper}) {
      const Point before = old.point(t);
      const Point after = flat->stand_in.curve.point(map_.forward(t));
      if (std::hypot(speed[0] * (after[0] - before[0]), speed[1] * (after[1] - before[1])) > allowance_.aim)
        return {};
    }
    return accepted(flat->stand_in.curve, false);
  }

  [[nodiscard]] std::optional<NewPcurve> by_map(const Options& options) const {
    double aim = kForFit * allowance_.aim;
    for (int attempt = 0; attempt < kAttempts; ++attempt, aim /= kTighter) {
      std::optional<Curve> curve =
          mapped(pcurve_.stand_in.curve, pcurve_.chart, map_, kForFit * allowance_.left, aim, options);
      if (!curve) return {};
      if (std::optional<NewPcurve> found = accepted(std::move(*curve), false)) return found;
    }
    return {};
  }

  [[nodiscard]] std::optional<NewPcurve> by_feet(FeetOn mode) const {
    const Curve placed = transformed(curve_, pcurve_.placement);
    const FootFinder feet(pcurve_.chart, {&pcurve_.stand_in.curve, &map_},
                          {[&](double s) { return to_pnt(placed.point(s)); }, &placed}, mode);
    double error = kForFit * allowance_.aim;
    for (int attempt = 0; attempt < kAttempts; ++attempt, error /= kTighter) {
      std::optional<Curve> curve = fit_pcurve(
          feet, {error, attempt == 0 && mode != FeetOn::kTrace ? kForFit * allowance_.moved + error : 0});
      if (!curve) return {};
      if (std::optional<NewPcurve> found = accepted(std::move(*curve), mode == FeetOn::kSurface))
        return found;
    }
    return {};
  }

 private:
  /// The old gap is at least what it was at the point where the new one is widest.
  [[nodiscard]] std::optional<NewPcurve> accepted(Curve curve, bool projected) const {
    const Pcurve fresh = {{std::move(curve)}, pcurve_.chart, pcurve_.placement};
    const GapBound bound = bound_gap(fresh, curve_, allowance_.precision);
    const bool proven = std::isfinite(bound.upper);
    const double gap = proven ? bound.upper : sampled_gap(fresh, curve_);
    double before = old_gap_;
    if (old_ != nullptr) {
      const Interval domain = pcurve_.stand_in.curve.domain();
      const double t = std::clamp(map_.inverse(bound.widest_at), domain.lower, domain.upper);
      before = proven ? gap_at_least(pcurve_, *old_, t) : sampled_gap(pcurve_, *old_);
    }
    if (!(gap - before <= allowance_.growth())) return {};
    const double move = pcurve_.master ? trace_move(fresh, bound.upper) : 0;
    if (std::isinf(move)) return {};
    return NewPcurve{fresh.stand_in.curve, gap, std::max(gap - before, 0.0), proven, projected, move};
  }

  /// The way from the old trace to the new one leads through the old curve and the new curve.
  [[nodiscard]] double trace_move(const Pcurve& fresh, double gap) const {
    const double round_about = bound_gap(pcurve_, *old_, allowance_.precision).upper + allowance_.moved + gap;
    return trace_distance(pcurve_.chart, pcurve_.stand_in.curve, fresh.chart, fresh.stand_in.curve,
                          round_about, allowance_.tolerance);
  }

  const Pcurve& pcurve_;
  const Curve* old_;
  double old_gap_;
  const Curve& curve_;
  const ParameterMap& map_;
  Allowance allowance_;
};

}  // namespace

NewPcurve follow_curve(const Pcurve& pcurve, const Curve& old, const Result& curve,
                       const Allowance& allowance, const Options& options) {
  const PcurveFitter fitter(pcurve, &old, 0, curve, allowance);
  const bool map_first = is_exact(options.method) || is_closed(pcurve.stand_in.curve);
  std::optional<NewPcurve> best = fitter.in_plane();
  const auto unless_done = [&](const auto& attempt) {
    if (best && !fitter.excessive(best->gap)) return;
    if (std::optional<NewPcurve> found = attempt(); found && (!best || found->gap < best->gap))
      best = std::move(found);
  };
  if (map_first) unless_done([&] { return fitter.by_map(options); });
  unless_done([&] { return fitter.by_feet(FeetOn::kGuide); });
  if (pcurve.master) unless_done([&] { return fitter.by_feet(FeetOn::kTrace); });
  if (!map_first && !best) best = fitter.by_map(options);
  unless_done([&] { return fitter.by_feet(FeetOn::kSurface); });
  if (best) return std::move(*best);
  throw Error(fmt::format("its gap to the curve could grow by more than {:.2g}", allowance.growth()));
}

std::optional<NewPcurve> new_pcurve(const BareFace& face, const FootPolygon& feet, const Result& curve,
                                    const Allowance& allowance) {
  // The polygon's few corners may miss the peak of a gap by far. This only tells a fit that went astray.
  constexpr double kUnseenPeak = 3;
  if (feet.on_parameter_line && turns_back(feet.polygon)) return {};
  const Pcurve guide = {{feet.polygon}, face.chart, face.placement};
  return PcurveFitter(guide, nullptr, kUnseenPeak * feet.gap, curve, allowance)
      .by_feet(feet.on_parameter_line ? FeetOn::kGuide : FeetOn::kSurface);
}

}  // namespace reparam::occt
