// Interpolation is least squares with as many poles as points. The normal equations square the condition, so
// the solution is refined against the points themselves, and a step that fails to shrink shows a singular
// system.
#include "points/point_solver.hpp"

#include <algorithm>

#include "algebra/normal_equations.hpp"

namespace reparam::detail {

std::optional<Curve> solve_poles(Curve::Data data, bool closed, std::span<const Point> points,
                                 std::span<const double> parameters) {
  // A sound system gains several digits with each. One that needs more is as good as singular.
  constexpr int kMaxSteps = 8;
  constexpr double kSettled = 1e-10;  // Of the points' size, as is the next.
  constexpr double kWild = 1e4;       // Poles this far out belong to no useful curve.
  const SampledBasis basis(data.degree, data.knots, parameters);
  NormalEquations equations;
  equations.reset(basis, basis.size() - (closed ? data.degree : 0));
  if (!closed) {
    equations.hold(0);
    equations.hold(basis.size() - 1);
  }
  if (!equations.factor()) return {};
  const Vec origin = to_vec(points.front());
  double size = 0;
  for (const Point& point : points) size = std::max(size, norm(to_vec(point) - origin));
  std::vector<Vec> poles(basis.size());
  if (!closed) poles.back() = to_vec(points.back()) - origin;
  std::vector<Vec> step;
  double change = kInfinity;
  for (int count = 0; change > kSettled * size; ++count) {
    step.assign(poles.size(), {});
    for (std::size_t i = 0; i < basis.samples(); ++i) {
      const Vec miss = to_vec(points[i]) - origin - combination(basis.at(i), &poles[basis.first[i]]);
      distribute(basis.at(i), miss, &step[basis.first[i]]);
    }
    equations.solve(step);
    change = 0;
    for (std::size_t i = 0; i < poles.size(); ++i) {
      poles[i] += step[i];
      change = std::max(change, norm(step[i]));
      if (count == kMaxSteps || !(norm(poles[i]) <= kWild * size)) return {};
    }
  }
  data.poles.reserve(poles.size());
  for (const Vec& pole : poles) data.poles.push_back(to_point(origin + pole));
  if (!closed) data.poles.back() = points.back();
  return Curve(std::move(data));
}

}  // namespace reparam::detail
