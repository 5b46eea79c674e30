// Heals a curve: by the steps that heal a surface's rows, or by a refit where those cannot.
#include "curve/periodic.hpp"
#include "driver/targets.hpp"
#include "methods/c1_knots.hpp"
#include "remarks.hpp"
#include "reparam/heal.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam {
namespace {

using detail::MeasuredCurve;

struct Defects {
  std::vector<double> needless;  ///< C0 knots.
  std::size_t corners = 0;       ///< The other C0 knots.
  std::size_t stops = 0;         ///< Points of zero speed.
  bool hidden_corner = false;    ///< A cusp, or a corner at a stop, that has no C0 knot yet.
  bool closed = false;

  explicit Defects(const MeasuredCurve& curve) {
    if (curve.degenerate()) return;
    const detail::Singularities singularities = curve.singularities();
    needless = curve.needless_c0_knots(singularities);
    corners = curve.c0_knots().size() - needless.size();
    stops = singularities.features.zero_speeds.size();
    hidden_corner = singularities.corners.size() > corners;
    closed = singularities.closed;
  }

  [[nodiscard]] std::size_t count() const { return needless.size() + stops; }

  [[nodiscard]] Diagnostic reason(const Options& options) const {
    std::vector<Diagnostic> all;
    if (corners > 0) all.push_back(say("corners-stay", corners, options.corner_angle));
    if (!needless.empty()) all.push_back(say("curve-not-c1", needless.size()));
    if (stops > 0) all.push_back(hidden_corner ? say("stops-at-cusp") : say("zero-speed-stays"));
    return as_clauses(all);
  }
};

Defects defects_of(const Curve& curve, Options options) {
  options.tolerance = std::max(options.tolerance, smallest_tolerance(curve));
  return Defects(MeasuredCurve(curve, options));
}

Result refitted(const MeasuredCurve& input) {
  Options options = input.options();
  options.method = Method::kSmooth;
  options.domain = Domain::kKeep;
  options.continuity = std::max(options.continuity, 1);
  options.length_tolerance = 0;
  return by_arc_length(input.curve(), options);
}

std::optional<Result> joined_smoothly(const MeasuredCurve& input, const Defects& defects) {
  constexpr double kShare = 0.45;  // Of the tolerance. As for a surface, so that its edges change as it does.
  if (defects.needless.empty()) return {};
  const double tolerance = input.options().tolerance;
  const Curve& curve = input.curve();
  std::optional<detail::C1Curve> made =
      with_c1_knots(input,
                    {.knots = defects.needless,
                     .tolerance = kShare * tolerance,
                     .seam = curve.periodic() ? detail::seam_continuity(curve) : detail::kNoSeam,
                     .equal_ends = defects.closed},
                    tolerance);
  if (!made) return {};
  const Interval speed = detail::AnySpeed(input.options()).judge(made->candidate).speed;
  return Result{
      std::move(made->candidate.curve),
      {Status::kImproved, "", made->deviation, speed, input.length(), std::move(made->candidate.map)}};
}

}  // namespace

Result heal(const Curve& curve, const Options& options) {
  const MeasuredCurve input(curve, options);
  if (input.degenerate()) return input.kept(Status::kSkipped, say("zero-length"), input.speed());
  const Defects before(input);
  Defects left = before;
  std::optional<Result> best;
  const auto consider = [&](std::optional<Result> result) {
    if (!result || !result->certificate.changed()) return;
    Defects after = defects_of(result->curve, options);
    if (after.count() >= left.count() || after.corners > before.corners) return;
    left = std::move(after);
    best = std::move(result);
  };
  const bool may_refit = !before.hidden_corner;
  if (before.stops > 0 && may_refit) consider(refitted(input));
  if (left.count() > 0) consider(joined_smoothly(input, before));
  if (left.count() > 0 && before.stops == 0 && may_refit) consider(refitted(input));

  Diagnostic reason = left.reason(options);
  if (!best)
    return input.kept(before.count() > 0 ? Status::kSkipped : Status::kUnchanged, std::move(reason),
                      input.speed());
  best->certificate.status = reason.empty() ? Status::kImproved : Status::kPartial;
  set_reason(best->certificate, std::move(reason));
  return std::move(*best);
}

}  // namespace reparam
