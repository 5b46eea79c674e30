#include "curve/periodic.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "algebra/vec.hpp"
#include "curve/de_boor.hpp"

namespace reparam::detail {

int seam_continuity(const Curve& periodic) {
  return periodic.degree() - static_cast<int>(std::ranges::count(periodic.knots(), periodic.domain().lower));
}

std::size_t poles_per_period(const Curve& curve) {
  const int continuity = seam_continuity(curve);
  if (continuity < 0) return 0;
  const auto& knots = curve.knots();
  const auto& poles = curve.poles();
  const Interval domain = curve.domain();
  const std::size_t first = find_span(curve, domain.lower) - curve.degree();
  const std::size_t last = find_span(curve, domain.upper);
  const std::size_t count = last - first - continuity;
  if (count < 2) return 0;
  for (std::size_t i = first; i + count <= last; ++i) {
    if (poles[i] != poles[i + count] || curve.weight(i) != curve.weight(i + count)) return 0;
  }
  // The outermost knot on each side has no effect on the curve.
  // Knots that were shifted by a period have been rounded a few times.
  const double slack = 8 * kEpsilon * std::max(std::abs(knots.front()), std::abs(knots.back()));
  for (std::size_t i = first + 1; i + count <= last + curve.degree(); ++i) {
    if (std::abs(knots[i + count] - knots[i] - domain.width()) > slack) return 0;
  }
  return count;
}

Curve unrolled(const Curve& periodic, Interval range) {
  // An edge goes round once or twice. This caps the memory that a wild range can ask for.
  constexpr double kMaxPeriods = 16;
  const Interval domain = periodic.domain();
  const double from = std::floor((range.lower - domain.lower) / domain.width());
  const double to = std::ceil((range.upper - domain.lower) / domain.width());
  if (to - from > kMaxPeriods) {
    throw Error(fmt::format("the range covers more than {} periods of the curve", kMaxPeriods));
  }
  const std::ptrdiff_t p = periodic.degree();
  const auto count = static_cast<std::ptrdiff_t>(periodic.distinct_poles());
  const auto start = static_cast<std::ptrdiff_t>(find_span(periodic, domain.lower));
  const std::ptrdiff_t seam = start + 1 - (p - seam_continuity(periodic));  // The first knot at the seam.
  const std::ptrdiff_t n = static_cast<std::ptrdiff_t>(std::max(to - from, 1.0)) * count + p;

  Curve::Data data = {.dimension = periodic.dimension(), .degree = periodic.degree()};
  for (std::ptrdiff_t i = 0; i <= n + p; ++i) {
    const std::ptrdiff_t offset = i + start - p - seam;
    const std::ptrdiff_t within = (offset % count + count) % count;
    const std::ptrdiff_t turns = (offset - within) / count;
    const double knot =
        periodic.knots()[seam + within] + (from + static_cast<double>(turns)) * domain.width();
    data.knots.push_back(i > 0 ? std::max(knot, data.knots.back()) : knot);
    if (i >= n) continue;
    data.poles.push_back(periodic.poles()[start - p + i % count]);
    if (periodic.rational()) data.weights.push_back(periodic.weight(start - p + i % count));
  }
  return Curve(std::move(data));
}

// The k + 1 poles that both ends share follow from either end by undoing the insertion of the seam knot. That
// extrapolates, so each is taken from the end that is nearer to it.
Curve::Data wrapped(const Curve::Data& clamped, int continuity) {
  const auto k = static_cast<std::size_t>(continuity);
  const auto p = static_cast<std::size_t>(clamped.degree);
  const std::size_t n = clamped.poles.size();
  const std::size_t count = n - k - 1;
  const double start = clamped.knots.front();
  const double end = clamped.knots.back();

  Curve::Data data = clamped;
  for (std::size_t j = 0; j <= k; ++j) {
    data.knots[j] = std::min(start, clamped.knots[j + count] - (end - start));
    data.knots[n + p - j] = std::max(end, clamped.knots[n + p - j - count] + (end - start));
  }
  const Vec origin = to_vec(clamped.poles.front());
  const auto pole = [&](std::size_t i) {
    return homogeneous(to_vec(clamped.poles[i]) - origin, clamped.weights.empty() ? 1 : clamped.weights[i]);
  };
  std::vector<Vec> head(k + 1);
  std::vector<Vec> tail(k + 1);  // In reverse order.
  for (std::size_t j = 0; j <= k; ++j) {
    head[j] = pole(j);
    tail[j] = pole(n - 1 - j);
  }
  const auto unclamp = [k](std::vector<Vec>& poles, const auto& outward, const auto& inward) {
    for (std::size_t level = 1; level <= k; ++level) {
      for (std::size_t j = level; j-- > 0;) {
        poles[j] += (outward(level - j) / inward(j + 1)) * (poles[j] - poles[j + 1]);
      }
    }
  };
  const auto before = [&](std::size_t j) { return end - clamped.knots[n - j]; };
  const auto after = [&](std::size_t j) { return clamped.knots[p + j] - start; };
  unclamp(head, before, after);
  unclamp(tail, after, before);
  for (std::size_t j = 0; j <= k; ++j) {
    const bool from_head = 2 * j == k ? after(1) >= before(1) : 2 * j > k;
    const Vec& shared = from_head ? head[j] : tail[k - j];
    data.poles[j] = data.poles[j + count] = to_point(origin + cartesian(shared));
    if (!data.weights.empty()) data.weights[j] = data.weights[j + count] = shared.w;
  }
  return data;
}

}  // namespace reparam::detail
