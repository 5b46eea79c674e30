// Least squares at the chord parameters, with each span that misses a waypoint split, until none does. The
// parameters are not corrected yet: far from the points, a foot point may lie on the wrong part of the curve.
#include "points/first_draft.hpp"

#include <numeric>
#include <utility>

#include "points/draft_fairness.hpp"
#include "points/pole_system.hpp"

namespace reparam::detail {
namespace {

/// The poles start on the polygon of the waypoints.
Draft sketch(std::span<const Waypoint> waypoints, int degree, const std::vector<double>& breaks,
             bool closed) {
  Draft draft = Draft::on(degree, breaks, closed);
  for (std::size_t i = 0; i < draft.distinct_poles(); ++i) {
    const double site = draft.site(i) + (draft.site(i) < 0 ? 1 : 0);
    const auto after =
        std::ranges::upper_bound(waypoints.begin() + 1, waypoints.end() - 1, site, {}, &Waypoint::t);
    const double u = after->t > after[-1].t ? (site - after[-1].t) / (after->t - after[-1].t) : 0;
    draft.poles[i] = (1 - u) * after[-1].point + u * after->point;
  }
  if (!closed) draft.poles.back() = waypoints.back().point;
  draft.wrap();
  return draft;
}

bool solve(Draft& draft, std::span<const Waypoint> waypoints, double tolerance, PoleSystem& system) {
  system.reset(draft, 1);
  std::size_t span = 0;
  for (const Waypoint& waypoint : waypoints) {
    span = draft.locate(waypoint.t, span);
    system.add_point(draft, span, waypoint.t, waypoint.point, 1 / (waypoint.allowance * waypoint.allowance));
  }
  system.add_bending(draft, tolerance);
  return system.solve(draft);
}

/// The largest error of a span's waypoints.
double worst_error(const Draft& draft, std::size_t span, std::span<const Waypoint> waypoints) {
  float worst = 0;
  for (Waypoint waypoint : waypoints) {
    project(draft, waypoint, span);
    worst = std::max(worst, waypoint.error);
  }
  return worst;
}

/// The parameter of a point within `reach` of t, or else t. A polyline needs its knots there, and so do
/// sparse points.
double snapped(std::span<Waypoint> waypoints, double t, double reach) {
  double best = t;
  for (const Waypoint& waypoint : within(waypoints, {t - reach, t + reach})) {
    if (waypoint.kind != Waypoint::Kind::kPoint || std::abs(waypoint.t - t) >= reach) continue;
    reach = std::abs(waypoint.t - t);
    best = waypoint.t;
  }
  return best;
}

/// Whether a far narrower span that shares poles with span j has failed. It cannot get free on its own.
bool hinders(const Draft& draft, std::size_t j, std::span<const double> errors) {
  constexpr double kFarWider = 3;  // Less would split more spans that need no splitting.
  const auto n = std::ssize(errors);
  for (std::ptrdiff_t k = -draft.degree; k <= draft.degree; ++k) {
    const std::ptrdiff_t unwrapped = static_cast<std::ptrdiff_t>(j) + k;
    const std::ptrdiff_t other =
        draft.closed ? (unwrapped + n) % n : std::clamp<std::ptrdiff_t>(unwrapped, 0, n - 1);
    if (errors[other] > 1 &&
        draft.span(j).width() > kFarWider * static_cast<double>(std::abs(k)) * draft.span(other).width())
      return true;
  }
  return false;
}

/// Into how many parts each span should go: 1 if it may stay. The error falls as the width to the degree + 1.
std::vector<double> demands(const Draft& draft, std::span<Waypoint> waypoints) {
  constexpr double kAim = 0.7;  // The error to aim at. Nearer to 1, more spans would fail again.
  // An error says little about a far finer fit, so more parts would often be wasted. And scatter hardly falls
  // with the width, so fewer would take too many rounds.
  constexpr double kMostParts = 4;
  constexpr double kFewestParts = 1.25;
  std::vector<double> errors(draft.spans());
  for (std::size_t j = 0; j < draft.spans(); ++j)
    errors[j] = worst_error(draft, j, within(waypoints, draft.span(j)));
  std::vector<double> parts(draft.spans(), 1.0);
  for (std::size_t j = 0; j < draft.spans(); ++j) {
    if (errors[j] <= 1 && !hinders(draft, j, errors)) continue;
    // A point and its two guides are worth a part.
    const double most =
        std::clamp(static_cast<double>(within(waypoints, draft.span(j)).size()) / 3, 2.0, kMostParts);
    parts[j] = std::clamp(std::pow(errors[j] / kAim, 1.0 / (draft.degree + 1)), kFewestParts, most);
  }
  return parts;
}

/// Adds the breaks that divide the spans from `first` on, without the last. `parts` has their demands.
void divide(const Draft& draft, std::size_t first, std::span<const double> parts,
            std::span<Waypoint> waypoints, std::vector<double>& breaks) {
  const double total = std::accumulate(parts.begin(), parts.end(), 0.0);
  const double count = std::max(std::floor(total), static_cast<double>(parts.size() + 1));
  breaks.push_back(draft.span(first).lower);
  double passed = 0;
  for (std::size_t j = 0, k = 1; static_cast<double>(k) < count; ++k) {
    const double share = total * static_cast<double>(k) / count;
    while (passed + parts[j] < share) passed += parts[j++];
    const Interval span = draft.span(first + j);
    const double t = std::lerp(span.lower, span.upper, (share - passed) / parts[j]);
    // The reach keeps the breaks in order.
    const double step = span.width() / parts[j] * total / count;
    breaks.push_back(snapped(waypoints, t, std::min({step / 3, t - span.lower, span.upper - t})));
  }
}

std::vector<double> refined(const Draft& draft, std::span<Waypoint> waypoints) {
  // A run of so many failing spans is divided as a whole, which adds only what it asks for. A shorter one is
  // a local feature, whose breaks are better kept.
  constexpr std::size_t kLongRun = 32;
  const std::vector<double> parts = demands(draft, waypoints);
  std::vector<double> breaks;
  for (std::size_t j = 0, run_end = 0; j < draft.spans();) {
    for (run_end = std::max(run_end, j); run_end < draft.spans() && parts[run_end] > 1;) ++run_end;
    const std::size_t count = run_end - j >= kLongRun ? run_end - j : 1;
    if (parts[j] > 1)
      divide(draft, j, std::span(parts).subspan(j, count), waypoints, breaks);
    else
      breaks.push_back(draft.span(j).lower);
    j += count;
  }
  breaks.push_back(1);
  return breaks;
}

/// Adds guides where the curve strays between the waypoints. False if it does not.
bool add_guides(const Draft& draft, std::vector<Waypoint>& waypoints) {
  std::vector<Waypoint> moved = waypoints;
  project_all(draft, moved);
  const std::vector<Waypoint> guides = guides_where_it_strays(draft, moved);
  const auto added = waypoints.insert(waypoints.end(), guides.begin(), guides.end());
  std::ranges::inplace_merge(waypoints, added, {}, &Waypoint::t);
  return !guides.empty();
}

/// Moves the waypoints to their foot points. A guide that is still missed allows that much. False if a point
/// is.
bool settle(const Draft& draft, std::span<Waypoint> waypoints) {
  project_all(draft, waypoints);
  for (Waypoint& waypoint : waypoints) {
    if (waypoint.error <= 1) continue;
    if (waypoint.kind != Waypoint::Kind::kGuide) return false;
    waypoint.allowance *= 2 * std::exchange(waypoint.error, 0.5F);
  }
  return true;
}

}  // namespace

std::optional<Draft> first_draft(std::vector<Waypoint>& waypoints, int degree, bool closed, double tolerance,
                                 std::vector<double> breaks) {
  // Halving takes 45 rounds to reach the narrowest span, which is some tens of roundoffs wide.
  constexpr int kMaxRounds = 100;
  constexpr double kNarrowest = 1e-14;
  // What strays after so many additions is a corner that is cut, and no guide changes that.
  constexpr int kMaxAdditions = 4;
  const auto narrow = [](double a, double b) { return b - a < kNarrowest; };
  // Each waypoint could have a span to itself with fewer.
  const std::size_t most = std::min((degree + 3) * waypoints.size(), Curve::kMaxPoles - degree);
  if (breaks.size() > most || std::ranges::adjacent_find(breaks, narrow) != breaks.end()) return {};
  PoleSystem system;
  for (int round = 0, additions = 0;; ++round) {
    Draft draft = sketch(waypoints, degree, breaks, closed);
    if (!solve(draft, waypoints, tolerance, system)) return {};
    breaks = refined(draft, waypoints);
    const bool passes = breaks.size() == draft.spans() + 1;
    const bool stuck = round == kMaxRounds || breaks.size() > most ||
                       std::ranges::adjacent_find(breaks, narrow) != breaks.end();
    if (stuck || (passes && (additions++ == kMaxAdditions || !add_guides(draft, waypoints))))
      return settle(draft, waypoints) ? std::optional(std::move(draft)) : std::nullopt;
  }
}

}  // namespace reparam::detail
