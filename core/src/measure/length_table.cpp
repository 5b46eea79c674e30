// A span is halved until one of two proofs holds on each cell.
//
// 1. The length lies between the chord and the control polygon, and these agree. This settles straight parts
//    and the last crumbs around a point of zero speed.
// 2. With the cell as [-1, 1], the speed continues analytically to the disc of radius R and is at most M
//    there. The disc holds the Bernstein ellipse with rho = R + sqrt(R^2 - 1), so the error of (n + 1)-point
//    Gauss quadrature is at most (64 / 15) M rho^(-2n) / (rho^2 - 1) (Trefethen, Approximation Theory and
//    Approximation Practice, theorem 19.3).
//
// For c = A / w the speed is sqrt(H . H) / w^2 with H = A' w - A w'. If H stays within |H(0)| / sqrt(2) of
// H(0), then H . H has a positive real part, and its root is analytic.
#include "measure/length_table.hpp"

#include <boost/math/quadrature/gauss.hpp>

#include "algebra/roots.hpp"

namespace reparam::detail {
namespace {

using Gauss = boost::math::quadrature::gauss<double, 10>;
constexpr double kDisc = 2;  // R. A larger one proves a smaller error, but holds on shorter cells only.
constexpr double kGaussError = 1.7e-11;  // The factor of M for that rule and that disc, rounded up.
// Polygon less chord, as a share of the span's polygon. It is about the roundoff of a cell, so less would not
// tighten the error.
constexpr double kStraight = 1e-12;

/// Bounds on a polynomial's Taylor series about the middle, on the disc.
struct Growth {
  double change = 0;        ///< |f - f(0)|
  double slope = 0;         ///< |f'(0)|
  double slope_change = 0;  ///< |f' - f'(0)|

  void add(int k, double coefficient, double power) {  // power = R^(k - 1)
    change += coefficient * power * kDisc;
    (k == 1 ? slope : slope_change) += k * coefficient * power;
  }
};

/// M for a cell whose middle is the origin, or infinity if the proof fails.
double analytic_bound(Bezier differences, bool rational) {
  const int p = differences.degree();
  const Vec middle = evaluate(differences.view(), kMiddle);
  const double heaviest = hull(weights(differences)).upper;
  const double largest = radius(differences) * heaviest;
  Growth a;
  Growth w;
  double power = 1;
  for (int k = 1; k <= p; ++k, power *= kDisc) {
    for (int i = 0; i <= p - k; ++i) differences[i] = 0.5 * (differences[i + 1] - differences[i]);
    const Vec term = evaluate(differences.view().first(p - k + 1), kMiddle);
    const double noise = (p + 1) * kEpsilon;
    a.add(k, binomials(p)[k] * (norm(term) + noise * largest), power);
    if (rational) w.add(k, binomials(p)[k] * (std::abs(term.w) + noise * heaviest), power);
  }
  const double centre = a.slope * middle.w;
  const double spread = a.slope_change * (middle.w + w.change) + a.slope * w.change +
                        (norm(middle) + a.change) * (w.slope + w.slope_change);
  // 0.7 is under 1 / sqrt(2). The second test keeps the weight, and so M, from coming near a pole.
  if (!(spread < 0.7 * centre) || !(w.change < 0.5 * middle.w)) return kInfinity;
  return (centre + spread) / ((middle.w - w.change) * (middle.w - w.change));
}

double quadrature(const Bezier& bezier, bool rational) {
  if (rational) {
    return Gauss::integrate(
        [&](double u) {
          return norm(jet(bezier.view(), {u, 1 - u}).velocity);
        },
        0.0, 1.0);
  }
  const Bezier velocity = derivative(bezier);
  return Gauss::integrate([&](double u) { return norm(evaluate(velocity, u)); }, 0.0, 1.0);
}

}  // namespace

std::optional<Length> gauss_length(const Bezier& cell, bool rational) {
  const double bound = analytic_bound(cell, rational);
  if (!(bound < kInfinity)) return {};
  return Length{quadrature(cell, rational), kGaussError * bound};
}

LengthTable::LengthTable(const PiecewiseBezier& path) : path_(&path) {
  for (std::size_t i = 0; i < path.size(); ++i) {
    const Bezier bezier = path.bezier(i);
    add(i, path.range(i), bezier, kStraight * chord_and_polygon(bezier).upper);
  }
  total_.error += kEpsilon * static_cast<double>(cells_.size()) * total_.value;
}

void LengthTable::add(std::size_t span, Interval range, Bezier bezier, double slack) {
  const auto accept = [&](double length, double error, bool straight) {
    cells_.push_back({span, range, total_.value, straight});
    total_.value += length;
    total_.error += error + 2 * bezier.degree() * path_->roundoff(span);
  };
  const double middle = range.lower + range.width() / 2;
  const Interval bounds = chord_and_polygon(bezier);
  if (bounds.width() <= slack || middle <= range.lower || middle >= range.upper) {
    return accept(bounds.lower, bounds.width(), true);
  }
  bezier = translated(bezier, -cartesian(evaluate(bezier.view(), kMiddle)));
  if (path_->rational()) normalize_weights(bezier);
  if (const std::optional<Length> length = gauss_length(bezier, path_->rational()))
    return accept(length->value, length->error, false);
  const Bezier head = split_off_head(bezier, Split::of(middle, range.lower, range.upper));
  add(span, {range.lower, middle}, head, slack);
  add(span, {middle, range.upper}, bezier, slack);
}

double LengthTable::at(const Cell& cell, double t) const {
  if (t <= cell.range.lower) return cell.before;
  const Bezier part = path_->bezier(cell.span, {cell.range.lower, t});
  return cell.before + (cell.straight ? chord_and_polygon(part).lower : quadrature(part, path_->rational()));
}

double LengthTable::at(double t) const {
  if (t >= path_->domain().upper) return total_.value;
  const auto ends_later = [t](const Cell& cell) { return cell.range.upper <= t; };
  return at(*std::ranges::partition_point(cells_, ends_later), t);
}

double LengthTable::parameter_at(double distance) const {
  if (distance <= 0) return path_->domain().lower;
  if (distance >= total_.value) return path_->domain().upper;
  const Cell& cell = *(std::ranges::lower_bound(cells_, distance, {}, &Cell::before) - 1);
  return rising_root([&](double t) { return at(cell, t) - distance; }, cell.range, kEpsilon * distance);
}

}  // namespace reparam::detail
