#include "fit/end_conditions.hpp"

#include "algebra/bernstein.hpp"

namespace reparam::detail {
namespace {

std::size_t poles_held(const EndCondition& end) {
  if (end.curvature) return 3;
  return 1 + (end.derivatives.empty() && dot(end.tangent, end.tangent) > 0 ? 1 : end.derivatives.size());
}

/// If the second pole from an end lies at a distance d along the tangent, the third lies off the tangent by
/// the curvature times d^2 times this. `knot` points at that end.
double bend_factor(int degree, const double* knot, std::ptrdiff_t inward) {
  return degree * (knot[inward * (degree + 2)] - knot[0]) /
         ((degree - 1) * (knot[inward * (degree + 1)] - knot[0]));
}

/// `pole` and `knot` point at the end, and `inward` is 1 or -1. Pole j is the blossom of the Taylor
/// polynomial at the first j inner knots: the sum over k of derivative k times e_k / (k! C(p, k)), where e_k
/// is the elementary symmetric function of the knots' distances from the end.
void place_end(const EndCondition& end, const Vec& point, int degree, Vec* pole, const double* knot,
               std::ptrdiff_t inward) {
  pole[0] = point;
  if (end.derivatives.empty() && poles_held(end) >= 2) {
    pole[inward] = point + dot(pole[inward] - point, end.tangent) * end.tangent;
  }
  if (end.curvature) {
    const Vec leg = pole[inward] - point;
    pole[2 * inward] = point + dot(pole[2 * inward] - point, end.tangent) * end.tangent +
                       (dot(leg, leg) * bend_factor(degree, knot, inward)) * *end.curvature;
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

/// Leaves the second and third pole from an end two moves: the third goes along the tangent `t`; or the
/// second does, while the third goes by `with` to keep the curvature. These become the first two unknowns of
/// the third pole, whose rows reach all that the second's do.
void confine_pair(std::ptrdiff_t second, std::ptrdiff_t inward, const Vec& t, const Vec& with,
                  BandMatrix& matrix, std::span<double> right) {
  const std::ptrdiff_t third = second + inward;
  const auto degree = static_cast<std::ptrdiff_t>(matrix.width() / 3) - 1;
  const auto column = [&](std::ptrdiff_t pole, std::ptrdiff_t k) {
    return std::abs(pole - k / 3) > degree
               ? Vec{}
               : Vec{matrix(3 * pole, k), matrix(3 * pole + 1, k), matrix(3 * pole + 2, k), 0};
  };
  const auto form = [&](std::ptrdiff_t a, const Vec& u, std::ptrdiff_t b, const Vec& v) {
    return dot(u, v.x * column(a, 3 * b) + v.y * column(a, 3 * b + 1) + v.z * column(a, 3 * b + 2));
  };
  const auto pull = [&](std::ptrdiff_t pole) {
    return Vec{right[3 * pole], right[3 * pole + 1], right[3 * pole + 2], 0};
  };
  const double own = form(third, t, third, t);
  const double mixed = form(third, t, second, t) + form(third, t, third, with);
  const double joint =
      form(second, t, second, t) + 2 * form(second, t, third, with) + form(third, with, third, with);
  const std::array pulls = {dot(t, pull(third)), dot(t, pull(second)) + dot(with, pull(third))};
  for (std::ptrdiff_t j = 1; j <= degree; ++j) {
    const std::ptrdiff_t first = 3 * (third + inward * j);
    for (std::ptrdiff_t k = first; k < first + 3 && k >= 0 && k < std::ssize(right); ++k) {
      const Vec own_column = column(third, k);
      matrix(3 * third + 1, k) = dot(t, column(second, k)) + dot(with, own_column);
      matrix(3 * third, k) = dot(t, own_column);
    }
  }
  for (const std::ptrdiff_t k : {3 * second, 3 * second + 1, 3 * second + 2, 3 * third + 2}) {
    matrix.isolate(k);
    right[k] = 0;
  }
  matrix(3 * third, 3 * third) = own;
  matrix(3 * third, 3 * third + 1) = mixed;
  matrix(3 * third + 1, 3 * third + 1) = joint;
  std::ranges::copy(pulls, &right[3 * third]);
}

void hold_end(const EndCondition& end, const Spline& spline, std::ptrdiff_t inward, BandMatrix& matrix,
              std::span<double> right) {
  const std::ptrdiff_t pole = inward > 0 ? 0 : std::ssize(spline.poles) - 1;
  for (std::ptrdiff_t j = 0; j <= std::ssize(end.derivatives); ++j) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      matrix.isolate(3 * (pole + inward * j) + axis);
      right[3 * (pole + inward * j) + axis] = 0;
    }
  }
  if (end.derivatives.empty() && poles_held(end) == 2) confine(pole + inward, end.tangent, matrix, right);
  if (!end.curvature) return;
  const double leg = dot(spline.poles[pole + inward] - spline.poles[pole], end.tangent);
  const double* knot = inward > 0 ? &spline.knots.front() : &spline.knots.back();
  const Vec with = (2 * leg * bend_factor(spline.degree, knot, inward)) * *end.curvature;
  confine_pair(pole + inward, inward, end.tangent, with, matrix, right);
}

void expand_end(const EndCondition& end, double* second, double* third) {
  if (!end.curvature) return;
  std::ranges::copy(to_point(third[1] * end.tangent), second);
  std::ranges::copy(to_point(third[0] * end.tangent), third);
}

}  // namespace

std::size_t fewest_poles(const FitConstraints& constraints) {
  return poles_held(constraints.start) + poles_held(constraints.end);
}

void place_ends(const Vec& start, const Vec& end, const FitConstraints& constraints, Spline& spline) {
  place_end(constraints.start, start, spline.degree, &spline.poles.front(), &spline.knots.front(), 1);
  place_end(constraints.end, end, spline.degree, &spline.poles.back(), &spline.knots.back(), -1);
}

void hold_ends(const FitConstraints& constraints, const Spline& spline, BandMatrix& matrix,
               std::span<double> right) {
  hold_end(constraints.start, spline, 1, matrix, right);
  hold_end(constraints.end, spline, -1, matrix, right);
}

void expand_step(const FitConstraints& constraints, std::span<double> step) {
  expand_end(constraints.start, &step[3], &step[6]);
  expand_end(constraints.end, &step[step.size() - 6], &step[step.size() - 9]);
}

}  // namespace reparam::detail
