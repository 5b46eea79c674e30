// Decides whether a curve needs work, which method does it, and whether the outcome is worth keeping.
#include "driver/fairness.hpp"
#include "driver/targets.hpp"
#include "methods/c1_knots.hpp"
#include "methods/composition.hpp"
#include "methods/fair_refit.hpp"
#include "methods/local_refit.hpp"
#include "methods/smooth_refit.hpp"
#include "methods/thinning.hpp"
#include "proof/speed.hpp"
#include "remarks.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam {
namespace {

using detail::CurvatureProfile;
using detail::departure;
using detail::MeasuredCurve;
using detail::Outcome;
using detail::Singularities;

/// From one view of the input to the next. Each is a whole fit, and this gives about three of them.
constexpr double kCoarser = 12;

Outcome fit(const MeasuredCurve& input, const Singularities& singularities) {
  const detail::EvenSpeed target(input.options());
  if (input.options().method == Method::kSmooth) {
    detail::SmoothRefit method(input, singularities, detail::result_domain(input));
    return drive(input, target, method);
  }
  detail::LocalRefit method(input, singularities, detail::result_domain(input));
  return drive(input, target, method);
}

/// Tries ever cruder views of the input until one meets the target. The first bridges folds, the tiny
/// reversals that `Features` describes, and follows all other detail. The second follows the folds too. The
/// others take ever wider turns for corners, as far as the tolerance hides that.
Outcome plain_refit(const MeasuredCurve& input, const Singularities& first) {
  Outcome best;
  const auto succeeds = [&](const Singularities& singularities) {
    Outcome outcome = fit(input, singularities);
    if (best.results.empty() || outcome.error < best.error) best = std::move(outcome);
    return best.met();
  };
  const bool skips = input.options().method == Method::kSmooth;
  if (succeeds(first) || (skips && !first.features.folds.empty() && succeeds(input.singularities())))
    return best;
  std::size_t corners = first.corners.size();
  for (double size = kCoarser * input.resolution(); size < input.largest_detail(); size *= kCoarser) {
    const Singularities singularities = input.singularities(size, 0);
    const bool differs = std::exchange(corners, singularities.corners.size()) != corners ||
                         !singularities.features.zero_speeds.empty();
    if (differs && succeeds(singularities)) break;
  }
  return best;
}

bool wants_fairness(const Options& options) {
  return options.method == Method::kSmooth && options.curvature_tolerance < detail::kInfinity;
}

bool even(const MeasuredCurve& input, const Outcome& outcome) {
  return !outcome.results.empty() &&
         outcome.results.front().certificate.speed_bound() <= input.options().speed_tolerance;
}

/// A fair refit if that is wanted and comes out even, or else a plain one. Either tells of a miss of the
/// curvature tolerance: the smooth method by its status, and the others, which do not aim at it, in a note.
Outcome refit(const MeasuredCurve& input, const Singularities& first) {
  const bool smooth = input.options().method == Method::kSmooth;
  const CurvatureProfile profile(input, first);
  Outcome outcome;
  if (wants_fairness(input.options())) {
    detail::FairRefit method(input, first, profile, detail::result_domain(input));
    outcome = drive(input, detail::EvenAndFair(input, profile), method);
    for (Result& result : outcome.results)
      add_note(result.certificate, detail::note_on_blends(input.options(), profile));
  }
  if (!even(input, outcome)) {
    outcome = plain_refit(input, first);
    for (Result& result : outcome.results)
      result.certificate.fairness = sample_fairness(input, profile, result);
  }
  for (Result& result : outcome.results) {
    Certificate& certificate = result.certificate;
    const double error = unfairness(certificate.fairness, input);
    if (error <= 1) continue;
    const Diagnostic miss = detail::curvature_miss(certificate.fairness);
    if (smooth) {
      certificate.status = Status::kPartial;
      set_reason(certificate, even(input, outcome) ? miss : as_clauses({certificate.reason_data, miss}));
      outcome.error = std::max(outcome.error, error);
    } else {
      add_note(certificate, say("smooth-keeps-curvature", miss));
    }
  }
  return outcome;
}

/// The C0 knots of the result that a second pass would find no use for.
std::vector<double> needless_knots(const MeasuredCurve& input, const Outcome& outcome) {
  const Curve& curve = outcome.results.front().curve;
  const std::vector<double>& knots = curve.knots();
  const auto p = static_cast<std::size_t>(curve.degree());
  bool has_c0_knot = false;
  for (std::size_t i = p + 1; i + p <= curve.poles().size(); ++i)
    has_c0_knot = has_c0_knot || knots[i] == knots[i + p - 1];
  if (!has_c0_knot || input.options().continuity == 0) return {};
  Options options = input.options();
  options.tolerance = std::max(options.tolerance, smallest_tolerance(curve));
  const MeasuredCurve result(curve, options);
  return result.degenerate() ? std::vector<double>{} : result.needless_c0_knots(result.singularities());
}

/// A corner that is no larger than a few resolutions, or that near to an end, may count in the input and not
/// in the result. Then the input is fitted again: from a coarser view, and failing that, without the corner.
Outcome refit(const MeasuredCurve& input) {
  const double fold_size = input.options().method == Method::kSmooth ? input.largest_detail() : 0;
  Singularities first = input.singularities(input.resolution(), fold_size);
  Outcome outcome = refit(input, first);
  const std::vector<double> needless = outcome.met() ? needless_knots(input, outcome) : std::vector<double>{};
  if (needless.empty()) return outcome;
  const auto settles = [&](const Singularities& singularities) {
    Outcome other = refit(input, singularities);
    if (!other.met() || !needless_knots(input, other).empty()) return false;
    outcome = std::move(other);
    return true;
  };
  const double coarser = kCoarser * input.resolution();
  if (coarser < input.largest_detail() && settles(input.singularities(coarser, fold_size))) return outcome;
  for (const double knot : needless) {
    const double t = outcome.results.front().certificate.map.inverse(knot);
    const auto away = [t](const detail::Joint& corner) { return std::abs(corner.t - t); };
    if (!first.corners.empty()) first.corners.erase(std::ranges::min_element(first.corners, {}, away));
  }
  settles(first);
  return outcome;
}

Outcome compose(const MeasuredCurve& input) {
  const Options& options = input.options();
  const bool c1 = detail::exact_and_c1(options);
  const int highest = c1 && input.curve().rational() ? detail::kMaxDegreeForC1 : Curve::kMaxDegree;
  const bool too_high = options.method == Method::kQuadratic && 2 * input.curve().degree() > highest;
  const Singularities singularities = input.singularities();
  std::vector<double> breaks = singularities.features.zero_speeds;
  for (const detail::Joint& corner : singularities.corners) breaks.push_back(corner.t);
  std::ranges::sort(breaks);
  const detail::ArcLengthParametrization parametrization(input, detail::result_domain(input),
                                                         singularities.features.zero_speeds);
  detail::FittedComposition method(input, {parametrization, too_high ? Method::kMoebiusC1 : options.method,
                                           options.max_pieces, std::move(breaks)});
  const detail::TrueLength true_length(options);
  const detail::EvenSpeed even_speed(options);
  const detail::Target& target =
      options.length_tolerance > 0 ? static_cast<const detail::Target&>(true_length) : even_speed;
  Outcome outcome = drive(input, target, method);
  for (Result& result : outcome.results) {
    if (too_high) add_note(result.certificate, say("moebius-for-degree"));
    if (c1) lower_c0_knots(input, singularities, target, result);
    if (input.curve().periodic() && !result.curve.periodic())
      add_note(result.certificate, say("no-longer-periodic"));
    result.certificate.fairness = sample_fairness(input, CurvatureProfile(input, singularities), result);
  }
  return outcome;
}

/// The smallest of the curve, its refit and the curve with fewer knots. All three are even.
Result simplified(const MeasuredCurve& input, Interval speed) {
  Result best = input.kept(Status::kUnchanged, {}, speed);
  const bool exact = is_exact(input.options().method);
  Options options = input.options();
  if (exact) options.tolerance = smallest_tolerance(input.curve());
  if (!wants_fairness(options)) options.curvature_tolerance = detail::kInfinity;
  const MeasuredCurve thinned(input.curve(), options);
  const detail::CurveFamily family(thinned);
  detail::Thinning thinning(family, detail::result_domain(input));
  const CurvatureProfile profile(thinned, thinned.singularities());
  for (Outcome outcome :
       {drive(thinned, detail::EvenAndFair(thinned, profile), thinning), exact ? Outcome{} : refit(input)}) {
    if (outcome.met() && outcome.results.front().curve.distinct_poles() < best.curve.distinct_poles())
      best = std::move(outcome.results.front());
  }
  return best;
}

/// Whether a result that misses its target is worth the change. An exact one costs no shape, so it needs
/// less.
bool worthwhile(const MeasuredCurve& input, Interval speed, const Result& result) {
  const double before = departure(speed);
  // A refit moves the curve, so it has to halve the unevenness.
  if (!is_exact(input.options().method)) return result.certificate.speed_bound() < before / 2;
  // The bounds are only tight to 1%, so a smaller gain might be none, on every pass anew.
  constexpr double kBetter = 0.98;
  Options options = input.options();
  options.tolerance = std::max(options.tolerance, smallest_tolerance(result.curve));
  return result.certificate.speed_bound() < kBetter * before ||
         MeasuredCurve(result.curve, options).length_error() < kBetter * input.length_error();
}

}  // namespace

Result by_arc_length(const Curve& curve, const Options& options) {
  const MeasuredCurve input(curve, options);
  if (input.degenerate()) return input.kept(Status::kSkipped, say("zero-length"), input.speed());
  if (const std::optional<Interval> speed = input.speed_if_good()) {
    return options.simplify ? simplified(input, *speed) : input.kept(Status::kUnchanged, {}, *speed);
  }
  Outcome outcome = is_exact(options.method) ? compose(input) : refit(input);
  if (outcome.met() || (wants_fairness(options) && even(input, outcome)))
    return std::move(outcome.results.front());
  const Interval speed = input.speed();
  if (!outcome.results.empty() && worthwhile(input, speed, outcome.results.front()))
    return std::move(outcome.results.front());
  return input.kept(Status::kSkipped, outcome.obstacle, speed);
}

}  // namespace reparam
