#include "points/spacing.hpp"

#include <Eigen/Eigenvalues>
#include <numeric>

namespace reparam::detail {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;

struct Cloud {
  explicit Cloud(std::span<const Point> points) {
    const Vector3d first(points.front().data());
    for (const Point& point : points) mean += Vector3d(point.data()) - first;
    mean = first + mean / static_cast<double>(points.size());
    for (const Point& point : points)
      scatter += (Vector3d(point.data()) - mean) * (Vector3d(point.data()) - mean).transpose();
  }

  Vector3d mean = Vector3d::Zero();
  Matrix3d scatter = Matrix3d::Zero();
};

/// W with |W d| the Mahalanobis length of d. Directions in which the points do not spread count for nothing.
Matrix3d whitening(const Matrix3d& covariance) {
  // Of the largest variance: a spread of a millionth, as rounding gives to plane points.
  constexpr double kFlat = 1e-12;
  const Eigen::SelfAdjointEigenSolver<Matrix3d> solver(covariance);
  Vector3d scales = solver.eigenvalues();
  for (double& value : scales)
    value = value > kFlat * solver.eigenvalues().maxCoeff() ? 1 / std::sqrt(value) : 0;
  return scales.asDiagonal() * solver.eigenvectors().transpose();
}

std::vector<double> steps_of(std::span<const Point> points, Spacing spacing, std::size_t count) {
  std::vector<double> steps(count, 1);
  if (spacing == Spacing::kCorrelation) {
    // One point has no spread, so its pooled covariance with the cloud is n / (n + 1) of the cloud's.
    const Cloud cloud(points);
    const Matrix3d w = whitening(cloud.scatter / static_cast<double>(points.size() + 1));
    for (std::size_t i = 0; i < count; ++i) steps[i] = (w * (Vector3d(points[i].data()) - cloud.mean)).norm();
  } else if (spacing != Spacing::kUniform) {
    for (std::size_t i = 0; i < count; ++i) {
      const double chord =
          (Vector3d(points[(i + 1) % points.size()].data()) - Vector3d(points[i].data())).norm();
      steps[i] = spacing == Spacing::kChord ? chord : std::sqrt(chord);
    }
  }
  return steps;
}

}  // namespace

double group_distance(std::span<const Point> a, std::span<const Point> b) {
  const Cloud first(a);
  const Cloud second(b);
  return (whitening((first.scatter + second.scatter) / static_cast<double>(a.size() + b.size())) *
          (first.mean - second.mean))
      .norm();
}

std::vector<double> parameters_for(std::span<const Point> points, Spacing spacing, bool closed) {
  std::vector<double> steps = steps_of(points, spacing, points.size() - (closed ? 0 : 1));
  const double total = std::accumulate(steps.begin(), steps.end(), 0.0);
  // A point at the centroid has no correlation step, and any other step may be lost in roundoff.
  const double least =
      total > 0
          ? total * (spacing == Spacing::kCorrelation ? 0.01 / static_cast<double>(steps.size()) : 1e-14)
          : 1;
  std::vector<double> parameters = {0};
  parameters.reserve(steps.size() + 1);
  for (const double step : steps) parameters.push_back(parameters.back() + std::max(step, least));
  const double end = parameters.back();
  for (double& parameter : parameters) parameter /= end;
  return parameters;
}

std::vector<double> knots_for(const std::vector<double>& parameters, std::size_t poles, int degree,
                              KnotRule rule, bool closed) {
  const auto last = static_cast<double>(parameters.size() - 1);
  // The parameter at an index that need not be whole, nor within one period.
  const auto at = [&](double index) {
    const double turns = std::floor(index / last);
    const double within = std::clamp(index - turns * last, 0.0, last);
    const std::size_t i = std::min(static_cast<std::size_t>(within), parameters.size() - 2);
    return turns + std::lerp(parameters[i], parameters[i + 1], within - static_cast<double>(i));
  };
  const auto n = static_cast<double>(poles);
  const double spans = closed ? n : n - degree;
  const auto knot = [&](double j) {
    if (rule == KnotRule::kEqual) return (j - (closed && degree % 2 == 0 ? 0.5 : 0)) / spans;
    if (rule == KnotRule::kPiegl) return at(closed ? j * last / spans : j * (last + 1) / spans - 1);
    const int behind = degree / 2;
    double sum = 0;
    for (int k = 0; k < degree; ++k)
      sum += at(closed ? (j + k - behind) * last / n : (j + k) * last / (n - 1));
    return sum / degree;
  };
  std::vector<double> knots(degree, 0.0);
  for (std::size_t j = 0; static_cast<double>(j) < spans; ++j)
    knots.push_back(j == 0 && !closed ? 0 : knot(static_cast<double>(j)));
  // A closed curve of odd degree starts at the first point, unless very uneven steps put a neighbouring knot
  // on the wrong side of that.
  if (closed && rule == KnotRule::kAveraged && degree % 2 == 1 && knots.back() < 1 && knots[degree + 1] > 0)
    knots[degree] = 0;
  for (int k = 0; k <= degree; ++k) knots.push_back(closed ? knots[degree + k] + 1 : 1);
  for (int k = degree - 1; closed && k >= 0; --k) knots[k] = knots[k + poles] - 1;
  return knots;
}

}  // namespace reparam::detail
