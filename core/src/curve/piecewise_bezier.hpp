// A curve as a row of rational Bézier spans, the form in which it is measured and certified.
//
// Each span is held relative to an origin of its own, so its roundoff scales with its own size and not with
// its distance from the model's origin.
#pragma once

#include <span>
#include <vector>

#include "algebra/bernstein.hpp"
#include "curve/de_boor.hpp"

namespace reparam::detail {

/// Homogeneous coefficients.
using Bezier = Bernstein<Vec>;

struct Jet {
  Vec point;
  Vec velocity;
};

inline Jet jet(std::span<const Vec> bezier, Split at) {
  const auto [value, slope] = evaluate_with_slope(bezier, at);
  const double scale = 1 / value.w;
  const Vec point = scale * Vec{value.x, value.y, value.z, 0};
  return {point, scale * (Vec{slope.x, slope.y, slope.z, 0} - slope.w * point)};
}

/// The span from knot k to knot k + 1, relative to `origin`.
Bezier bezier_form(const Curve::Data& curve, bool rational, std::size_t k, const Vec& origin);

/// The power of two that brings a positive number into [1, 2). Multiplying by it is exact.
inline double unit_scale(double value) {
  return (value >= 1 && value < 2) || !std::isnormal(value) ? 1 : std::ldexp(1.0, -std::ilogb(value));
}

/// The same span with its heaviest weight in [1, 2). A common factor on the weights does not change a curve,
/// but its powers, which the proofs form, could overflow or underflow.
void normalize_weights(Bezier& bezier);

Bezier translated(Bezier bezier, const Vec& by);
Polynomial weights(const Bezier& bezier);

/// Bounds on the arc length: the chord and the control polygon.
Interval chord_and_polygon(const Bezier& bezier);

/// The largest distance of a control point from the origin, which bounds that of the curve. Infinite if a
/// coefficient has overflowed or is not a number, or a weight is near underflow.
double radius(const Bezier& bezier);

/// An upper bound on the speed, by a parameter from 0 to 1. Where the weights are uneven, the span is halved
/// up to so many times to tighten it.
double top_speed(const Bezier& bezier, int halvings = 12);

/// The margin for roundoff in a point of a span whose poles lie within `radius` of its origin. It covers the
/// conversion to Bézier form, two restrictions, a composition and a product: each has at most `degree` steps,
/// and a step rounds a sum of positive terms at most ten times in both numerator and denominator.
inline double roundoff(int degree, double radius) { return 96 * (degree + 1) * kEpsilon * radius; }

class PiecewiseBezier {
 public:
  explicit PiecewiseBezier(const Curve& curve);

  [[nodiscard]] int degree() const { return degree_; }
  [[nodiscard]] bool rational() const { return rational_; }
  [[nodiscard]] std::size_t size() const { return spans_.size(); }
  [[nodiscard]] const std::vector<double>& breaks() const { return breaks_; }
  [[nodiscard]] Interval domain() const { return {breaks_.front(), breaks_.back()}; }

  [[nodiscard]] Interval range(std::size_t i) const { return {breaks_[i], breaks_[i + 1]}; }
  [[nodiscard]] const Vec& origin(std::size_t i) const { return spans_[i].origin; }
  [[nodiscard]] double roundoff(std::size_t i) const { return spans_[i].roundoff; }

  /// How many derivatives the knot at the start of span i > 0 keeps continuous.
  [[nodiscard]] int continuity(std::size_t i) const { return spans_[i].continuity; }

  /// The span that holds t, or the nearest. At a break, `from_left` picks the one that ends there.
  [[nodiscard]] std::size_t locate(double t, bool from_left = false) const;

  /// Span i, or a part of it, relative to its origin. The weights of the whole span are normalized.
  [[nodiscard]] Bezier bezier(std::size_t i) const { return Bezier(coefficients(i)); }
  [[nodiscard]] Bezier bezier(std::size_t i, Interval part) const {
    return restricted(coefficients(i), range(i), part);
  }

  /// The point, relative to `from`, and the derivative of span i at t.
  [[nodiscard]] Jet jet(std::size_t i, double t, const Vec& from) const {
    const Jet local = detail::jet(coefficients(i), Split::of(t, breaks_[i], breaks_[i + 1]));
    return {(origin(i) - from) + local.point, (1 / range(i).width()) * local.velocity};
  }
  [[nodiscard]] Jet jet(double t, const Vec& from = {}) const { return jet(locate(t), t, from); }
  [[nodiscard]] double speed(std::size_t i, double t) const { return norm(jet(i, t, {}).velocity); }

 private:
  struct Span {
    Vec origin;
    double roundoff;
    int continuity;
  };

  [[nodiscard]] std::span<const Vec> coefficients(std::size_t i) const {
    const auto order = static_cast<std::size_t>(degree_) + 1;
    return {&coefficients_[i * order], order};
  }

  int degree_;
  bool rational_;
  std::vector<double> breaks_;
  std::vector<Span> spans_;
  std::vector<Vec> coefficients_;
};

}  // namespace reparam::detail
