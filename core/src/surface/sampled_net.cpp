#include "surface/sampled_net.hpp"

#include <tuple>

#include "algebra/normal_equations.hpp"

namespace reparam::detail {
namespace {

/// The point of each row at a sample.
void evaluate_rows(const ControlNet& net, int direction, const SampledBasis& basis, std::size_t sample,
                   std::vector<Vec>& points) {
  points.assign(net.sizes[1 - direction], {});
  const std::span<const double> values = basis.at(sample);
  for (std::size_t i = 0; i < values.size(); ++i) {
    for (std::size_t j = 0; j < points.size(); ++j)
      points[j] += values[i] * net.poles[net.index(direction, basis.first[sample] + i, j)];
  }
}

}  // namespace

std::optional<ControlNet> fitted(const ControlNet& net, int direction, const SampledBasis& from,
                                 const SampledBasis& to, std::size_t period) {
  NormalEquations equations;
  if (!equations.factor(to, period > 0 ? period : to.size(), period == 0)) return {};
  const std::size_t rows = net.sizes[1 - direction];
  ControlNet result = {direction == 0 ? std::array{to.size(), rows} : std::array{rows, to.size()}};
  std::vector<Vec> points(from.samples());
  for (std::size_t j = 0; j < rows; ++j) {
    std::vector<Vec> poles(from.size());
    for (std::size_t i = 0; i < from.size(); ++i) poles[i] = net.poles[net.index(direction, i, j)];
    for (std::size_t i = 0; i < points.size(); ++i) points[i] = from.value(i, poles);
    poles.assign(to.size(), {});
    if (period == 0) std::tie(poles.front(), poles.back()) = std::pair(points.front(), points.back());
    equations.fit(to, points, poles);
    for (std::size_t i = 0; i < to.size(); ++i) result.poles[result.index(direction, i, j)] = poles[i];
  }
  return result;
}

std::vector<std::size_t> misses(const SampledSurface& a, const SampledSurface& b, int direction,
                                double limit) {
  const SampledBasis& across_a = *a.bases[1 - direction];
  const SampledBasis& across_b = *b.bases[1 - direction];
  std::vector<std::size_t> found;
  std::vector<Vec> curve_a;
  std::vector<Vec> curve_b;
  for (std::size_t sample = 0; sample < a.bases[direction]->samples(); ++sample) {
    evaluate_rows(a.net, direction, *a.bases[direction], sample, curve_a);
    evaluate_rows(b.net, direction, *b.bases[direction], sample, curve_b);
    for (std::size_t other = 0; other < across_a.samples(); ++other) {
      const Vec gap = cartesian(across_a.value(other, curve_a)) - cartesian(across_b.value(other, curve_b));
      if (dot(gap, gap) <= limit * limit) continue;
      found.push_back(sample);
      break;
    }
  }
  return found;
}

}  // namespace reparam::detail
