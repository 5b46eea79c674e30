#include "support/oracle.hpp"

#include <algorithm>
#include <cmath>

namespace oracle {

Real norm(const Vector& a) { return std::sqrt(a[0] * a[0] + a[1] * a[1] + a[2] * a[2]); }

Real distance(const Vector& a, const Vector& b) { return norm({a[0] - b[0], a[1] - b[1], a[2] - b[2]}); }

Real angle(const Vector& a, const Vector& b) {
  const Real sine = norm({a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]});
  return std::atan2(sine, a[0] * b[0] + a[1] * b[1] + a[2] * b[2]);
}

Spline::Spline(const reparam::Curve& curve) : data_(curve.data()) {
  data_.weights.resize(data_.poles.size(), 1);
  breaks_.assign(data_.knots.begin() + data_.degree, data_.knots.end() - data_.degree);
  breaks_.erase(std::unique(breaks_.begin(), breaks_.end()), breaks_.end());
}

std::size_t Spline::span(Real t, bool from_left) const {
  const auto before = [&](double knot) { return from_left ? knot < t : knot <= t; };
  const double opening = *(std::partition_point(breaks_.begin() + 1, breaks_.end() - 1, before) - 1);
  return std::upper_bound(data_.knots.begin(), data_.knots.end(), opening) - data_.knots.begin() - 1;
}

Spline::Local Spline::evaluate(std::size_t k, Real t) const {
  const std::size_t p = data_.degree;
  const reparam::Point& origin = data_.poles[k - p];
  std::array<std::array<Real, 4>, reparam::Curve::kMaxDegree + 1> d;
  for (std::size_t j = 0; j <= p; ++j) {
    d[j][3] = data_.weights[k - p + j];
    for (int c = 0; c < 3; ++c) d[j][c] = d[j][3] * (Real{data_.poles[k - p + j][c]} - origin[c]);
  }
  std::array<Real, 4> slope{};
  for (std::size_t r = 1; r <= p; ++r) {
    for (std::size_t j = p; j >= r; --j) {
      const Real low = data_.knots[k - p + j];
      const Real high = data_.knots[k + 1 + j - r];
      const Real scale = 1 / (high - low);
      for (int c = 0; c < 4; ++c) {
        if (r == p) slope[c] = static_cast<Real>(p) * (d[j][c] - d[j - 1][c]) * scale;
        d[j][c] = ((high - t) * d[j - 1][c] + (t - low) * d[j][c]) * scale;
      }
    }
  }
  Local local{};
  for (int c = 0; c < 3; ++c) {
    local.origin[c] = origin[c];
    local.offset[c] = d[p][c] / d[p][3];
    local.velocity[c] = (slope[c] - slope[3] * local.offset[c]) / d[p][3];
  }
  return local;
}

Vector Spline::point(Real t) const {
  const Local local = evaluate(span(t, false), t);
  return {local.origin[0] + local.offset[0], local.origin[1] + local.offset[1],
          local.origin[2] + local.offset[2]};
}

Vector Spline::velocity(Real t, bool from_left) const { return evaluate(span(t, from_left), t).velocity; }

// Simpson's rule on 2, 4, 8 and 16 panels, with Romberg's extrapolation. A burst of speed between the nodes
// would show as a chord that is longer than the integral, and a reversal needs a slow node nearby.
Real Spline::integrate(std::size_t k, Real from, Real to, Real slack, int depth) const {
  constexpr int kPanels = 16;
  std::array<Real, kPanels + 1> speeds{};
  Real chords = 0;
  Vector previous{};
  for (int i = 0; i <= kPanels; ++i) {
    const Local local = evaluate(k, from + (to - from) * i / kPanels);
    speeds[i] = norm(local.velocity);
    if (i > 0) chords += distance(previous, local.offset);
    previous = local.offset;
  }
  std::array<Real, 4> sums{};
  for (int level = 0; level < 4; ++level) {
    const int step = 8 >> level;
    for (int i = 0; i < kPanels; i += 2 * step)
      sums[level] += speeds[i] + 4 * speeds[i + step] + speeds[i + 2 * step];
    sums[level] *= (to - from) * step / (3 * kPanels);
  }
  for (int order = 1; order < 3; ++order) {
    for (int i = 3; i >= order; --i) sums[i] += (sums[i] - sums[i - 1]) / ((4 << (2 * order)) - 1);
  }
  const auto [slowest, fastest] = std::ranges::minmax(speeds);
  const bool steady = slowest > fastest / 4 || fastest * (to - from) <= slack;
  if ((steady && std::abs(sums[3] - sums[2]) <= slack && chords <= sums[3] + slack) || depth == 56)
    return sums[3];
  const Real middle = (from + to) / 2;
  return integrate(k, from, middle, slack, depth + 1) + integrate(k, middle, to, slack, depth + 1);
}

Real Spline::length(Real from, Real to) const {
  Real sum = 0;
  for (std::size_t i = 0; i + 1 < breaks_.size(); ++i) {
    const Real low = std::max<Real>(from, breaks_[i]);
    const Real high = std::min<Real>(to, breaks_[i + 1]);
    if (low >= high) continue;
    const std::size_t k = span(breaks_[i], false);
    Real size = 0;
    for (int j = 1; j <= data_.degree; ++j) {
      const auto& [a, b] = std::pair(data_.poles[k - j], data_.poles[k]);
      size = std::max(size, distance({a[0], a[1], a[2]}, {b[0], b[1], b[2]}));
    }
    if (size > 0) sum += integrate(k, low, high, 1e-13L * size, 0);
  }
  return sum;
}

std::vector<double> Spline::samples(int per_span) const {
  std::vector<double> places;
  for (std::size_t i = 0; i + 1 < breaks_.size(); ++i) {
    for (int j = 0; j < per_span; ++j) {
      const double u = static_cast<double>(j) / per_span;
      places.push_back(std::lerp(breaks_[i], breaks_[i + 1], u * u * (3 - 2 * u)));
    }
  }
  places.push_back(breaks_.back());
  return places;
}

std::array<Real, 2> Spline::speed_range(int per_span) const {
  const Real mean = length() / (end() - start());
  std::array<Real, 2> range = {INFINITY, 0};
  for (const double t : samples(per_span)) {
    for (const bool from_left : {false, true}) {
      if (from_left && !std::ranges::binary_search(breaks_, t)) continue;
      const Real speed = norm(velocity(t, from_left)) / mean;
      range = {std::min(range[0], speed), std::max(range[1], speed)};
    }
  }
  return range;
}

}  // namespace oracle
