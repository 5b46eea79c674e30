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

/// Its growth is how far a point on the surface may have moved: at most `limit`.
std::optional<Follower> proven(const StandIn& old, const Chart& chart, const ParameterMap& map, double limit,
                               Options options) {
  // With each parameter stretched to about the surface's speed, one distance bounds the move on the surface.
  const SurfaceSpeed speed = chart.speed(old.curve);
  const double u = scale_near(speed[0]);
  const double v = scale_near(speed[1]);
  const double factor = std::hypot(speed[0] / u, speed[1] / v);
  const double given = std::hypot(speed[0], speed[1]) * old.error;
  const Curve pcurve = stretched(old.curve, u, v);
  options.tolerance = (1 - 1e-9) * (limit - given) / std::max(factor, 0.5);
  if (!(options.tolerance >= smallest_tolerance(pcurve))) return {};
  const Result result = follow(pcurve, map, options);
  if (!result.certificate.changed()) return {};
  return Follower{stretched(result.curve, 1 / u, 1 / v), given + factor * result.certificate.deviation};
}

}  // namespace

Follower follow_curve(const Pcurve& pcurve, const Result& curve, const Allowance& allowance,
                      const Options& options) {
  const Chart& chart = pcurve.chart;
  const ParameterMap& map = curve.certificate.map;
  std::optional<Follower> found = proven(pcurve.stand_in, chart, map, allowance.left, options);
  if (found) found->growth += allowance.moved;
  if (found && allowance.declared == 0) return std::move(*found);

  const Curve placed = transformed(curve.curve, pcurve.placement);
  const double most = allowance.moved + allowance.left;
  const auto settle = [&](Follower follower, double gap) {
    follower.growth =
        std::clamp(kUnseenGap * gap - allowance.declared, std::min(follower.growth, most), most);
    follower.excessive_gap = allowance.declared > 0 && gap > allowance.declared + most ? gap : 0;
    return follower;
  };
  const double gap = found ? sampled_gap(chart, found->pcurve, placed) : INFINITY;
  if (gap <= allowance.declared + most)
    return gap <= allowance.declared + found->growth ? std::move(*found) : settle(std::move(*found), gap);

  const double error = std::max(allowance.left / 3, allowance.declared / 100);
  Curve projected = projection(chart, pcurve.stand_in.curve, map, placed, error);
  if (auto thinner = proven({projected}, chart, {projected.domain(), projected.domain()}, error, options)) {
    if (thinner->pcurve.poles().size() < projected.poles().size()) projected = std::move(thinner->pcurve);
  }
  const double closer = sampled_gap(chart, projected, placed);
  return closer < gap || !found ? settle({std::move(projected), 0, true}, closer)
                                : settle(std::move(*found), gap);
}

}  // namespace reparam::occt
