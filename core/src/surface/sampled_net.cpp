#include "surface/sampled_net.hpp"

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

Vec point_of(const std::vector<Vec>& poles, const SampledBasis& basis, std::size_t sample) {
  return cartesian(combination(basis.at(sample), &poles[basis.first[sample]]));
}

}  // namespace

// The fit is for what the two end poles of each row leave, as those are known.
std::optional<ControlNet> fitted(const ControlNet& net, int direction, const SampledBasis& from,
                                 const SampledBasis& to, std::size_t period) {
  const std::size_t n = to.size();
  const std::size_t rows = net.sizes[1 - direction];
  NormalEquations equations;
  equations.reset(to, period > 0 ? period : n);
  std::vector<Vec> ends(rows * n);  // Row after row, as are the right-hand sides.
  std::vector<Vec> points;
  for (const bool last : {false, true}) {
    if (period > 0) break;
    equations.hold(last ? n - 1 : 0);
    evaluate_rows(net, direction, from, last ? to.samples() - 1 : 0, points);
    for (std::size_t j = 0; j < rows; ++j) ends[j * n + (last ? n - 1 : 0)] = points[j];
  }
  if (!equations.factor()) return {};
  std::vector<Vec> sides(rows * n);
  vectorized([&] {
    for (std::size_t sample = 0; sample < to.samples(); ++sample) {
      const std::size_t first = to.first[sample];
      evaluate_rows(net, direction, from, sample, points);
      for (std::size_t j = 0; j < rows; ++j) {
        if (first == 0 || first + to.order == n)
          points[j] -= combination(to.at(sample), &ends[j * n + first]);
        distribute(to.at(sample), points[j], &sides[j * n + first]);
      }
    }
  });
  ControlNet result = {direction == 0 ? std::array{n, rows} : std::array{rows, n}};
  for (std::size_t j = 0; j < rows; ++j) {
    equations.solve(std::span(sides).subspan(j * n, n));
    for (std::size_t i = 0; i < n; ++i)
      result.poles[result.index(direction, i, j)] = ends[j * n + i] + sides[j * n + i];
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
      const Vec gap = point_of(curve_a, across_a, other) - point_of(curve_b, across_b, other);
      if (dot(gap, gap) <= limit * limit) continue;
      found.push_back(sample);
      break;
    }
  }
  return found;
}

}  // namespace reparam::detail
