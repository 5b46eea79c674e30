// For two points a and b, the tangent of their angle is (a x b) / (a . b): a quotient of polynomials on each
// span, which the quotients of their coefficients bound. That a . b is positive tells the angle from its
// supplement.
#include "proof/angle.hpp"

#include <numbers>
#include <tuple>

namespace reparam::detail {
namespace {

double bound_angle(Polynomial across, Polynomial along, double noise, int depth) {
  // Halvings that are always made. They cut the excess of the hull to a sixty-fourth.
  constexpr int kDepth = 3;
  constexpr int kMaxDepth = 12;  // It caps the time near a right angle, where the bound is then pi.
  if (depth >= kDepth && hull(along).lower > noise) {
    double tangent = 0;
    for (int i = 0; i <= along.degree(); ++i)
      tangent = weaker(tangent, (std::abs(across[i]) + noise) / (along[i] - noise));
    return std::atan(tangent) * (1 + 4 * kEpsilon);
  }
  if (depth == kMaxDepth || along.front() < 0) return std::numbers::pi;
  const double head =
      bound_angle(split_off_head(across, kMiddle), split_off_head(along, kMiddle), noise, depth + 1);
  return weaker(head, bound_angle(across, along, noise, depth + 1));
}

}  // namespace

double largest_angle(const PiecewiseBezier& a, const PolarFrame& frame_a, const PiecewiseBezier& b,
                     const PolarFrame& frame_b) {
  double worst = 0;
  for (std::size_t j = 0; j < a.size(); ++j) {
    struct Flat {
      Polynomial x;
      Polynomial y;
      double size;   ///< Of the coefficients.
      double error;  ///< What they may be off by.
    };
    const auto flatten = [j](const PiecewiseBezier& path, const PolarFrame& frame) {
      const Bezier span = translated(path.bezier(j), path.origin(j) - frame.centre);
      const double heaviest = hull(weights(span)).upper;
      Flat flat = {Polynomial(span.degree()), Polynomial(span.degree()), heaviest * radius(span),
                   heaviest * (path.roundoff(j) + roundoff(span.degree(), radius(span)))};
      for (int i = 0; i <= span.degree(); ++i)
        std::tie(flat.x[i], flat.y[i]) = std::pair(frame.flat(span[i]).x, frame.flat(span[i]).y);
      return flat;
    };
    const Flat p = flatten(a, frame_a);
    const Flat q = flatten(b, frame_b);
    Polynomial across = product(p.x, q.y);
    Polynomial along = product(p.x, q.x);
    const Polynomial less = product(p.y, q.x);
    const Polynomial more = product(p.y, q.y);
    for (int i = 0; i <= along.degree(); ++i) {
      across[i] -= less[i];
      along[i] += more[i];
    }
    const double noise = 2 * (p.error * (q.size + q.error) + q.error * p.size);
    worst = weaker(worst, bound_angle(across, along, noise, 0));
  }
  return worst;
}

}  // namespace reparam::detail
