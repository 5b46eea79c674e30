// The points become waypoints, a first draft passes them with knots to spare, and thinning takes out the
// knots and inflections that it can. The search steers by its own figures; the distance is then measured on
// the result.
#include "points/lean_fit.hpp"

#include "curve/piecewise_bezier.hpp"
#include "points/draft_thinning.hpp"
#include "points/first_draft.hpp"
#include "points/point_distance.hpp"

namespace reparam::detail {
namespace {

void tighten(std::span<Waypoint> waypoints, const Vec& spot) {
  // Steps between waypoints: about two chords to each side. Wider or tighter would spend more poles, and less
  // would take more fits.
  constexpr double kReach = 6;
  constexpr double kFactor = 0.25;
  for (std::size_t i = 0; i < waypoints.size(); ++i) {
    const Vec& point = waypoints[i].point;
    const double step = std::max(norm(point - waypoints[i > 0 ? i - 1 : i].point),
                                 norm(point - waypoints[std::min(i + 1, waypoints.size() - 1)].point));
    if (norm(point - spot) < kReach * (step + waypoints[i].allowance)) waypoints[i].allowance *= kFactor;
  }
}

/// Drops the guides in spans that hold enough points to settle them. Thinning only widens the spans.
void drop_idle_guides(const Draft& draft, std::vector<Waypoint>& waypoints, std::size_t points) {
  const double enough = 2 * (draft.degree + 1);  // Chords to a span: twice what would determine it alone.
  std::vector<double> t(points + 1, 1.0);
  for (const Waypoint& waypoint : waypoints) {
    if (waypoint.kind != Waypoint::Kind::kGuide) t[waypoint.number] = waypoint.t;
  }
  std::size_t span = 0;
  std::erase_if(waypoints, [&](const Waypoint& waypoint) {
    span = draft.locate(waypoint.t, span);
    return waypoint.kind == Waypoint::Kind::kGuide &&
           enough * (t[waypoint.number + 1] - t[waypoint.number]) < draft.span(span).width();
  });
}

PointFit outcome(Draft draft, std::span<const Waypoint> waypoints, std::span<const Point> points,
                 int dimension) {
  Curve::Data data = {dimension, draft.degree, std::move(draft.knots)};
  for (const Vec& pole : draft.poles) data.poles.push_back(to_point(to_vec(points.front()) + pole));
  if (!draft.closed) {
    data.poles.front() = points.front();
    data.poles.back() = points.back();
  }
  PointFit fit = {Curve(std::move(data)), std::vector<double>(points.size())};
  for (const Waypoint& waypoint : waypoints) {
    if (waypoint.kind != Waypoint::Kind::kGuide && waypoint.number < points.size())
      fit.parameters[waypoint.number] = waypoint.t;
  }
  measure_distances(points, fit.parameters, fit);
  return fit;
}

}  // namespace

std::optional<PointFit> lean_fit(std::span<const Point> points, const PointOptions& options,
                                 std::span<const Point> tight_spots) {
  // Of the tolerance, for the errors' single precision and for joining the pieces between corners.
  constexpr double kSpare = 1e-6;
  constexpr int kMaxLoosenings = 2;  // With more, the guides would hardly hold the curve.
  double size = 0;
  bool level = true;
  for (const Point& point : points) {
    size = std::max(size, norm(to_vec(point) - to_vec(points.front())));
    level = level && point[2] == points.front()[2];
  }
  // What the measured distance adds for roundoff, if the poles of a span lie within four times the size.
  const double margin =
      kUnderflow + roundoff(options.degree, 4 * size) + 8 * kEpsilon * norm(to_vec(points.front()));
  const double tolerance = std::min((1 - kSpare) * options.tolerance - margin, size);
  if (!(tolerance > margin)) return {};
  std::vector<Waypoint> waypoints = waypoints_for(points, options.closed, options.degree, tolerance, size);
  for (const Point& spot : tight_spots) tighten(waypoints, to_vec(spot) - to_vec(points.front()));
  std::optional<Draft> draft = first_draft(waypoints, options.degree, options.closed, tolerance);
  if (!draft) return {};
  drop_idle_guides(*draft, waypoints, points.size());
  thin_draft(*draft, waypoints, level ? 2 : 3, tolerance);
  // Erratic points have guides that take more poles than the points themselves. They are then followed less
  // closely.
  for (int round = 0; round < kMaxLoosenings && draft->distinct_poles() > points.size(); ++round) {
    for (Waypoint& waypoint : waypoints)
      waypoint.allowance *= waypoint.kind == Waypoint::Kind::kGuide ? 2 : 1;
    thin_draft(*draft, waypoints, level ? 2 : 3, tolerance);
  }
  PointFit fit = outcome(std::move(*draft), waypoints, points, options.dimension);
  if (!(fit.distance <= options.tolerance)) return {};
  return fit;
}

}  // namespace reparam::detail
