// A target p with the parameter t, the unit tangent T there and the miss m = p - c(t) costs
//
//   w (|m|^2 - (1 - damping) (T . m)^2) / allowance^2,
//
// and after each solve t moves to the foot point. So a miss along the curve hardly counts, and the parameters
// settle in a few steps. The weights w follow Lawson's rule, which tends to the least largest error; the
// weighted mean error is a lower bound on that, and tells early when the knots cannot succeed.
//
// Where the targets are dense, only the worst few of each span steer the fit. The rest are checked
// afterwards, and join in if they are missed.
#include "points/refitter.hpp"

#include <utility>

#include "points/trial_fairness.hpp"

namespace reparam::detail {
namespace {

/// The weight of a miss along a span, where one across it has 1. Sliding by s along a curve of curvature k
/// leaves the tangent by k s^2 / 2, and even on a line a target should slide by only a part of the span.
double damping(const TrialSpline& spline, std::size_t j, double tolerance) {
  constexpr double kLeast = 1e-9;  // Less would make the normal equations singular.
  constexpr double kSlide = 0.2;   // Of a span: this costs as much as a miss by the tolerance across it.
  const Vec first = spline.poles[j + 1] - spline.poles[j];
  const Vec last = spline.poles[j + spline.degree] - spline.poles[j + spline.degree - 1];
  const double share = 2 * tolerance / (norm(first) + norm(last));
  const double turn = norm(unit(last) - unit(first)) / std::max(spline.degree - 1, 1);
  const double weight = turn * share + std::pow(share / kSlide, 2);
  return weight < 1 ? std::max(weight, kLeast) : 1;
}

}  // namespace

/// From each slot of each span, the target with the largest error, if that is over `least_error`.
void Refitter::add_rows(const TrialSpline& spline, std::span<const TargetPoint> targets, double least_error) {
  // Fewer make each solve quicker, but more of the checks afterwards fail.
  const double slots = 3 * (spline.degree + 1);
  std::size_t span = 0;
  for (auto next = targets.begin(); next != targets.end();) {
    span = spline.locate(next->t, span);
    const double end = next->t + spline.span(span).width() / slots;
    auto worst = next;
    for (++next; next != targets.end() && next->t < end; ++next) {
      if (next->error > worst->error) worst = next;
    }
    if (!(worst->error > least_error)) continue;
    Row& row = rows_.emplace_back(Row{*worst});
    row.tangent = project(spline, row.target, span).tangent;
  }
}

void Refitter::add_convexity(const TrialSpline& spline, const Convexity& convexity) {
  // A wrong bend is pressed to this many tolerances on the right side, with this weight. The margin is what
  // the pull of the targets cannot undo.
  constexpr double kMargin = 0.1;
  constexpr double kPressure = 1000;
  for (std::size_t i = convexity.first; i < convexity.last; ++i) {
    const PolygonBend bend(spline, i);
    const Vec inward = unit(cross(convexity.binormal, bend.velocity));
    if (dot(bend.value, inward) < 0) pressed_[i] = true;
    if (pressed_[i])
      system_.add_bend(bend, i, inward, kMargin * tolerance_, kPressure / (tolerance_ * tolerance_));
  }
}

bool Refitter::solve(TrialSpline& spline, const Convexity& convexity) {
  system_.reset(spline, dimension_);
  std::size_t span = 0;
  double damped = damping(spline, span, tolerance_);
  for (const auto& [target, tangent, weight] : rows_) {
    if (const std::size_t own = spline.locate(target.t, span); own != span)
      damped = damping(spline, span = own, tolerance_);
    const double across = weight / (target.allowance * target.allowance);
    // A guide may miss by more than a point, so it needs more damping not to slide off along the tangent.
    const double along = std::min(damped * target.allowance / tolerance_, 1.0);
    system_.add_point(spline, span, target.t, target.point, across,
                      target.kind == TargetPoint::Kind::kEnd ? 0 : 1 - along, tangent);
  }
  system_.add_bending(spline, tolerance_);
  add_convexity(spline, convexity);
  return system_.solve(spline);
}

Refitter::Errors Refitter::measure(const TrialSpline& spline) {
  Errors errors;
  double weights = 0;
  std::size_t span = 0;
  for (auto& [target, tangent, weight] : rows_) {
    tangent = project(spline, target, span).tangent;
    errors.worst = weaker(errors.worst, target.error);
    errors.mean += weight * target.error * target.error;
    weights += weight;
  }
  errors.mean = weights > 0 ? std::sqrt(errors.mean / weights) : 0;
  return errors;
}

void Refitter::reweigh() {
  // An error that happens to be near zero takes only this much off its weight, which it may need again.
  constexpr double kLeastFactor = 0.3;
  double sum = 0;
  for (Row& row : rows_) sum += row.weight *= std::max<double>(row.target.error, kLeastFactor);
  for (Row& row : rows_) row.weight *= static_cast<double>(rows_.size()) / sum;
}

/// Iterates until the rows are passed, or show that they will not be. Returns the largest error.
double Refitter::minimax(TrialSpline& spline, const Convexity& convexity) {
  constexpr int kMaxSteps = 10;  // More would rescue a few near misses, and slow every failure.
  // Sliding may lower the mean error by so many more times its last gain.
  constexpr double kHope = 2;
  constexpr double kHopeless = 10;  // No sliding mends this mean error.
  // After the first steps the largest error falls about evenly. A step that gained nothing is taken as the
  // least gain.
  constexpr int kFirstSteps = 3;
  constexpr double kLeastGain = 0.02;
  const auto convex = [&] {
    for (std::size_t i = convexity.first; i < convexity.last; ++i) {
      const PolygonBend bend(spline, i);
      if (!pressed_[i] && dot(cross(bend.velocity, bend.value), convexity.binormal) < 0) return false;
    }
    return true;
  };
  Errors errors = {kInfinity, kInfinity};
  for (int step = 0; step < kMaxSteps; ++step) {
    if (step > 0) reweigh();
    if (!solve(spline, convexity)) return kInfinity;
    const Errors before = std::exchange(errors, measure(spline));
    if (errors.worst <= 1 && convex()) break;
    const double mean_gain = std::max(before.mean - errors.mean, 0.0);
    if (errors.mean > kHopeless || errors.mean - kHope * mean_gain > 1) break;
    const double gain = std::max(before.worst - errors.worst, kLeastGain);
    if (step >= kFirstSteps && errors.worst - (kMaxSteps - step) * gain > 1) break;
  }
  return errors.worst;
}

/// Moves the free breaks towards the spans with the larger errors, which grow as the width to the degree + 1.
void Refitter::level(TrialSpline& spline) const {
  // An error under this share of the allowance says little about what a wider span would have.
  constexpr double kLeastError = 0.3;
  if (spline.last_free() < spline.first_free()) return;
  std::vector<double> errors(spline.spans(), kLeastError);
  for (std::size_t span = 0; const Row& row : rows_) {
    span = spline.locate(row.target.t, span);
    errors[span] = std::max<double>(errors[span], row.target.error);
  }
  const std::size_t first = spline.first_free() - 1;
  const std::size_t count = spline.last_free() + 1 - first;
  std::vector<double> demand = {0};
  for (std::size_t j = first; j < first + count; ++j)
    demand.push_back(demand.back() + std::pow(errors[j], 1.0 / (spline.degree + 1)));
  const std::vector<double> breaks = spline.breaks();
  for (std::size_t k = 1, j = 0; k < count; ++k) {
    const double share = demand.back() * static_cast<double>(k) / static_cast<double>(count);
    while (demand[j + 1] < share) ++j;
    spline.knots[spline.degree + first + k] = std::lerp(breaks[first + j], breaks[first + j + 1],
                                                        (share - demand[j]) / (demand[j + 1] - demand[j]));
  }
  spline.wrap();
}

bool Refitter::passes_all(const TrialSpline& spline, std::span<const TargetPoint> targets) {
  moved_.assign(targets.begin(), targets.end());
  project_all(spline, moved_);
  return std::ranges::all_of(moved_, [](const TargetPoint& target) { return target.error <= 1; });
}

bool Refitter::refit(const TrialSpline& present, TrialSpline& changed, std::span<TargetPoint> targets,
                     int levellings, const Convexity& convexity) {
  constexpr int kMaxChecks = 4;     // Each is a pass over all targets.
  constexpr double kNearMiss = 3;   // Moving the breaks seldom mends a larger error.
  constexpr double kAtRisk = 0.95;  // A target with this error would likely fail the next check.
  rows_.clear();
  add_rows(present, targets, -1);
  pressed_.assign(convexity.last, false);
  for (int check = 0; check < kMaxChecks; ++check) {
    for (double error = 0, last = kNearMiss; (error = minimax(changed, convexity)) > 1; last = error) {
      if (levellings-- <= 0 || !(error < last)) return false;
      level(changed);
      // The weights were found for the old breaks, which are near the new ones. So they go halfway back to 1.
      for (Row& row : rows_) row.weight = std::sqrt(row.weight);
    }
    if (passes_all(changed, targets)) {
      if (!is_as_fair(changed, moved_, present, targets, convexity.last > 0 ? 1 : 0)) return false;
      std::ranges::copy(moved_, targets.begin());
      return true;
    }
    const std::size_t had = rows_.size();
    add_rows(changed, moved_, kAtRisk);
    if (rows_.size() == had) return false;
  }
  return false;
}

}  // namespace reparam::detail
