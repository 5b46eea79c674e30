#include "fit/end_conditions.hpp"

#include "algebra/bernstein.hpp"

namespace reparam::detail {
namespace {

std::size_t poles_held(const EndCondition& end) {
  return 1 + (end.derivatives.empty() && dot(end.tangent, end.tangent) > 0 ? 1 : end.derivatives.size());
}

/// `pole` and `knot` point at the end, and `inward` is 1 or -1. Pole j is the blossom of the Taylor
/// polynomial at the first j inner knots: the sum over k of derivative k times e_k / (k! C(p, k)), where e_k
/// is the elementary symmetric function of the knots' distances from the end.
void place_end(const EndCondition& end, const Vec& point, int degree, Vec* pole, const double* knot,
               std::ptrdiff_t inward) {
  pole[0] = point;
  if (end.derivatives.empty() && poles_held(end) == 2) {
    pole[inward] = point + dot(pole[inward] - point, end.tangent) * end.tangent;
  }
  std::array<double, kMaxFitDegree + 1> symmetric = {1};
  for (int j = 1; j <= static_cast<int>(end.derivatives.size()); ++j) {
    const double distance = knot[inward * (degree + j)] - knot[0];
    for (int k = j; k > 0; --k) symmetric[k] += distance * symmetric[k - 1];
    Vec offset{};
    double falling = 1;
    for (int k = 1; k <= j; ++k) {
      falling *= degree + 1 - k;
      offset += (symmetric[k] / falling) * end.derivatives[k - 1];
    }
    pole[inward * j] = point + offset;
  }
}

/// Lets a pole move along the unit vector `t` only: with Q = t t^T, the matrix A becomes Q A Q + c (I - Q).
void confine(std::size_t pole, const Vec& t, BandMatrix& matrix, std::span<double> right) {
  const std::size_t first = 3 * pole;
  const Point axis = to_point(t);
  const auto project = [&](double& x, double& y, double& z) {
    const double along = x * t.x + y * t.y + z * t.z;
    x = along * t.x;
    y = along * t.y;
    z = along * t.z;
  };
  const std::size_t reach = matrix.width() - 3;
  const std::size_t last = std::min(matrix.size(), first + 3 + reach);
  for (std::size_t k = first > reach ? first - reach : 0; k < last; ++k) {
    if (k / 3 != pole) project(matrix(first, k), matrix(first + 1, k), matrix(first + 2, k));
  }
  project(right[first], right[first + 1], right[first + 2]);
  double stiffness = 0;
  for (std::size_t a = 0; a < 3; ++a) {
    for (std::size_t b = 0; b < 3; ++b) stiffness += axis[a] * matrix(first + a, first + b) * axis[b];
  }
  for (std::size_t a = 0; a < 3; ++a) {
    for (std::size_t b = a; b < 3; ++b) matrix(first + a, first + b) = a == b ? stiffness : 0;
  }
}

void hold_end(const EndCondition& end, std::ptrdiff_t pole, std::ptrdiff_t inward, BandMatrix& matrix,
              std::span<double> right) {
  for (std::ptrdiff_t j = 0; j <= std::ssize(end.derivatives); ++j) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      matrix.isolate(3 * (pole + inward * j) + axis);
      right[3 * (pole + inward * j) + axis] = 0;
    }
  }
  if (end.derivatives.empty() && poles_held(end) == 2) confine(pole + inward, end.tangent, matrix, right);
}

}  // namespace

std::size_t fewest_poles(const FitConstraints& constraints) {
  return poles_held(constraints.start) + poles_held(constraints.end);
}

void place_ends(const Vec& start, const Vec& end, const FitConstraints& constraints, Spline& spline) {
  place_end(constraints.start, start, spline.degree, &spline.poles.front(), &spline.knots.front(), 1);
  place_end(constraints.end, end, spline.degree, &spline.poles.back(), &spline.knots.back(), -1);
}

void hold_ends(const FitConstraints& constraints, BandMatrix& matrix, std::span<double> right) {
  hold_end(constraints.start, 0, 1, matrix, right);
  hold_end(constraints.end, std::ssize(right) / 3 - 1, -1, matrix, right);
}

}  // namespace reparam::detail
