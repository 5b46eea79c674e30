// The cubic spline through the points is the best estimate where they are smooth, but it rings beside a kink
// or a straight run. The parabolas through a chord and the point before it, or after it, are cruder, but
// their harmonic mean keeps the shape: it is zero beside a straight run. So a guide is that mean, moved
// towards the spline as far as the curvature on both sides of the chord bears out. The more the estimates
// disagree, the larger the doubt.
#include "points/guides.hpp"

#include <algorithm>

#include "points/corners.hpp"

namespace reparam::detail {
namespace {

/// Of a chord, the way to the points that give the curvature at its ends. Nearer ones would magnify the
/// scatter.
constexpr double kShortestArm = 0.25;

}  // namespace

Guides::Guides(std::span<const Point> points, bool closed, double tolerance)
    : points_(points), closed_(closed), tolerance_(tolerance), moments_(points.size()) {
  // Each Gauss-Seidel sweep takes off half of the error or more, and a guide needs two digits.
  constexpr int kSweeps = 6;
  const std::size_t n = points.size();
  if (n < 3) return;
  for (std::size_t i = 0; i < n; ++i) moments_[i] = curvature(i, 0);
  const std::vector<Vec> curvatures = moments_;
  std::vector<double> lengths(n);
  for (std::size_t i = 0; i < n; ++i) lengths[i] = norm(chord(i));
  const std::size_t ends = closed ? 0 : 1;
  if (!closed && n > 3) {
    // The curvature keeps its trend up to each end.
    moments_[0] += std::min(lengths[0] / lengths[1], 1.0) * (curvatures[1] - curvatures[2]);
    moments_[n - 1] +=
        std::min(lengths[n - 2] / lengths[n - 3], 1.0) * (curvatures[n - 2] - curvatures[n - 3]);
  }
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    for (std::size_t i = ends; i + ends < n; ++i) {
      const std::size_t before = shifted(i, -1);
      const double share = lengths[before] / (lengths[before] + lengths[i]);
      moments_[i] =
          0.5 * (3 * curvatures[i] - share * moments_[before] - (1 - share) * moments_[shifted(i, 1)]);
    }
  }
}

std::size_t Guides::shifted(std::size_t i, std::ptrdiff_t by) const {
  const auto n = std::ssize(points_);
  const std::ptrdiff_t k = static_cast<std::ptrdiff_t>(i) + by;
  return !closed_ ? std::clamp<std::ptrdiff_t>(k, 0, n - 1) : k < 0 ? k + n : k < n ? k : k - n;
}

/// Of the parabola through point i and a point at least `reach` away on each side, or else the next one. An
/// end has its neighbour's.
Vec Guides::curvature(std::size_t i, double reach) const {
  if (!closed_) i = std::clamp<std::size_t>(i, 1, points_.size() - 2);
  const auto towards = [&](std::ptrdiff_t way) {
    const Vec distant = arm(points_, closed_, i, way, reach);
    return norm(distant) > 0 ? distant : arm(points_, closed_, i, way, 0);
  };
  const Vec back = towards(-1);
  const Vec ahead = towards(1);
  return (2 / (norm(back) + norm(ahead))) * (unit(back) + unit(ahead));
}

// Across a gap, the curvature at the chord's ends is the same whatever the reach. Beside a line it vanishes
// with the reach.
bool Guides::is_line(std::size_t i) const {
  constexpr double kNearArm = 16;  // In tolerances. Scatter turns an arm of this length by a few degrees.
  // Of the curvature. A line beside an arc gives far less with dense points, and a gap in an arc 1.
  constexpr double kVanishing = 0.4;
  if (points_.size() < 3) return false;
  const double length = norm(chord(i));
  const double reach = std::min(kNearArm * tolerance_, kShortestArm * length / 8);
  const auto continues = [&](std::size_t end) {
    if (!closed_ && (end == 0 || end + 1 == points_.size())) return true;
    return norm(curvature(end, reach)) < kVanishing * norm(curvature(end, kShortestArm * length));
  };
  return continues(i) && continues(shifted(i, 1));
}

Guide Guides::at(std::size_t i, double u) const {
  // Of the bow that both sides bear out. Up to 1, the guides of convex points are convex.
  constexpr double kTrust = 0.5;
  // The doubt is these shares of how the parabolas differ across the chord, and of the bow. Larger ones save
  // poles on sparse points, and let the curve stray further between them.
  constexpr double kOfDifference = 0.1;
  constexpr double kOfBow = 0.02;
  if (points_.size() < 3) return {};
  const double length = norm(chord(i));
  const auto bow = [&](const Vec& second) { return (length * length * u * (u - 1) / 2) * second; };
  const auto parabola = [&](std::ptrdiff_t by) {
    return bow(curvature(shifted(i, by), kShortestArm * length));
  };
  const Vec a = parabola(0);
  const Vec b = parabola(1);
  const double sum = norm(a) + norm(b);
  const Vec harmonic = sum > 0 ? (norm(b) / sum) * a + (norm(a) / sum) * b : Vec{};
  const Vec pull = bow((1.0 / 3) * ((2 - u) * moments_[i] + (1 + u) * moments_[shifted(i, 1)])) - harmonic;
  const double borne = std::min(std::max(norm(parabola(-1)), norm(a)), std::max(norm(b), norm(parabola(2))));
  const Vec offset = harmonic + std::min(norm(pull), kTrust * borne) * unit(pull);
  return {offset, norm(0.5 * (a + b) - offset) / 2 + kOfDifference * norm(cross(a - b, unit(chord(i)))) +
                      kOfBow * norm(offset)};
}

}  // namespace reparam::detail
