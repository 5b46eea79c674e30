// Least squares at the chord parameters, with each span that misses a target split, until none does. The
// parameters are not corrected yet: far from the points, a foot point may lie on the wrong part of the curve.
#include "points/initial_fit.hpp"

#include <numeric>
#include <utility>

#include "points/pole_system.hpp"
#include "points/trial_fairness.hpp"

namespace reparam::detail {
namespace {

/// The poles start on the polygon of the targets.
TrialSpline sketch(std::span<const TargetPoint> targets, int degree, const std::vector<double>& breaks,
                   bool closed) {
  TrialSpline spline = TrialSpline::on(degree, breaks, closed);
  for (std::size_t i = 0; i < spline.distinct_poles(); ++i) {
    const double site = spline.site(i) + (spline.site(i) < 0 ? 1 : 0);
    const auto after =
        std::ranges::upper_bound(targets.begin() + 1, targets.end() - 1, site, {}, &TargetPoint::t);
    const double u = after->t > after[-1].t ? (site - after[-1].t) / (after->t - after[-1].t) : 0;
    spline.poles[i] = (1 - u) * after[-1].point + u * after->point;
  }
  if (!closed) spline.poles.back() = targets.back().point;
  spline.wrap();
  return spline;
}

bool solve(TrialSpline& spline, std::span<const TargetPoint> targets, double tolerance, PoleSystem& system) {
  system.reset(spline, 1);
  std::size_t span = 0;
  for (const TargetPoint& target : targets) {
    span = spline.locate(target.t, span);
    system.add_point(spline, span, target.t, target.point, 1 / (target.allowance * target.allowance));
  }
  system.add_bending(spline, tolerance);
  return system.solve(spline);
}

/// The largest error of a span's targets.
double worst_error(const TrialSpline& spline, std::size_t span, std::span<const TargetPoint> targets) {
  float worst = 0;
  for (TargetPoint target : targets) {
    project(spline, target, span);
    worst = std::max(worst, target.error);
  }
  return worst;
}

/// The parameter of a point within `reach` of t, or else t. A polyline needs its knots there, and so do
/// sparse points.
double snapped(std::span<TargetPoint> targets, double t, double reach) {
  double best = t;
  for (const TargetPoint& target : within(targets, {t - reach, t + reach})) {
    if (target.kind != TargetPoint::Kind::kPoint || std::abs(target.t - t) >= reach) continue;
    reach = std::abs(target.t - t);
    best = target.t;
  }
  return best;
}

/// Whether a far narrower span that shares poles with span j has failed. It cannot get free on its own.
bool hinders(const TrialSpline& spline, std::size_t j, std::span<const double> errors) {
  constexpr double kFarWider = 3;  // Less would split more spans that need no splitting.
  const auto n = std::ssize(errors);
  for (std::ptrdiff_t k = -spline.degree; k <= spline.degree; ++k) {
    const std::ptrdiff_t unwrapped = static_cast<std::ptrdiff_t>(j) + k;
    const std::ptrdiff_t other =
        spline.closed ? (unwrapped + n) % n : std::clamp<std::ptrdiff_t>(unwrapped, 0, n - 1);
    if (errors[other] > 1 &&
        spline.span(j).width() > kFarWider * static_cast<double>(std::abs(k)) * spline.span(other).width())
      return true;
  }
  return false;
}

/// Into how many parts each span should go: 1 if it may stay. The error falls as the width to the degree + 1.
std::vector<double> demands(const TrialSpline& spline, std::span<TargetPoint> targets) {
  constexpr double kAim = 0.7;  // The error to aim at. Nearer to 1, more spans would fail again.
  // An error says little about a far finer fit, so more parts would often be wasted. And scatter hardly falls
  // with the width, so fewer would take too many rounds.
  constexpr double kMostParts = 4;
  constexpr double kFewestParts = 1.25;
  std::vector<double> errors(spline.spans());
  for (std::size_t j = 0; j < spline.spans(); ++j)
    errors[j] = worst_error(spline, j, within(targets, spline.span(j)));
  std::vector<double> parts(spline.spans(), 1.0);
  for (std::size_t j = 0; j < spline.spans(); ++j) {
    if (errors[j] <= 1 && !hinders(spline, j, errors)) continue;
    // A point and its two guides are worth a part.
    const double most =
        std::clamp(static_cast<double>(within(targets, spline.span(j)).size()) / 3, 2.0, kMostParts);
    parts[j] = std::clamp(std::pow(errors[j] / kAim, 1.0 / (spline.degree + 1)), kFewestParts, most);
  }
  return parts;
}

/// Adds the breaks that divide the spans from `first` on, without the last. `parts` has their demands.
void divide(const TrialSpline& spline, std::size_t first, std::span<const double> parts,
            std::span<TargetPoint> targets, std::vector<double>& breaks) {
  const double total = std::accumulate(parts.begin(), parts.end(), 0.0);
  const double count = std::max(std::floor(total), static_cast<double>(parts.size() + 1));
  breaks.push_back(spline.span(first).lower);
  double passed = 0;
  for (std::size_t j = 0, k = 1; static_cast<double>(k) < count; ++k) {
    const double share = total * static_cast<double>(k) / count;
    while (passed + parts[j] < share) passed += parts[j++];
    const Interval span = spline.span(first + j);
    const double t = std::lerp(span.lower, span.upper, (share - passed) / parts[j]);
    // The reach keeps the breaks in order.
    const double step = span.width() / parts[j] * total / count;
    breaks.push_back(snapped(targets, t, std::min({step / 3, t - span.lower, span.upper - t})));
  }
}

std::vector<double> refined(const TrialSpline& spline, std::span<TargetPoint> targets) {
  // A run of so many failing spans is divided as a whole, which adds only what it asks for. A shorter one is
  // a local feature, whose breaks are better kept.
  constexpr std::size_t kLongRun = 32;
  const std::vector<double> parts = demands(spline, targets);
  std::vector<double> breaks;
  for (std::size_t j = 0, run_end = 0; j < spline.spans();) {
    for (run_end = std::max(run_end, j); run_end < spline.spans() && parts[run_end] > 1;) ++run_end;
    const std::size_t count = run_end - j >= kLongRun ? run_end - j : 1;
    if (parts[j] > 1)
      divide(spline, j, std::span(parts).subspan(j, count), targets, breaks);
    else
      breaks.push_back(spline.span(j).lower);
    j += count;
  }
  breaks.push_back(1);
  return breaks;
}

/// Adds guides where the curve strays between the targets. False if it does not.
bool add_guides(const TrialSpline& spline, std::vector<TargetPoint>& targets) {
  std::vector<TargetPoint> moved = targets;
  project_all(spline, moved);
  const std::vector<TargetPoint> guides = guides_where_it_strays(spline, moved);
  const auto added = targets.insert(targets.end(), guides.begin(), guides.end());
  std::ranges::inplace_merge(targets, added, {}, &TargetPoint::t);
  return !guides.empty();
}

/// Moves the targets to their foot points. A guide that is still missed allows that much. False if a point
/// is.
bool settle(const TrialSpline& spline, std::span<TargetPoint> targets) {
  project_all(spline, targets);
  for (TargetPoint& target : targets) {
    if (target.error <= 1) continue;
    if (target.kind != TargetPoint::Kind::kGuide) return false;
    target.allowance *= 2 * std::exchange(target.error, 0.5F);
  }
  return true;
}

}  // namespace

std::optional<TrialSpline> initial_fit(std::vector<TargetPoint>& targets, int degree, bool closed,
                                       double tolerance, std::vector<double> breaks) {
  // Halving takes 45 rounds to reach the narrowest span, which is some tens of roundoffs wide.
  constexpr int kMaxRounds = 100;
  constexpr double kNarrowest = 1e-14;
  // What strays after so many additions is a corner that is cut, and no guide changes that.
  constexpr int kMaxAdditions = 4;
  const auto narrow = [](double a, double b) { return b - a < kNarrowest; };
  // Each target could have a span to itself with fewer.
  const std::size_t most = std::min((degree + 3) * targets.size(), Curve::kMaxPoles - degree);
  if (breaks.size() > most || std::ranges::adjacent_find(breaks, narrow) != breaks.end()) return {};
  PoleSystem system;
  for (int round = 0, additions = 0;; ++round) {
    TrialSpline spline = sketch(targets, degree, breaks, closed);
    if (!solve(spline, targets, tolerance, system)) return {};
    breaks = refined(spline, targets);
    const bool passes = breaks.size() == spline.spans() + 1;
    const bool stuck = round == kMaxRounds || breaks.size() > most ||
                       std::ranges::adjacent_find(breaks, narrow) != breaks.end();
    if (stuck || (passes && (additions++ == kMaxAdditions || !add_guides(spline, targets))))
      return settle(spline, targets) ? std::optional(std::move(spline)) : std::nullopt;
  }
}

}  // namespace reparam::detail
