// Least squares at the chord parameters, with each span that misses a waypoint split, until none does. The
// parameters are not corrected yet: far from the points, a foot point may lie on the wrong part of the curve.
#include "points/first_draft.hpp"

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
  SpanFactors values;
  std::size_t span = 0;
  for (const Waypoint& waypoint : waypoints) {
    span = draft.locate(waypoint.t, span);
    basis_values(draft.knots, draft.degree, span + draft.degree, waypoint.t, values);
    Vec miss = waypoint.point;
    for (int a = 0; a <= draft.degree; ++a) miss -= values[a] * draft.poles[span + a];
    system.add(span, draft.degree + 1, values, miss, {1 / (waypoint.allowance * waypoint.allowance)});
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

std::vector<double> refined(const Draft& draft, std::span<Waypoint> waypoints) {
  // An error says little about a far finer fit, so more parts would often be wasted. Fewer take more rounds.
  constexpr double kMostParts = 4;
  std::vector<double> breaks;
  for (std::size_t j = 0; j < draft.spans(); ++j) {
    const Interval span = draft.span(j);
    const std::span<Waypoint> own = within(waypoints, span);
    breaks.push_back(span.lower);
    const double error = worst_error(draft, j, own);
    if (error <= 1) continue;
    const double most = std::min(kMostParts, static_cast<double>(own.size()) / 3);
    const double parts = std::max(2.0, std::floor(std::min(std::pow(error, 1.0 / (draft.degree + 1)), most)));
    const double step = span.width() / parts;
    for (int k = 1; k < parts; ++k) breaks.push_back(snapped(own, span.lower + k * step, step / 3));
  }
  breaks.push_back(1);
  return breaks;
}

}  // namespace

std::optional<Draft> first_draft(std::span<Waypoint> waypoints, int degree, bool closed, double tolerance) {
  // Halving takes 45 rounds to reach the narrowest span, which is some tens of roundoffs wide.
  constexpr int kMaxRounds = 100;
  constexpr double kNarrowest = 1e-14;
  const int fewest = closed ? std::max(degree + 1, 3) : 1;
  std::vector<double> breaks;
  for (int j = 0; j <= fewest; ++j) breaks.push_back(1.0 * j / fewest);
  PoleSystem system;
  for (int round = 0; round < kMaxRounds; ++round) {
    Draft draft = sketch(waypoints, degree, breaks, closed);
    if (!solve(draft, waypoints, tolerance, system)) return {};
    breaks = refined(draft, waypoints);
    if (breaks.size() == draft.spans() + 1) {
      for (std::size_t span = 0; Waypoint & waypoint : waypoints) project(draft, waypoint, span);
      std::ranges::stable_sort(waypoints, {}, &Waypoint::t);
      return draft;
    }
    const auto narrow = [](double a, double b) { return b - a < kNarrowest; };
    if (breaks.size() + degree > Curve::kMaxPoles || breaks.size() > (degree + 3) * waypoints.size() ||
        std::ranges::adjacent_find(breaks, narrow) != breaks.end())
      return {};
  }
  return {};
}

}  // namespace reparam::detail
