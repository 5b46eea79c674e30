#include "surface/sampled_net.hpp"

#include <algorithm>

#include "algebra/band_matrix.hpp"
#include "rows/rows.hpp"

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
  Vec sum{};
  const Vec* pole = &poles[basis.first[sample]];
  for (const double value : basis.at(sample)) sum += value * *pole++;
  return cartesian(sum);
}

/// The unknown that stands for pole i. Those of a period are taken from its two ends in turn, which folds its
/// cyclic equations into a band of twice the width.
std::size_t unknown_of(std::size_t i, std::size_t period) {
  if (period == 0) return i;
  i %= period;
  return 2 * i < period ? 2 * i : 2 * (period - i) - 1;
}

BandMatrix normal_matrix(const SampledBasis& basis, std::size_t period) {
  BandMatrix matrix;
  matrix.reset(period > 0 ? period : basis.size(), period > 0 ? 2 * basis.order : basis.order);
  for (std::size_t sample = 0; sample < basis.first.size(); ++sample) {
    const std::span<const double> values = basis.at(sample);
    const std::size_t first = basis.first[sample];
    for (std::size_t i = 0; i < values.size(); ++i) {
      for (std::size_t k = i; k < values.size(); ++k)
        matrix(unknown_of(first + i, period), unknown_of(first + k, period)) += values[i] * values[k];
    }
  }
  return matrix;
}

/// Makes unknown i of every row take the given value. The right-hand sides lie row after row.
void fix(std::size_t i, const std::vector<Vec>& values, BandMatrix& matrix, std::vector<Vec>& sides) {
  const std::size_t n = matrix.size();
  for (std::size_t j = 0; j < values.size(); ++j) {
    for (std::size_t k = i - std::min(i, matrix.width() - 1); k < std::min(n, i + matrix.width()); ++k)
      sides[j * n + k] -= matrix(i, k) * values[j];
    sides[j * n + i] = values[j];
  }
  matrix.isolate(i);
}

}  // namespace

SampledBasis::SampledBasis(int degree, std::vector<double> all_knots, std::span<const double> samples)
    : order(degree + 1), knots(std::move(all_knots)) {
  std::size_t k = degree;
  std::vector<double> arguments(degree);
  for (const double t : samples) {
    while (knots[k + 1] <= t && knots[k + 1] < knots[size()]) ++k;
    std::ranges::fill(arguments, t);
    const Shares shares = blossom_shares(knots, k, arguments);
    first.push_back(k - degree);
    for (int i = 0; i <= degree; ++i) values.push_back(static_cast<double>(shares[i]));
  }
}

std::optional<ControlNet> fitted(const ControlNet& net, int direction, const SampledBasis& from,
                                 const SampledBasis& to, std::size_t period) {
  BandMatrix matrix = normal_matrix(to, period);
  const std::size_t n = matrix.size();
  const std::size_t rows = net.sizes[1 - direction];
  std::vector<Vec> sides(n * rows);
  std::vector<Vec> points;
  for (std::size_t sample = 0; sample < to.first.size(); ++sample) {
    evaluate_rows(net, direction, from, sample, points);
    for (std::size_t i = 0; i < to.order; ++i) {
      const std::size_t unknown = unknown_of(to.first[sample] + i, period);
      for (std::size_t j = 0; j < rows; ++j) sides[j * n + unknown] += to.at(sample)[i] * points[j];
    }
  }
  if (period == 0) {
    fix(n - 1, points, matrix, sides);
    evaluate_rows(net, direction, from, 0, points);
    fix(0, points, matrix, sides);
  }
  if (!matrix.factor()) return {};
  ControlNet result = {direction == 0 ? std::array{to.size(), rows} : std::array{rows, to.size()}};
  for (std::size_t j = 0; j < rows; ++j) {
    matrix.solve(std::span(sides).subspan(j * n, n));
    for (std::size_t i = 0; i < to.size(); ++i)
      result.poles[result.index(direction, i, j)] = sides[j * n + unknown_of(i, period)];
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
  for (std::size_t sample = 0; sample < a.bases[direction]->first.size(); ++sample) {
    evaluate_rows(a.net, direction, *a.bases[direction], sample, curve_a);
    evaluate_rows(b.net, direction, *b.bases[direction], sample, curve_b);
    for (std::size_t other = 0; other < across_a.first.size(); ++other) {
      const Vec gap = point_of(curve_a, across_a, other) - point_of(curve_b, across_b, other);
      if (dot(gap, gap) <= limit * limit) continue;
      found.push_back(sample);
      break;
    }
  }
  return found;
}

}  // namespace reparam::detail
