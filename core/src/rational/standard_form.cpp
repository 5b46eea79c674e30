// A denominator without a root has positive Bernstein coefficients on short enough pieces (Bajaj and Xu
// 1993). It is cut at its lowest minimum; failing that, at a root of its second derivative, or in the middle.
// A piece is kept once no weight is far below the denominator's least value there.
#include "reparam/standard_form.hpp"

#include <fmt/core.h>

#include <optional>

#include "algebra/roots.hpp"
#include "curve/joiner.hpp"
#include "proof/deviation.hpp"
#include "removal/knot_removal.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam {
namespace {

using detail::Bezier;
using detail::Polynomial;
using detail::Vec;

/// The roots in [0, 1], rising. A turning point within `noise` of zero is one.
std::vector<double> roots(const Polynomial& f, double noise) {
  std::vector<double> places =
      f.degree() > 1 ? roots(derivative(f), 2 * f.degree() * noise) : std::vector<double>{};
  places.insert(places.begin(), 0);
  places.push_back(1);
  places.erase(std::unique(places.begin(), places.end()), places.end());
  std::vector<double> found;
  for (std::size_t i = 0; i < places.size(); ++i) {
    const double here = evaluate(f, places[i]);
    const double before = i > 0 ? evaluate(f, places[i - 1]) : 0;
    if (std::abs(here) <= noise) {
      found.push_back(places[i]);
    } else if (std::abs(before) > noise && before * here < 0) {
      found.push_back(detail::rising_root([&](double u) { return std::copysign(1, here) * evaluate(f, u); },
                                          {places[i - 1], places[i]}));
    }
  }
  return found;
}

/// Divides by u - root, from the end that keeps the recurrence stable.
Bezier deflated(const Bezier& span, double root) {
  const int n = span.degree();
  const Bezier terms = scaled(span);
  Bezier quotient(n - 1);
  Vec carried{};
  for (int k = 0; k < n; ++k) {
    if (root < 0.5) {
      quotient[n - 1 - k] = carried = (1 / (1 - root)) * (terms[n - k] + root * carried);
    } else {
      quotient[k] = carried = (1 / root) * ((1 - root) * carried - terms[k]);
    }
  }
  return unscaled(quotient);
}

// No weight is under this share of the denominator's least value nearby. A smaller share needs fewer cuts,
// but lets poles fly further out.
constexpr double kAway = 0.25;

class Standardizer {
 public:
  Standardizer(int dimension, int degree) : joiner_(dimension, degree) {}

  /// `error` holds bounds on what the coefficients are off by: x for the numerator, and w for the
  /// denominator.
  void add(Bezier span, Interval range, Vec error) {
    const double scale = detail::unit_scale(error.w) * detail::kEpsilon;  // It brings the weights near 1.
    error = scale * error;
    for (Vec& coefficient : span) coefficient = scale * coefficient;
    if (!std::isfinite(error.x * error.x / detail::kEpsilon / detail::kEpsilon + error.w)) {
      throw Error(fmt::format("its values from {} to {} are beyond floating point numbers", range.lower,
                              range.upper));
    }
    error.x += detail::kUnderflow;
    if (std::ranges::all_of(span, [&](const Vec& h) { return std::abs(h.w) <= error.w; })) {
      throw Error(fmt::format("the denominator is zero all the way from {} to {}", range.lower, range.upper));
    }
    for (std::vector<double> zeros; !(zeros = roots(weights(span), error.w)).empty();) {
      const double t = std::lerp(range.lower, range.upper, zeros.front());
      constexpr double kCommon = 1e3;  // The root itself is only known to roundoff.
      if (span.degree() == 0 || norm(evaluate(span, zeros.front())) > kCommon * error.x) {
        throw Error(fmt::format(
            "it has a true pole at t = {:.9g}, where its denominator is zero and the curve goes to infinity",
            t));
      }
      span = deflated(span, zeros.front());
      error = (4.0 * (span.degree() + 1)) * error;
      if (cancelled_.empty() || cancelled_.back() != t) cancelled_.push_back(t);
    }
    const double sign = std::copysign(1, span.front().w);
    for (Vec& coefficient : span) coefficient = sign * coefficient;
    const Vec start = cartesian(span.front());
    // Cancelling a root at a knot can leave the two sides apart. A millionth is more than its roundoff.
    if (end_ && norm(start - *end_) > 1e-6 * (norm(start) + detail::radius({span.back()}))) {
      throw Error(fmt::format("it jumps at t = {:.9g}, where its denominator is zero", range.lower));
    }
    end_ = cartesian(span.back());
    split(span, range, error, 0);
  }

