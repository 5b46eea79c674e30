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

Real worse(Real a, Real b) { return std::isnan(a) || a > b ? a : b; }

namespace {

/// De Boor's algorithm at t on the span from knot k, with `low` for the knots before it. Afterwards d[r] is
/// the first entry of level r. The last entries of the levels are returned, from the last level on.
template <class Low>
std::vector<Homogeneous> de_boor(std::vector<Homogeneous>& d, const std::vector<double>& knots, std::size_t k,
                                 const Low& low, Real t) {
  const std::size_t p = d.size() - 1;
  std::vector<Homogeneous> lasts(p + 1, d[p]);
  for (std::size_t r = 1; r <= p; ++r) {
    for (std::size_t j = p; j >= r; --j) {
      const Real high = knots[k + 1 + j - r];
      const Real before = (high - t) / (high - low(j));
      const Real after = (t - low(j)) / (high - low(j));
      for (int c = 0; c < 4; ++c) d[j][c] = before * d[j - 1][c] + after * d[j][c];
    }
    lasts[p - r] = d[p];
  }
  return lasts;
}

/// Horner's rule, from the last coefficient or from the first.
Homogeneous horner(const std::vector<Homogeneous>& terms, Real ratio, bool from_last) {
  Real x = 0;
  Real y = 0;
  Real z = 0;
  Real w = 0;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const Homogeneous& term = terms[from_last ? terms.size() - 1 - i : i];
    x = x * ratio + term[0];
    y = y * ratio + term[1];
    z = z * ratio + term[2];
    w = w * ratio + term[3];
  }
  return {x, y, z, w};
}

void times_binomials(std::vector<Homogeneous>& terms) {
  Real choose = 1;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    for (Real& value : terms[i]) value *= choose;
    choose = choose * static_cast<Real>(terms.size() - 1 - i) / static_cast<Real>(i + 1);
  }
}

}  // namespace

Spline::Spline(const reparam::Curve& curve) : breaks_{curve.domain().lower} {
  const std::vector<double>& knots = curve.knots();
  const std::size_t p = curve.degree();
  for (std::size_t k = p; k < curve.poles().size(); ++k) {
    if (knots[k] == knots[k + 1]) continue;
    const auto pole = [&](std::size_t j) {
      const reparam::Point& point = curve.poles()[k - p + j];
      return Vector{point[0], point[1], point[2]};
    };
    Span& span = spans_.emplace_back(Span{.origin = pole(0)});
    std::vector<Homogeneous> d(p + 1);
    for (std::size_t j = 0; j <= p; ++j) {
      d[j][3] = curve.weight(k - p + j);
      for (int c = 0; c < 3; ++c) d[j][c] = d[j][3] * (pole(j)[c] - span.origin[c]);
      span.size = std::max(span.size, distance(pole(j), pole(p)));
    }
    span.values = de_boor(
        d, knots, k, [&](std::size_t j) { return Real{knots[k - p + j]}; }, knots[k]);
    de_boor(
        span.values, knots, k, [&](std::size_t /*j*/) { return Real{knots[k]}; }, knots[k + 1]);
    span.slopes.resize(p);
    const Real rate = static_cast<Real>(p) / (Real{knots[k + 1]} - knots[k]);
    for (std::size_t j = 0; j < p; ++j) {
      for (int c = 0; c < 4; ++c) span.slopes[j][c] = rate * (span.values[j + 1][c] - span.values[j][c]);
    }
    times_binomials(span.values);
    times_binomials(span.slopes);
    breaks_.push_back(knots[k + 1]);
  }
}

std::size_t Spline::span(Real t, bool from_left) const {
  const auto before = [&](double knot) { return from_left ? knot < t : knot <= t; };
  return std::partition_point(breaks_.begin() + 1, breaks_.end() - 1, before) - breaks_.begin() - 1;
}

// The sums are in the ratio of the distances from the span's ends, the lesser over the greater. All but one
// power of the greater cancels between the numerator and the weight.
Spline::Local Spline::evaluate(std::size_t k, Real t, bool with_velocity) const {
  const Real gone = t - breaks_[k];
  const Real left = breaks_[k + 1] - t;
  const Real ratio = gone < left ? gone / left : left / gone;
  const Homogeneous value = horner(spans_[k].values, ratio, gone < left);
  const Real lightness = 1 / value[3];
  Local local = {.offset = {value[0] * lightness, value[1] * lightness, value[2] * lightness}};
  if (!with_velocity) return local;
  const Homogeneous slope = horner(spans_[k].slopes, ratio, gone < left);
  const Real scale = lightness * (1 + ratio);
  for (int c = 0; c < 3; ++c) local.velocity[c] = (slope[c] - slope[3] * local.offset[c]) * scale;
  return local;
}

Vector Spline::point(Real t) const {
  const std::size_t k = span(t, false);
  const Vector& origin = spans_[k].origin;
  const Vector offset = evaluate(k, t, false).offset;
  return {origin[0] + offset[0], origin[1] + offset[1], origin[2] + offset[2]};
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
  // Two estimates may agree by chance. If they have converged, the one before is off by some thousand times
  // as much.
  const bool converged = std::abs(sums[3] - sums[2]) <= slack && std::abs(sums[2] - sums[1]) <= 1e4L * slack;
  if ((steady && converged && chords <= sums[3] + slack) || depth == 56) return sums[3];
  const Real middle = (from + to) / 2;
  return integrate(k, from, middle, slack, depth + 1) + integrate(k, middle, to, slack, depth + 1);
}

Real Spline::length(Real from, Real to) const {
  Real sum = 0;
  for (std::size_t i = 0; i + 1 < breaks_.size(); ++i) {
    const Real low = std::max<Real>(from, breaks_[i]);
    const Real high = std::min<Real>(to, breaks_[i + 1]);
    if (low >= high) continue;
    if (spans_[i].size > 0) sum += integrate(i, low, high, 1e-13L * spans_[i].size, 0);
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
