// Validation and evaluation of the value type.
#include "reparam/curve.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "curve/periodic.hpp"
#include "curve/piecewise_bezier.hpp"

namespace reparam {
namespace {

// The weights of a span then differ by 1e60 at most, and the speed's proof divides by their fourth power.
// These limits keep that in range; a proof that overflows all the same gives an infinite bound.
constexpr double kLargest = 1e30;
constexpr double kSmallest = 1e-30;

void check_counts(const Curve::Data& data) {
  const std::size_t n = data.poles.size();
  if (data.dimension < 1 || data.dimension > 3) {
    throw Error(fmt::format("the poles have {} coordinates; 1 to 3 are supported", data.dimension));
  }
  if (data.degree < 1 || data.degree > Curve::kMaxDegree) {
    throw Error(fmt::format("the degree is {}; 1 to {} are supported", data.degree, Curve::kMaxDegree));
  }
  const auto order = static_cast<std::size_t>(data.degree) + 1;
  if (n > Curve::kMaxPoles)
    throw Error(fmt::format("{} poles are past the limit of {}", n, Curve::kMaxPoles));
  if (n < order) {
    throw Error(fmt::format("degree {} needs at least {} poles, but there are {}", data.degree, order, n));
  }
  if (data.knots.size() != n + order) {
    throw Error(fmt::format("{} poles of degree {} need {} knots, but there are {}", n, data.degree,
                            n + order, data.knots.size()));
  }
  if (!data.weights.empty() && data.weights.size() != n) {
    throw Error(fmt::format("there are {} weights for {} poles", data.weights.size(), n));
  }
}

void check_number(const char* kind, std::size_t index, double value) {
  if (!std::isfinite(value)) throw Error(fmt::format("{} {} is not finite ({})", kind, index + 1, value));
  if (std::abs(value) > kLargest) {
    throw Error(fmt::format("{} {} is too large ({}; the limit is {})", kind, index + 1, value, kLargest));
  }
}

void check_poles(const Curve::Data& data) {
  for (std::size_t i = 0; i < data.poles.size(); ++i) {
    for (int axis = 0; axis < 3; ++axis) {
      check_number("pole", i, data.poles[i][axis]);
      if (axis >= data.dimension && data.poles[i][axis] != 0) {
        throw Error(fmt::format("pole {} has more than {} coordinates", i + 1, data.dimension));
      }
    }
  }
  for (std::size_t i = 0; i < data.weights.size(); ++i) {
    const double weight = data.weights[i];
    check_number("weight", i, weight);
    if (weight <= 0)
      throw Error(
          fmt::format("weight {} is {}, but weights must be positive; `reparam standardize` makes them so",
                      i + 1, weight));
    if (weight < kSmallest) {
      throw Error(fmt::format("weight {} is too small ({}; the limit is {})", i + 1, weight, kSmallest));
    }
  }
}

void check_knots(const Curve::Data& data) {
  const auto& knots = data.knots;
  const auto p = static_cast<std::size_t>(data.degree);
  for (std::size_t i = 0; i < knots.size(); ++i) {
    check_number("knot", i, knots[i]);
    if (i > 0 && knots[i] < knots[i - 1]) {
      throw Error(fmt::format("the knots decrease: knot {} is {}, after {}", i + 1, knots[i], knots[i - 1]));
    }
    if (i > 0 && knots[i] > knots[i - 1] && knots[i] - knots[i - 1] < kSmallest * kSmallest) {
      throw Error(fmt::format("knots {} and {} differ by less than {:g}", i, i + 1, kSmallest * kSmallest));
    }
  }
  const Interval domain = {knots[p], knots[data.poles.size()]};
  if (domain.width() == 0)
    throw Error(fmt::format("the domain is empty: it starts and ends at {}", knots[p]));
  for (std::size_t i = 0; i + p < knots.size(); ++i) {
    if (knots[i] == knots[i + p] && knots[i] > domain.lower && knots[i] < domain.upper) {
      throw Error(fmt::format(
          "the knot {} is repeated more often than the degree ({}), so the curve may break", knots[i], p));
    }
  }
}

detail::Jet jet(const Curve& curve, double t) {
  if (std::isnan(t)) throw Error("the parameter is not a number");
  const std::size_t k = detail::find_span(curve, t);
  const Interval range = {curve.knots()[k], curve.knots()[k + 1]};
  const detail::Vec origin = detail::to_vec(curve.poles()[k - curve.degree()]);
  const detail::Jet local = detail::jet(detail::bezier_form(curve.data(), curve.rational(), k, origin).view(),
                                        detail::Split::of(t, range.lower, range.upper));
  return {origin + local.point, (1 / range.width()) * local.velocity};
}

}  // namespace

Curve::Curve(Data data) : data_(std::move(data)) {
  check_counts(data_);
  check_knots(data_);
  check_poles(data_);
  rational_ = std::ranges::adjacent_find(data_.weights, std::not_equal_to()) != data_.weights.end();
  period_poles_ = detail::poles_per_period(*this);
}

Point Curve::point(double t) const { return detail::to_point(jet(*this, t).point); }

Point Curve::derivative(double t) const { return detail::to_point(jet(*this, t).velocity); }

}  // namespace reparam