  /// The knots of the cuts go again as far as the weights stay positive, which keeps the curve smooth for
  /// OCCT.
  StandardForm finish() {
    const Curve pieces(joiner_.finish());
    const detail::MeasuredCurve input(pieces, {.tolerance = smallest_tolerance(pieces)});
    const std::array limit = {input.options().tolerance / 2};
    Curve smooth(std::move(with_fewer_knots(detail::CurveFamily(input), limit, kAway).front()));
    const double moved = bound_deviation(input.path(), detail::PiecewiseBezier(smooth),
                                         {pieces.domain(), pieces.domain()}, input.options().tolerance)
                             .bound;
    // Roundoff cannot tell a common root from a pole with a tiny residue, beside which no bound would hold.
    const double deviation = cancelled_.empty() ? deviation_ + moved : detail::kUnmeasured;
    return {std::move(smooth), std::move(cuts_), std::move(cancelled_), deviation};
  }

 private:
  void split(Bezier span, Interval range, const Vec& error, int depth) {
    constexpr int kMaxDepth = 60;  // Past this, cutting a range of doubles yields nothing new.
    const Polynomial w = weights(span);
    const auto inner = [&](const Polynomial& f) {
      std::vector<double> found = roots(f, 4 * f.degree() * f.degree() * error.w);
      std::erase_if(found, [](double u) { return u < 1e-9 || u > 1 - 1e-9; });
      return found;
    };
    const auto value = [&](double u) { return evaluate(w, u); };
    const std::vector<double> turns = inner(derivative(w));
    const double low = turns.empty() ? 0.5 : std::ranges::min(turns, {}, value);
    const double least = std::min({w.front(), w.back(), value(low)});
    if (hull(w).lower >= kAway * least && hull(w).lower > error.w) {
      const double inherited = (error.x + detail::radius(span) * error.w) / (hull(w).lower - error.w);
      deviation_ =
          detail::weaker(deviation_, inherited + detail::roundoff(span.degree(), detail::radius(span)));
      return joiner_.add(span, {}, range);
    }
    const std::vector<double> bends =
        turns.empty() ? inner(derivative(derivative(w))) : std::vector<double>{};
    const double u =
        bends.empty() ? low : std::ranges::min(bends, {}, [](double at) { return std::abs(at - 0.5); });
    const double t = std::lerp(range.lower, range.upper, u);
    if (depth == kMaxDepth || t <= range.lower || t >= range.upper)
      throw Error(fmt::format("its denominator is within roundoff of zero at t = {:.9g}", t));
    split(split_off_head(span, detail::Split::of(t, range.lower, range.upper)), {range.lower, t}, error,
          depth + 1);
    cuts_.push_back(t);
    split(span, {t, range.upper}, error, depth + 1);
  }

