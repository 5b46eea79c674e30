// A pcurve normally follows the map of its curve. It is projected from the new curve instead if that fails,
// or if it was further from its curve than the model declares, since SameParameter has to be true in fact.
// Sampled speeds of the surface steer both fits; the gap of the outcome is then proven.
#include "batch/follow.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "gap/gap.hpp"
#include "geometry/transform.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam::occt {
namespace {

/// A fit whose gap is too wide is tried again this many times as closely, up to twice.
constexpr double kTighter = 8;
constexpr int kAttempts = 3;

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

class PcurveFitter {
 public:
  PcurveFitter(const Pcurve& pcurve, const Curve& old, const Result& curve, const Allowance& allowance)
      : pcurve_(pcurve), old_(old), curve_(curve.curve), map_(curve.certificate.map), allowance_(allowance) {}

  /// Whether the model would have to declare a wider gap than it may.
  [[nodiscard]] bool excessive(double gap) const {
    return allowance_.declared > 0 && gap > allowance_.declared + allowance_.growth();
  }

  [[nodiscard]] double sampled_old_gap() const {
    return sampled_gap(pcurve_.chart, pcurve_.stand_in.curve, transformed(old_, pcurve_.placement));
  }

  [[nodiscard]] std::optional<NewPcurve> by_map(const Options& options) const {
    constexpr double kForFit = 0.85;  // The rest is for the stand-in and the precision of the bound.
    double aim = kForFit * allowance_.aim;
    for (int attempt = 0; attempt < kAttempts; ++attempt, aim /= kTighter) {
      std::optional<Curve> curve =
          mapped(pcurve_.stand_in.curve, pcurve_.chart, map_, kForFit * allowance_.left, aim, options);
      if (!curve) return {};
      if (NewPcurve found = assessed(std::move(*curve), false); found.growth <= allowance_.growth())
        return found;
    }
    return {};
  }

  [[nodiscard]] std::optional<NewPcurve> by_projection(Options options) const {
    options.method = Method::kSmooth;
    options.length_tolerance = 0;
    const Curve placed = transformed(curve_, pcurve_.placement);
    // The projection and its thinning each spend this. A third of the room leaves one for the curve's own
    // distance from the surface, and an edge that declares a wide gap needs no closer pcurve.
    double error = std::max((allowance_.moved + allowance_.aim) / 3, allowance_.declared / 6);
    std::optional<NewPcurve> best;
    for (int attempt = 0; attempt < kAttempts; ++attempt, error /= kTighter) {
      Curve curve = projection(pcurve_.chart, pcurve_.stand_in.curve, map_, placed, error);
      std::optional<Curve> thinner =
          mapped(curve, pcurve_.chart, {curve.domain(), curve.domain()}, error, error, options);
      if (thinner && thinner->poles().size() < curve.poles().size()) curve = std::move(*thinner);
      NewPcurve found = assessed(std::move(curve), true);
      if (found.growth > allowance_.growth()) continue;
      const bool curve_is_off = excessive(found.gap - 2 * error);
      const bool last = !excessive(found.gap) || curve_is_off || best;
      best = std::move(found);
      if (last) break;
    }
    return best;
  }

 private:
  /// The old gap is at least what it was at the point where the new one is widest.
  [[nodiscard]] NewPcurve assessed(Curve curve, bool projected) const {
    const GapBound gap = bound_gap({{curve}, pcurve_.chart, pcurve_.placement}, curve_, allowance_.precision);
    if (std::isinf(gap.upper)) {
      const double sampled = sampled_gap(pcurve_.chart, curve, transformed(curve_, pcurve_.placement));
      return {std::move(curve), sampled, std::max(sampled - sampled_old_gap(), 0.0), false, projected};
    }
    const Interval domain = pcurve_.stand_in.curve.domain();
    const double t = std::clamp(map_.inverse(gap.widest_at), domain.lower, domain.upper);
    const double growth = std::max(gap.upper - gap_at_least(pcurve_, old_, t), 0.0);
    return {std::move(curve), gap.upper, growth, true, projected};
  }

  const Pcurve& pcurve_;
  const Curve& old_;
  const Curve& curve_;
  const ParameterMap& map_;
  Allowance allowance_;
};

}  // namespace

NewPcurve follow_curve(const Pcurve& pcurve, const Curve& old, const Result& curve,
                       const Allowance& allowance, const Options& options) {
  const PcurveFitter fitter(pcurve, old, curve, allowance);
  const bool out_of_step = allowance.declared > 0 && fitter.excessive(fitter.sampled_old_gap());
  std::optional<NewPcurve> followed = out_of_step ? std::nullopt : fitter.by_map(options);
  if (followed && !fitter.excessive(followed->gap)) return std::move(*followed);
  if (std::optional<NewPcurve> projected = fitter.by_projection(options)) return std::move(*projected);
  if (out_of_step) followed = fitter.by_map(options);
  if (followed) return std::move(*followed);
  throw Error(fmt::format("its gap to the curve could grow by more than {:.2g}", allowance.growth()));
}

}  // namespace reparam::occt
