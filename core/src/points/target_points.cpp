#include "points/target_points.hpp"

#include "points/guides.hpp"

namespace reparam::detail {
namespace {

/// In tolerances. A shorter chord may be mostly scatter, so that neither its length nor its direction counts.
constexpr double kScatter = 4;

/// Each run of short chords is scaled to the distance that it covers, so the speed stays even where points
/// crowd.
std::vector<double> chord_parameters(std::span<const Point> points, bool closed, double shortest) {
  const std::size_t count = points.size() + (closed ? 1 : 0);
  const auto apart = [&](std::size_t i, std::size_t k) {
    return norm(to_vec(points[i % points.size()]) - to_vec(points[k % points.size()]));
  };
  std::vector<double> t(count, 0.0);
  for (std::size_t from = 0, i = 1; i < count; ++i) {
    t[i] = t[i - 1] + apart(i - 1, i);
    if (apart(from, i) < shortest && i + 1 < count) continue;
    const double scale = std::min(std::max(apart(from, i), shortest) / (t[i] - t[from]), 1.0);
    for (std::size_t k = from + 1; k <= i; ++k) t[k] = t[from] + scale * (t[k] - t[from]);
    from = i;
  }
  const double length = t.back();
  for (double& value : t) value /= length;
  return t;
}

}  // namespace

std::vector<TargetPoint> targets_for(std::span<const Point> points, bool closed, int degree, double tolerance,
                                     double size) {
  // In tolerances. A guide has the scatter of its chord's ends, and some of their neighbours'.
  constexpr double kGuideSlack = 1.5;
  // However coarse the tolerance, a twentieth of the size is shape and not scatter.
  const double shortest = std::min(kScatter * tolerance, size / 20);
  const std::vector<double> t = chord_parameters(points, closed, shortest);
  const auto at = [&](std::size_t i) { return to_vec(points[i % points.size()]) - to_vec(points.front()); };
  const auto guided = [&](std::size_t i) { return i + 1 < t.size() && norm(at(i + 1) - at(i)) > shortest; };
  std::size_t count = 0;
  for (std::size_t i = 0; i < t.size(); ++i) count += guided(i) ? 3 : 1;
  const Guides guides(points, closed, tolerance);
  std::vector<TargetPoint> targets;
  targets.reserve(count);
  for (std::size_t i = 0; i < t.size(); ++i) {
    targets.push_back({.point = at(i), .t = t[i], .allowance = tolerance, .number = i});
    if (!guided(i)) continue;
    // Two to a chord, as one in the middle would not notice an S. A line is far longer than the spans that
    // the bends beside it need, and those ring between fewer than these.
    constexpr int kStepsOnLine = 12;
    const bool line = degree > 1 && guides.is_line(i);
    const int steps = line ? kStepsOnLine : 3;
    for (int step = 1; step < steps; ++step) {
      const double u = 1.0 * step / steps;
      Guide guide = line ? Guide{} : guides.at(i, u);
      if (degree == 1) guide = {{}, norm(guide.offset)};
      targets.push_back({(1 - u) * at(i) + u * at(i + 1) + guide.offset, std::lerp(t[i], t[i + 1], u),
                         kGuideSlack * tolerance + guide.doubt, 0, TargetPoint::Kind::kGuide, i});
    }
  }
  targets.front().kind = targets.back().kind = TargetPoint::Kind::kEnd;
  return targets;
}

std::span<TargetPoint> within(std::span<TargetPoint> targets, Interval range) {
  return {std::ranges::lower_bound(targets, range.lower, {}, &TargetPoint::t),
          std::ranges::upper_bound(targets, range.upper, {}, &TargetPoint::t)};
}

FootPoint project(const TrialSpline& spline, TargetPoint& target, std::size_t& span) {
  constexpr int kMaxSteps = 4;    // Each is an evaluation, and near the curve the first gains most digits.
  constexpr double kClose = 0.1;  // Of the distance, along the curve. It adds half a percent to that.
  FootPoint foot{};
  double least = kInfinity;
  double t = target.t;
  for (int step = 0; step < kMaxSteps; ++step) {
    span = spline.locate(t, span);
    const auto [point, velocity] = spline.jet(span, t);
    const Vec offset = target.point - point;
    const double distance = norm(offset);
    if (!(distance < least)) break;
    const double slowness = 1 / norm(velocity);
    const bool moves = slowness < kInfinity;
    least = distance;
    target.t = t;
    foot = {offset, moves ? slowness * velocity : Vec{}};
    const double along = dot(offset, foot.tangent);
    if (target.kind == TargetPoint::Kind::kEnd ||
        std::abs(along) <= kClose * std::max(distance, target.allowance / 2))
      break;
    const double most = spline.span(span).width();
    t = std::clamp(t + std::clamp(along * slowness, -most, most), spline.domain().lower,
                   spline.domain().upper);
  }
  span = spline.locate(target.t, span);
  target.error = static_cast<float>(std::min(least / target.allowance, 1e30));
  return foot;
}

void project_all(const TrialSpline& spline, std::span<TargetPoint> targets) {
  for (std::size_t span = 0; TargetPoint & target : targets) project(spline, target, span);
  if (!std::ranges::is_sorted(targets, {}, &TargetPoint::t))
    std::ranges::stable_sort(targets, {}, &TargetPoint::t);
}

}  // namespace reparam::detail