  detail::Joiner joiner_;
  std::vector<double> cuts_;
  std::vector<double> cancelled_;
  std::optional<Vec> end_;
  double deviation_ = 0;
};

/// The lengths of the numerator, as x, and of the denominator, as w. Each is rounded up to where its roundoff
/// also covers underflow.
Vec size_of(const Vec& h) {
  constexpr double kLeast = 1e-290;
  return {std::hypot(h.x, h.y, h.z) + kLeast, 0, 0, std::abs(h.w) + kLeast};
}

/// Of a few steps of arithmetic for each degree, on coefficients of this size.
Vec roundoff_of(std::span<const Vec> sizes) {
  Vec largest{};
  for (const Vec& h : sizes)
    largest = {detail::weaker(largest.x, size_of(h).x), 0, 0, detail::weaker(largest.w, size_of(h).w)};
  return (16 * static_cast<double>(sizes.size()) * detail::kEpsilon) * largest;
}

/// Horner's rule, with t as the Bernstein polynomial from a to b.
Bezier from_powers(const Bezier& powers, double a, double b) {
  Bezier sum = {powers.back()};
  for (int k = powers.degree() - 1; k >= 0; --k) {
    sum = product(Polynomial{a, b}, sum);
    for (Vec& coefficient : sum) coefficient += powers[k];
  }
  return sum;
}

void check(const Rational& rational) {
  const std::size_t size = std::max(rational.numerator.size(), rational.denominator.size());
  if (rational.numerator.empty() || rational.denominator.empty())
    throw Error("the numerator or the denominator has no coefficients");
  if (size > Curve::kMaxDegree + 1)
    throw Error(
        fmt::format("the degree is {}, which is past OCCT's limit of {}", size - 1, Curve::kMaxDegree));
  if (!(rational.domain.width() > 0) || !std::isfinite(rational.domain.width())) {
    throw Error(fmt::format("the domain from {} to {} is empty or not finite", rational.domain.lower,
                            rational.domain.upper));
  }
  const auto finite = [](double value) { return std::isfinite(value); };
  const auto all_finite = [&](const Point& point) { return std::ranges::all_of(point, finite); };
  if (!std::ranges::all_of(rational.denominator, finite) ||
      !std::ranges::all_of(rational.numerator, all_finite))
    throw Error("a coefficient is not finite");
}

}  // namespace

StandardForm standardize(const Rational& rational) {
  check(rational);
  const int degree =
      static_cast<int>(std::max({rational.numerator.size(), rational.denominator.size(), std::size_t{2}})) -
      1;
  const bool power = rational.basis == Rational::Basis::kPower;
  Bezier top = Bezier::constant(power ? degree : static_cast<int>(rational.numerator.size()) - 1, {});
  Bezier bottom = Bezier::constant(power ? degree : static_cast<int>(rational.denominator.size()) - 1, {});
  std::ranges::transform(rational.numerator, top.begin(), detail::to_vec);
  std::ranges::transform(rational.denominator, bottom.begin(), [](double w) { return Vec{0, 0, 0, w}; });
  Bezier span = elevated(top, degree);
  bottom = elevated(bottom, degree);
  for (int i = 0; i <= degree; ++i) span[i] += bottom[i];
  Bezier sizes = span;
  if (power) {
    for (Vec& h : sizes) h = size_of(h);
    sizes = from_powers(sizes, std::abs(rational.domain.lower), std::abs(rational.domain.upper));
    span = from_powers(span, rational.domain.lower, rational.domain.upper);
  }
  Standardizer standardizer(std::clamp(rational.dimension, 0, 3), degree);
  standardizer.add(span, rational.domain, roundoff_of(sizes.view()));
  return standardizer.finish();
}

StandardForm standardize(const Curve::Data& nurbs) {
  if (std::ranges::all_of(nurbs.weights, [](double weight) { return !(weight <= 0); })) return {Curve(nurbs)};
  Curve::Data magnitudes = nurbs;
  for (double& weight : magnitudes.weights) weight = weight == 0 ? 1 : std::abs(weight);
  const Curve checked(std::move(magnitudes));
  Standardizer standardizer(nurbs.dimension, nurbs.degree);
  for (std::size_t k = nurbs.degree; k < nurbs.poles.size(); ++k) {
    if (nurbs.knots[k] == nurbs.knots[k + 1]) continue;
    std::vector<Vec> sizes;
    for (std::size_t i = k - nurbs.degree; i <= k; ++i)
      sizes.push_back(homogeneous(detail::to_vec(nurbs.poles[i]), nurbs.weights[i]));
    standardizer.add(detail::bezier_form(nurbs, true, k, {}), {nurbs.knots[k], nurbs.knots[k + 1]},
                     roundoff_of(sizes));
  }
  return standardizer.finish();
}

}  // namespace reparam
