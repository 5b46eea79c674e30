#include "nearest.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace reparam::fuzz {

double apart(const Point& a, const Point& b) { return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]); }

SampledPath::SampledPath(std::function<Point(double)> path, const std::vector<double>& knots, Interval domain)
    : path_(std::move(path)), parameters_{domain.lower} {
  constexpr int kSteps = 8;  // In a span. A step has to be nearly straight, or it may hide a nearer point.
  for (const double knot : knots) {
    const double from = parameters_.back();
    if (knot <= from || knot > domain.upper) continue;
    for (int i = 1; i <= kSteps; ++i) parameters_.push_back(std::lerp(from, knot, 1.0 * i / kSteps));
  }
  for (const double t : parameters_) points_.push_back(path_(t));
}

SampledPath::SampledPath(const Curve& curve)
    : SampledPath([curve](double t) { return curve.point(t); }, curve.knots(), curve.domain()) {}

double SampledPath::distance_from(const Curve& curve) const {
  double worst = 0;
  // Off the round shares, where a fit has its knots and is at its best.
  for (const double share : {0.0, 0.13, 0.41, 0.77, 1.0})
    worst = std::max(
        worst, distance_from(curve.point(std::lerp(curve.domain().lower, curve.domain().upper, share))));
  return worst;
}

double SampledPath::distance_from(const Point& point) const {
  double best = INFINITY;
  for (const Point& corner : points_) best = std::min(best, apart(point, corner));
  for (std::size_t i = 1; i < points_.size(); ++i) {
    const double reach = apart(points_[i - 1], points_[i]);
    if (std::min(apart(point, points_[i - 1]), apart(point, points_[i])) <= best + reach)
      best = std::min(best, least_in({parameters_[i - 1], parameters_[i]}, point));
  }
  return best;
}

/// By golden sections.
double SampledPath::least_in(Interval range, const Point& point) const {
  constexpr int kRounds = 64;  // They narrow a step to 4e-14 of its length.
  const auto away = [&](double t) { return apart(point, path_(t)); };
  double inner = std::lerp(range.lower, range.upper, 2 - std::numbers::phi);
  double least = away(inner);
  auto [near_end, far_end] = range;
  for (int round = 0; round < kRounds; ++round) {
    const double trial = std::lerp(inner, far_end, 2 - std::numbers::phi);
    if (const double distance = away(trial); distance < least) {
      near_end = std::exchange(inner, trial);
      least = distance;
    } else {
      far_end = std::exchange(near_end, trial);
    }
  }
  return least;
}

}  // namespace reparam::fuzz
