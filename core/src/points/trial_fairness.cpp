#include "points/trial_fairness.hpp"

namespace reparam::detail {
namespace {

struct Winding {
  int inflections = 0;  ///< In space, reversals of the binormal.
  double turning = 0;   ///< The angle that the tangent sweeps, in radians.
};

Winding winding_of(const TrialSpline& spline) {
  // The curvature's numerator has degree 2 p - 4, and its narrow dips are mostly at the knots, which are
  // samples.
  const int samples = 2 * spline.degree;
  const TrialSpline slope = spline.derivative();
  Winding winding;
  Vec tangent{};
  Vec binormal{};
  for (std::size_t j = 0; j < spline.spans(); ++j) {
    const Interval span = spline.span(j);
    for (int k = 0; k < samples + (j + 1 == spline.spans() ? 1 : 0); ++k) {
      const auto [velocity, acceleration] = slope.jet(j, span.lower + span.width() * k / samples);
      const Vec next = unit(velocity);
      const Vec turn = spline.degree == 1 ? cross(tangent, next)
                                          : (span.width() / norm(velocity)) * cross(next, acceleration);
      if (norm(tangent) > 0) winding.turning += 2 * std::asin(std::min(norm(next - tangent) / 2, 1.0));
      tangent = next;
      if (!(norm(turn) > kNoTurn)) continue;
      winding.inflections += dot(turn, binormal) < 0 ? 1 : 0;
      binormal = turn;
    }
  }
  return winding;
}

/// Calls `action` with the span and the parameter of each sample that lies between two targets, and with
/// the number of the first of those.
template <class Action>
void for_each_sample(const TrialSpline& spline, std::span<const TargetPoint> targets, const Action& action) {
  if (targets.size() < 2) return;
  const int samples = spline.degree + 1;
  std::size_t i = 0;
  for (std::size_t j = 0; j < spline.spans(); ++j) {
    for (int k = 0; k < samples + (j + 1 == spline.spans() ? 1 : 0); ++k) {
      const double t = std::lerp(spline.span(j).lower, spline.span(j).upper, 1.0 * k / samples);
      while (i + 2 < targets.size() && targets[i + 1].t <= t) ++i;
      if (targets[i].t <= t && t <= targets[i + 1].t) action(j, t, i);
    }
  }
}

Vec leg(std::span<const TargetPoint> targets, std::size_t i) {
  return targets[i + 1].point - targets[i].point;
}

/// About the angle by which the polygon turns at both ends of a leg together.
double turns(std::span<const TargetPoint> targets, std::size_t i) {
  const Vec own = unit(leg(targets, i));
  return norm(own - unit(leg(targets, i > 0 ? i - 1 : i))) +
         norm(own - unit(leg(targets, i + 2 < targets.size() ? i + 1 : i)));
}

/// How far a curve may be from a leg.
double corridor(std::span<const TargetPoint> targets, std::size_t i) {
  // Of the leg. An arc bows out by an eighth of its turn, and this allows about twice that, within these
  // limits.
  constexpr double kLeastBow = 0.02;
  constexpr double kMostBow = 0.25;
  return targets[i].allowance + targets[i + 1].allowance +
         std::min(kLeastBow + turns(targets, i) / 8, kMostBow) * norm(leg(targets, i));
}

/// The largest ratio of the curvature to that of the polygon. It is high where the curve nearly stops and
/// hooks, which least squares likes to do at an end.
double sharpness(const TrialSpline& spline, std::span<const TargetPoint> targets) {
  constexpr double kLeastTurn = 0.01;  // Radians to a leg: what a straight run of the polygon counts as.
  constexpr double kKink =
      0.8;  // Radians. Where the polygon turns this much, the true curve may be as sharp as it likes.
  const TrialSpline slope = spline.derivative();
  double most = 0;
  for_each_sample(spline, targets, [&](std::size_t j, double t, std::size_t i) {
    const double turn = turns(targets, i);
    if (turn > kKink) return;
    const auto [velocity, acceleration] = slope.jet(j, t);
    const double curvature = norm(cross(unit(velocity), acceleration)) / dot(velocity, velocity);
    most = weaker(most, curvature * norm(leg(targets, i)) / (turn / 2 + kLeastTurn));
  });
  return most;
}

}  // namespace

std::vector<TargetPoint> guides_where_it_strays(const TrialSpline& spline,
                                                std::span<const TargetPoint> targets) {
  std::vector<TargetPoint> guides;
  for_each_sample(spline, targets, [&](std::size_t j, double t, std::size_t i) {
    const TargetPoint& last = targets[i];
    const TargetPoint& next = targets[i + 1];
    const Vec step = leg(targets, i);
    const Vec offset = spline.jet(j, t)[0] - last.point;
    const double distance = norm(offset - std::clamp(dot(offset, unit(step)), 0.0, norm(step)) * unit(step));
    if (distance <= last.allowance || distance <= corridor(targets, i) || last.t == next.t) return;
    guides.push_back({last.point + ((t - last.t) / (next.t - last.t)) * step, t, corridor(targets, i) / 2, 0,
                      TargetPoint::Kind::kGuide, std::min(last.number, next.number)});
  });
  return guides;
}

bool is_as_fair(const TrialSpline& changed, std::span<const TargetPoint> moved, const TrialSpline& present,
                std::span<const TargetPoint> targets, int fewer) {
  // Radians. A loop or a cusp adds ten times as much, and a rounder end or corner less.
  constexpr double kMoreTurning = 0.3;
  // The polygon of sparse points has half of a true peak of curvature, so less would cost poles for nothing.
  constexpr double kSharp = 3;
  const Winding before = winding_of(present);
  const Winding after = winding_of(changed);
  if (after.inflections + fewer > before.inflections || !(after.turning <= before.turning + kMoreTurning))
    return false;
  const double sharpest = sharpness(changed, moved);
  return (sharpest <= kSharp || sharpest <= sharpness(present, targets)) &&
         guides_where_it_strays(changed, moved).empty();
}

}  // namespace reparam::detail
