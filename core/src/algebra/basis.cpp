#include "algebra/basis.hpp"

#include <algorithm>
#include <numeric>

namespace reparam::detail {
namespace {

template <int P, int Derivatives>
void evaluate_once(int degree, const double* knots, double x, double* values) {
  SpanBasis<P>(knots, degree).template evaluate<Derivatives>(x, values);
}

}  // namespace

template <int Derivatives>
void evaluate_basis(int degree, const double* knots, double x, double* values) {
  // Unrolling takes code that grows as the square of the degree, and higher ones are rare here.
  static constexpr std::array kUnrolled = {
      evaluate_once<kAnyDegree, Derivatives>, evaluate_once<1, Derivatives>, evaluate_once<2, Derivatives>,
      evaluate_once<3, Derivatives>,          evaluate_once<4, Derivatives>, evaluate_once<5, Derivatives>,
      evaluate_once<6, Derivatives>,          evaluate_once<7, Derivatives>};
  kUnrolled[degree < std::ssize(kUnrolled) ? degree : kAnyDegree](degree, knots, x, values);
}

template void evaluate_basis<0>(int, const double*, double, double*);
template void evaluate_basis<1>(int, const double*, double, double*);

std::size_t first_pole(int degree, std::span<const double> knots, double x) {
  const double end = knots[knots.size() - 1 - degree];
  const auto next = x < end ? std::ranges::upper_bound(knots, std::max(x, knots[degree]))
                            : std::ranges::lower_bound(knots, end);
  return next - knots.begin() - 1 - degree;
}

SampledBasis::SampledBasis(int degree, std::vector<double> all_knots, std::span<const double> samples)
    : order(degree + 1), knots(std::move(all_knots)), first(samples.size()), values(samples.size() * order) {
  const Interval domain = {knots[degree], knots[size()]};
  for (std::size_t i = 0, span = 0; i < samples.size(); ++i) {
    const double t = std::clamp(samples[i], domain.lower, domain.upper);
    if (t < knots[span + degree] || t >= knots[span + order]) span = first_pole(degree, knots, t);
    first[i] = span;
    const std::span own(&values[i * order], order);
    evaluate_basis(degree, &knots[span + 1], t, own.data());
    if (t > domain.lower && t < domain.upper) continue;
    // So that a clamped spline ends on its last pole exactly, and not only to roundoff.
    const double sum = std::accumulate(own.begin(), own.end(), 0.0);
    for (double& value : own) value /= sum;
  }
}

}  // namespace reparam::detail
