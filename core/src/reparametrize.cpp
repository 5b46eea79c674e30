// Decides whether a curve needs work, which method does it, and whether the outcome is worth keeping.
#include "reparam/reparametrize.hpp"

#include <fmt/core.h>

#include "driver/targets.hpp"
#include "methods/follower.hpp"
#include "methods/smooth.hpp"
#include "methods/thinning.hpp"
#include "proof/speed.hpp"

namespace reparam {
namespace {

using detail::departure;
using detail::Outcome;
using detail::Shape;
using detail::Subject;

/// Passes folds by and follows all other detail. Failing that, it follows the folds too; and then it takes
/// ever wider turns for corners, as far as the tolerance hides them.
Outcome refit(const Subject& subject) {
  constexpr double kCoarser = 12;
  Outcome best;
  const auto succeeds = [&](const Shape& shape) {
    detail::Smooth method(subject, shape, detail::result_domain(subject));
    Outcome outcome = drive(subject, detail::EvenSpeed(subject.options()), method);
    if (!best.result || outcome.error < best.error) best = std::move(outcome);
    return best.error <= 1;
  };
  const Shape first = subject.shape(subject.resolution(), subject.largest_detail());
  if (succeeds(first) || (!first.features.folds.empty() && succeeds(subject.shape()))) return best;
  std::size_t corners = first.corners.size();
  for (double size = kCoarser * subject.resolution(); size < subject.largest_detail(); size *= kCoarser) {
    const Shape shape = subject.shape(size, 0);
    const bool differs =
        std::exchange(corners, shape.corners.size()) != corners || !shape.features.zero_speeds.empty();
    if (differs && succeeds(shape)) break;
  }
  return best;
}

/// The smallest of the curve, its refit and the curve with fewer knots. All three are even.
Result simplified(const Subject& subject, Interval speed) {
  Result best = subject.kept(Status::kUnchanged, "", speed);
  detail::Thinning thinning(subject, detail::result_domain(subject));
  for (Outcome outcome : {drive(subject, detail::EvenSpeed(subject.options()), thinning), refit(subject)}) {
    if (outcome.error <= 1 && outcome.result->curve.distinct_poles() < best.curve.distinct_poles()) {
      best = std::move(*outcome.result);
    }
  }
  return best;
}

}  // namespace

Result by_arc_length(const Curve& curve, const Options& options) {
  const Subject subject(curve, options);
  if (subject.degenerate())
    return subject.kept(Status::kSkipped, "the curve has zero length", subject.speed());
  if (const std::optional<Interval> speed = subject.speed_if_good()) {
    return options.simplify ? simplified(subject, *speed) : subject.kept(Status::kUnchanged, "", *speed);
  }
  Outcome outcome = refit(subject);
  if (outcome.error <= 1) return std::move(*outcome.result);
  // A miss is only worth the change if it is far better than the input.
  const Interval speed = subject.speed();
  if (outcome.result && outcome.result->certificate.speed_bound() < departure(speed) / 2)
    return std::move(*outcome.result);
  return subject.kept(Status::kSkipped, outcome.obstacle, speed);
}

Result remove_knots(const Curve& curve, const Options& options) {
  const Subject subject(curve, options);
  detail::Thinning method(subject, curve.domain());
  Outcome outcome = drive(subject, detail::AnySpeed(options), method);
  if (!outcome.result) return subject.kept(Status::kSkipped, outcome.obstacle, subject.speed());
  if (outcome.result->curve.distinct_poles() < curve.distinct_poles()) return std::move(*outcome.result);
  return subject.kept(Status::kUnchanged, "", subject.speed());
}

Result follow(const Curve& curve, const ParameterMap& map, const Options& options) {
  if (curve.domain().lower < map.domain().lower || curve.domain().upper > map.domain().upper) {
    throw Error(fmt::format("the curve runs from {} to {}, but the map from {} to {}", curve.domain().lower,
                            curve.domain().upper, map.domain().lower, map.domain().upper));
  }
  const Subject subject(curve, options);
  const detail::Coupling coupling = map.coupling().part(curve.domain());
  if (!(coupling.range().width() > 0))
    return subject.kept(Status::kSkipped, "the map takes all of it to one parameter", subject.speed());
  detail::Follower method(subject, coupling);
  Outcome outcome = drive(subject, detail::AnySpeed(options), method);
  return outcome.result ? std::move(*outcome.result)
                        : subject.kept(Status::kSkipped, outcome.obstacle, subject.speed());
}

Result skip(const Curve& curve, std::string reason) {
  const Subject subject(curve, {.tolerance = smallest_tolerance(curve) + std::numeric_limits<double>::min()});
  return subject.kept(Status::kSkipped, std::move(reason), subject.speed());
}

}  // namespace reparam
