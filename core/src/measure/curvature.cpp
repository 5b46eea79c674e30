// For c = A / w, the product rule gives w c' = A' - w' c and w c'' = A'' - 2 w' c' - w'' c. The curvature is
// the part of c'' across the tangent, over the squared speed.
#include "measure/curvature.hpp"

namespace reparam::detail {
namespace {

/// The value and two derivatives, from the last three points of de Casteljau's algorithm.
std::array<Vec, 3> derivatives(const Bezier& b, Split at) {
  const int n = b.degree();
  if (n == 1) return {at.v * b[0] + at.u * b[1], b[1] - b[0], Vec{}};
  const double* choose = binomials(n - 2);
  std::array<Vec, 3> last = {b[0], b[1], b[2]};
  double power = 1;
  for (int i = 1; i <= n - 2; ++i) {
    power *= at.u;
    for (int k = 0; k < 3; ++k) last[k] = at.v * last[k] + (choose[i] * power) * b[i + k];
  }
  const Vec left = at.v * last[0] + at.u * last[1];
  const Vec right = at.v * last[1] + at.u * last[2];
  return {at.v * left + at.u * right, static_cast<double>(n) * (right - left),
          static_cast<double>(n * (n - 1)) * ((last[2] - last[1]) - (last[1] - last[0]))};
}

Vec spatial(const Vec& h) { return {h.x, h.y, h.z, 0}; }

}  // namespace

CurvatureSample sample_curvature(const PiecewiseBezier& path, std::size_t i, double t, const Vec& from) {
  const Interval range = path.range(i);
  const auto [value, first, second] = derivatives(path.bezier(i), Split::of(t, range.lower, range.upper));
  const double scale = 1 / value.w;
  const Vec point = scale * spatial(value);
  const Vec velocity = scale * (spatial(first) - first.w * point);
  const Jet jet = {(path.origin(i) - from) + point, (1 / range.width()) * velocity};
  const double slowness = 1 / dot(velocity, velocity);
  if (!(slowness < kInfinity)) return {jet, {}, {}, kInfinity};
  const Vec tangent = std::sqrt(slowness) * velocity;
  const Vec acceleration = scale * (spatial(second) - (2 * first.w) * velocity - second.w * point);
  // The proofs' margin is about a hundred times the roundoff that occurs.
  const Vec& origin = path.origin(i);
  const double roundoff =
      path.roundoff(i) / 100 + kEpsilon * (std::abs(origin.x) + std::abs(origin.y) + std::abs(origin.z));
  return {jet, tangent, slowness * (acceleration - dot(acceleration, tangent) * tangent),
          path.degree() * path.degree() * roundoff * slowness};
}

}  // namespace reparam::detail
