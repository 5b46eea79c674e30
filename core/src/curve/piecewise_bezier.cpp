#include "curve/piecewise_bezier.hpp"

#include <algorithm>

namespace reparam::detail {

Bezier bezier_form(const Curve::Data& curve, bool rational, std::size_t k, const Vec& origin) {
  const int p = curve.degree;
  std::array<double, std::size_t{2} * Curve::kMaxDegree> knots{};
  std::copy_n(&curve.knots[k - p + 1], 2 * p, knots.begin());
  Bezier bezier(p);
  for (int i = 0; i <= p; ++i) {
    const std::size_t index = k - p + i;
    bezier[i] = homogeneous(to_vec(curve.poles[index]) - origin, rational ? curve.weights[index] : 1);
  }
  clamp_start(p, knots.data(), bezier.begin(), knots[p - 1]);
  clamp_end(p, knots.data(), bezier.begin(), knots[p]);
  if (!rational) {
    for (Vec& coefficient : bezier) coefficient.w = 1;
  }
  return bezier;
}

void normalize_weights(Bezier& bezier) {
  const double scale = unit_scale(std::ranges::max(bezier, {}, &Vec::w).w);
  if (scale == 1) return;
  for (Vec& coefficient : bezier) coefficient = scale * coefficient;
}

Bezier translated(Bezier bezier, const Vec& by) {
  for (Vec& coefficient : bezier) coefficient = translated(coefficient, by);
  return bezier;
}

Polynomial weights(const Bezier& bezier) {
  Polynomial result(bezier.degree());
  std::ranges::transform(bezier, result.begin(), &Vec::w);
  return result;
}

Interval chord_and_polygon(const Bezier& bezier) {
  const Vec start = cartesian(bezier.front());
  Vec previous = start;
  double polygon = 0;
  for (int i = 1; i <= bezier.degree(); ++i) {
    const Vec next = cartesian(bezier[i]);
    polygon += norm(next - previous);
    previous = next;
  }
  return {std::min(polygon, norm(previous - start)), polygon};
}

double radius(const Bezier& bezier) {
  // Underflow puts up to 1e-320 into a coefficient. Divided by this weight, that is still below kUnderflow.
  constexpr double kLightest = 1e-200;
  double largest = 0;
  for (const Vec& h : bezier) {
    if (!(h.w >= kLightest && h.w < kInfinity)) return kInfinity;
    const Vec point = cartesian(h);
    largest = weaker(largest, dot(point, point));
  }
  return std::sqrt(largest);
}

// The last step of de Casteljau's algorithm joins two points Q0 and Q1 of the hull, with weights w0 and w1,
// and the velocity is p (w0 w1 / w^2) (Q1 - Q0). The weight w lies between those two, and their ratio is at
// most the largest between neighbouring weights of the span.
double top_speed(const Bezier& bezier, int halvings) {
  constexpr double kEven = 4;  // A larger ratio loosens the bound by more than halving the span costs.
  double ratio = 1;
  for (int i = 0; i < bezier.degree(); ++i) {
    const auto [light, heavy] = std::minmax(bezier[i].w, bezier[i + 1].w);
    ratio = weaker(ratio, heavy / light);
  }
  if (ratio <= kEven || halvings == 0) return bezier.degree() * ratio * chord_and_polygon(bezier).upper;
  Bezier tail = bezier;
  const double head = top_speed(split_off_head(tail, kMiddle), halvings - 1);
  return 2 * weaker(head, top_speed(tail, halvings - 1));
}

PiecewiseBezier::PiecewiseBezier(const Curve& curve) : degree_(curve.degree()), rational_(curve.rational()) {
  const auto& knots = curve.knots();
  const std::size_t n = curve.poles().size();
  const auto p = static_cast<std::size_t>(degree_);
  breaks_.reserve(n - p + 1);
  spans_.reserve(n - p);
  int multiplicity = 0;
  for (std::size_t k = p; k < n; ++k) {
    ++multiplicity;
    if (knots[k] == knots[k + 1]) continue;
    const Vec origin = to_vec(curve.poles()[k - p]);
    double reach = 0;
    bool moves = false;
    for (std::size_t i = k - p + 1; i <= k; ++i) {
      const Vec offset = to_vec(curve.poles()[i]) - origin;
      reach = std::max(reach, dot(offset, offset));
      moves = moves || curve.poles()[i] != curve.poles()[k - p];
    }
    Bezier bezier = bezier_form(curve.data(), rational_, k, origin);
    if (rational_) normalize_weights(bezier);
    const double margin = detail::roundoff(degree_, std::sqrt(reach)) + (moves ? kUnderflow : 0);
    coefficients_.insert(coefficients_.end(), bezier.begin(), bezier.end());
    breaks_.push_back(knots[k]);
    spans_.push_back({origin, margin, degree_ - multiplicity});
    multiplicity = 0;
  }
  breaks_.push_back(knots[n]);
}

std::size_t PiecewiseBezier::locate(double t, bool from_left) const {
  const auto first = breaks_.begin() + 1;
  const auto last = breaks_.end() - 1;
  const auto next = from_left ? std::lower_bound(first, last, t) : std::upper_bound(first, last, t);
  return static_cast<std::size_t>(next - first);
}

}  // namespace reparam::detail
