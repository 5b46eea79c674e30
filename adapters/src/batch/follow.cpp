// A pcurve normally follows the map, with a proof. Two kinds are projected from the new curve instead, and
// then only sampled: those that the proof cannot be had for, as where a surface's own speed is zero; and
// those that were further from their curve than the model declared, since SameParameter has to be true in
// fact.
#include "batch/follow.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/transform.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam::occt {
namespace {

Curve stretched(const Curve& pcurve, double u, double v) {
  Curve::Data data = pcurve.data();
  for (Point& pole : data.poles) pole = {u * pole[0], v * pole[1], 0};
  return Curve(std::move(data));
}

/// A power of two, so that stretching by it is exact.
double scale_near(double speed) { return std::exp2(std::round(std::log2(std::clamp(speed, 1e-12, 1e12)))); }

/// An exact composition has one where a knot lies a rounding error from a joint of the map. OCCT refuses it.
bool has_sliver(const Curve& curve) {
  const auto too_close = [](double a, double b) {
    return a < b && b - a < 1e-13 * (std::abs(a) + std::abs(b));
  };
  return std::ranges::adjacent_find(curve.knots(), too_close) != curve.knots().end();
}

/// Its growth is how far a point on the surface may have moved: at most `limit`, and if possible `aim`.
std::optional<Follower> proven(const StandIn& old, const Chart& chart, const ParameterMap& map, double limit,
                               double aim, Options options) {
  // With each parameter stretched to about the surface's speed, one distance bounds the move on the surface.
  const SurfaceSpeed speed = chart.speed(old.curve);
  const double u = scale_near(speed[0]);
  const double v = scale_near(speed[1]);
  const double factor = std::hypot(speed[0] / u, speed[1] / v);
  const double given = std::hypot(speed[0], speed[1]) * old.error;
  const Curve pcurve = stretched(old.curve, u, v);
  const auto tolerance_for = [&](double move) { return (1 - 1e-9) * (move - given) / std::max(factor, 0.5); };
  const double least = smallest_tolerance(pcurve);
  options.tolerance = tolerance_within(tolerance_for(limit), tolerance_for(aim), least);
  if (!(options.tolerance >= least)) return {};
  Result result = follow(pcurve, map, options);
  if (is_exact(options.method) && has_sliver(result.curve)) {
    options.method = Method::kSmooth;
    options.length_tolerance = 0;
    result = follow(pcurve, map, options);
  }
  if (!result.certificate.changed()) return {};
  return Follower{stretched(result.curve, 1 / u, 1 / v), given + factor * result.certificate.deviation};
}

}  // namespace

Follower follow_curve(const Pcurve& pcurve, const Curve& old, const Result& curve, const Allowance& allowance,
                      const Options& options) {
  const Chart& chart = pcurve.chart;
  const ParameterMap& map = curve.certificate.map;
  const Curve placed = transformed(curve.curve, pcurve.placement);
  const double declared = allowance.declared;
  const double most = allowance.moved + allowance.left;
  const auto growth = [&](double gap, double least) {
    return std::min(most, std::max(least, kUnseenGap * gap - declared));
  };
  if (declared == 0 ||
      sampled_gap(chart, pcurve.stand_in.curve, transformed(old, pcurve.placement)) <= declared + most) {
    if (std::optional<Follower> found =
            proven(pcurve.stand_in, chart, map, allowance.left, allowance.aim, options)) {
      const double gap = declared > 0 ? sampled_gap(chart, found->pcurve, placed) : 0;
      if (gap <= declared + most)
        return {std::move(found->pcurve), growth(gap, allowance.moved + found->growth)};
    }
  }
  Options refit = options;
  refit.method = Method::kSmooth;
  refit.length_tolerance = 0;
  const auto project = [&](double error) {
    Curve projected = projection(chart, pcurve.stand_in.curve, map, placed, error);
    std::optional<Follower> thinner =
        proven({projected}, chart, {projected.domain(), projected.domain()}, error, error, refit);
    if (thinner && thinner->pcurve.poles().size() < projected.poles().size())
      projected = std::move(thinner->pcurve);
    const double gap = sampled_gap(chart, projected, placed);
    return Follower{std::move(projected), growth(gap, 0), true,
                    declared > 0 && gap > declared + most ? gap : 0};
  };
  // A coarse projection is far smaller, and will do unless the curve itself is far from the surface.
  const double coarse = std::max((allowance.moved + allowance.aim) / 3, declared / 6);
  Follower found = project(coarse);
  const bool hopeless = found.excessive_gap > declared + most + 2 * coarse;
  return found.excessive_gap == 0 || hopeless ? found : project(coarse / 8);
}

}  // namespace reparam::occt
