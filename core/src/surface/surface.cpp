// Validation and evaluation of the value type.
#include "reparam/surface.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "algebra/basis.hpp"
#include "say.hpp"
#include "surface/net.hpp"

namespace reparam {
namespace {

using detail::poles_along;
using detail::Vec;

void check_counts(const Surface::Data& data) {
  for (const int direction : {0, 1}) {
    const int degree = data.degrees[direction];
    if (degree < 1 || degree > Curve::kMaxDegree) {
      throw Error(fmt::format("the degree in {} is {}; 1 to {} are supported", "uv"[direction], degree,
                              Curve::kMaxDegree));
    }
    if (std::ssize(data.knots[direction]) < 2 * degree + 2) {
      throw Error(fmt::format("degree {} in {} needs at least {} knots, but there are {}", degree,
                              "uv"[direction], 2 * degree + 2, data.knots[direction].size()));
    }
  }
  const std::size_t n = data.poles.size();
  if (n > Surface::kMaxPoles)
    throw Error(fmt::format("{} poles are past the limit of {} for a surface", n, Surface::kMaxPoles));
  if (n != poles_along(data, 0) * poles_along(data, 1)) {
    throw Error(fmt::format("the knots need {} by {} poles, but there are {}", poles_along(data, 0),
                            poles_along(data, 1), n));
  }
  if (!data.weights.empty() && data.weights.size() != n)
    throw Error(fmt::format("there are {} weights for {} poles", data.weights.size(), n));
}

Curve checked_row(const Surface::Data& data, int direction, std::size_t j) {
  try {
    return Curve(detail::row_of(data, direction, j));
  } catch (const Error& error) {
    throw Error(say("in-surface-row", j + 1, direction == 0 ? "u" : "v", error));
  }
}

int checked(int direction) {
  if (direction != 0 && direction != 1)
    throw Error(fmt::format("the direction is {}, but must be 0 for u or 1 for v", direction));
  return direction;
}

}  // namespace

Surface::Surface(Data data) : data_(std::move(data)) {
  check_counts(data_);
  for (const int direction : {0, 1}) {
    std::size_t distinct = 0;
    for (std::size_t j = 0; j < poles_along(data_, 1 - direction); ++j) {
      const Curve row = checked_row(data_, direction, j);
      periodic_[direction] = periodic_[direction] && row.periodic();
      distinct = std::max(distinct, row.distinct_poles());
    }
    distinct_poles_ *= distinct;
  }
  rational_ = std::ranges::adjacent_find(data_.weights, std::not_equal_to()) != data_.weights.end();
}

Interval Surface::domain(int direction) const {
  const std::vector<double>& knots = data_.knots[checked(direction)];
  return {knots[data_.degrees[direction]], knots[poles_along(data_, direction)]};
}

bool Surface::periodic(int direction) const { return periodic_[checked(direction)]; }

Point Surface::point(double u, double v) const {
  if (std::isnan(u) || std::isnan(v)) throw Error("the parameter is not a number");
  const std::array at = {u, v};
  std::array<std::size_t, 2> first;
  std::array<detail::SpanFactors, 2> basis;
  for (const int d : {0, 1}) {
    first[d] = detail::first_pole(data_.degrees[d], data_.knots[d], at[d]);
    detail::evaluate_basis(data_.degrees[d], &data_.knots[d][first[d] + 1], at[d], basis[d].data());
  }
  const Vec origin = detail::to_vec(data_.poles[detail::pole_index(data_, 0, first[0], first[1])]);
  Vec sum{};
  for (int i = 0; i <= data_.degrees[0]; ++i) {
    for (int j = 0; j <= data_.degrees[1]; ++j) {
      const std::size_t index = detail::pole_index(data_, 0, first[0] + i, first[1] + j);
      const double weight = basis[0][i] * basis[1][j] * (rational_ ? data_.weights[index] : 1);
      sum += detail::homogeneous(detail::to_vec(data_.poles[index]) - origin, weight);
    }
  }
  return detail::to_point(origin + detail::cartesian(sum));
}

}  // namespace reparam
