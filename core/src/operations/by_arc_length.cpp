// Decides whether a curve needs work, which method does it, and whether the outcome is worth keeping.
#include "driver/targets.hpp"
#include "methods/exact.hpp"
#include "methods/local.hpp"
#include "methods/smooth.hpp"
#include "methods/thinning.hpp"
#include "proof/speed.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam {
namespace {

using detail::departure;
using detail::Outcome;
using detail::Shape;
using detail::Subject;

Outcome fit(const Subject& subject, const Shape& shape) {
  const detail::EvenSpeed target(subject.options());
  if (subject.options().method == Method::kSmooth) {
    detail::Smooth method(subject, shape, detail::result_domain(subject));
    return drive(subject, target, method);
  }
  detail::Local method(subject, shape, detail::result_domain(subject));
  return drive(subject, target, method);
}

/// Passes folds by and follows all other detail. Failing that, it follows the folds too; and then it takes
/// ever wider turns for corners, as far as the tolerance hides them.
Outcome refit(const Subject& subject) {
  constexpr double kCoarser = 12;
  Outcome best;
  const auto succeeds = [&](const Shape& shape) {
    Outcome outcome = fit(subject, shape);
    if (best.results.empty() || outcome.error < best.error) best = std::move(outcome);
    return best.met();
  };
  const bool skips = subject.options().method == Method::kSmooth;
  const Shape first = subject.shape(subject.resolution(), skips ? subject.largest_detail() : 0);
  if (succeeds(first) || (skips && !first.features.folds.empty() && succeeds(subject.shape()))) return best;
  std::size_t corners = first.corners.size();
  for (double size = kCoarser * subject.resolution(); size < subject.largest_detail(); size *= kCoarser) {
    const Shape shape = subject.shape(size, 0);
    const bool differs =
        std::exchange(corners, shape.corners.size()) != corners || !shape.features.zero_speeds.empty();
    if (differs && succeeds(shape)) break;
  }
  return best;
}

Outcome compose(const Subject& subject) {
  const Options& options = subject.options();
  const bool too_high =
      options.method == Method::kQuadratic && 2 * subject.curve().degree() > Curve::kMaxDegree;
  const Shape shape = subject.shape();
  std::vector<double> breaks = shape.features.zero_speeds;
  for (const detail::Joint& corner : shape.corners) breaks.push_back(corner.t);
  std::ranges::sort(breaks);
  const detail::ArcSchedule schedule(subject, detail::result_domain(subject), shape.features.zero_speeds);
  detail::Exact method(subject, {schedule, too_high ? Method::kMoebiusC1 : options.method, options.max_pieces,
                                 std::move(breaks)});
  Outcome outcome = options.length_tolerance > 0 ? drive(subject, detail::TrueLength(options), method)
                                                 : drive(subject, detail::EvenSpeed(options), method);
  for (Result& result : outcome.results) {
    if (too_high) result.certificate.note = "a quadratic map would pass degree 25, so moebius-c1 was used";
    if (subject.curve().periodic() && !result.curve.periodic())
      result.certificate.note = "it is closed but no longer periodic, as its end weights differ";
  }
  return outcome;
}

/// The smallest of the curve, its refit and the curve with fewer knots. All three are even.
Result simplified(const Subject& subject, Interval speed) {
  Result best = subject.kept(Status::kUnchanged, "", speed);
  const bool exact = is_exact(subject.options().method);
  Options options = subject.options();
  if (exact) options.tolerance = smallest_tolerance(subject.curve());
  const Subject thinned(subject.curve(), options);
  detail::Thinning thinning(thinned, detail::result_domain(subject));
  for (Outcome outcome :
       {drive(thinned, detail::EvenSpeed(options), thinning), exact ? Outcome{} : refit(subject)}) {
    if (outcome.met() && outcome.results.front().curve.distinct_poles() < best.curve.distinct_poles())
      best = std::move(outcome.results.front());
  }
  return best;
}

/// Whether a result that misses its target is worth the change. An exact one costs no shape, so it needs
/// less.
bool worthwhile(const Subject& subject, Interval speed, const Result& result) {
  const double before = departure(speed);
  if (!is_exact(subject.options().method)) return result.certificate.speed_bound() < before / 2;
  constexpr double kBetter = 0.98;
  Options options = subject.options();
  options.tolerance = std::max(options.tolerance, smallest_tolerance(result.curve));
  return result.certificate.speed_bound() < kBetter * before ||
         Subject(result.curve, options).length_error() < kBetter * subject.length_error();
}

}  // namespace

Result by_arc_length(const Curve& curve, const Options& options) {
  const Subject subject(curve, options);
  if (subject.degenerate())
    return subject.kept(Status::kSkipped, "the curve has zero length", subject.speed());
  if (const std::optional<Interval> speed = subject.speed_if_good()) {
    return options.simplify ? simplified(subject, *speed) : subject.kept(Status::kUnchanged, "", *speed);
  }
  Outcome outcome = is_exact(options.method) ? compose(subject) : refit(subject);
  if (outcome.met()) return std::move(outcome.results.front());
  const Interval speed = subject.speed();
  if (!outcome.results.empty() && worthwhile(subject, speed, outcome.results.front()))
    return std::move(outcome.results.front());
  return subject.kept(Status::kSkipped, outcome.obstacle, speed);
}

}  // namespace reparam
