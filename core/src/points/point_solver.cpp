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
  if (!equations.factor(basis, basis.size() - (closed ? data.degree : 0), !closed)) return {};
  const Vec origin = to_vec(points.front());
  std::vector<Vec> offsets(parameters.size());
  for (std::size_t i = 0; i < offsets.size(); ++i) offsets[i] = to_vec(points[i]) - origin;
  const double size = norm(std::ranges::max(offsets, {}, [](const Vec& v) { return dot(v, v); }));
  std::vector<Vec> poles(basis.size());
  if (!closed) poles.back() = offsets.back();
  const auto tame = [&](const Vec& pole) { return norm(pole) <= kWild * size; };
  double change = kInfinity;
  for (int count = 0; change > kSettled * size; ++count) {
    change = equations.fit(basis, offsets, poles);
    if (count == kMaxSteps || !std::ranges::all_of(poles, tame)) return {};
  }
  data.poles.reserve(poles.size());
  for (const Vec& pole : poles) data.poles.push_back(to_point(origin + pole));
  if (!closed) data.poles.back() = points.back();
  return Curve(std::move(data));
}

}  // namespace reparam::detail
