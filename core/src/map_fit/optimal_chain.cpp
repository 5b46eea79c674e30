#include "map_fit/optimal_chain.hpp"

#include <boost/math/quadrature/gauss.hpp>
#include <complex>

namespace reparam::detail {

Energy energy_of(const TargetParametrization& parametrization, std::span<const double> grid, Interval t) {
  // A and C are integrated at once, as the two parts of a complex number.
  const auto both = [&](double at) {
    const Split v = Split::of(at, t.lower, t.upper);
    return std::pow(parametrization.slope(at, false), 2) * std::complex(v.v * v.v, v.u * v.u);
  };
  std::complex<double> sum = 0;
  double from = t.lower;
  for (auto next = std::ranges::upper_bound(grid, from); from < t.upper; ++next) {
    const double to = next == grid.end() ? t.upper : std::min(*next, t.upper);
    sum += boost::math::quadrature::gauss<double, 7>::integrate(both, from, to);
    from = to;
  }
  return {sum.real(), sum.imag()};
}

// Along a chain, rho is k x and k / x in turn, so J = P / x + Q x + R, which is least at x = sqrt(P / Q).
std::vector<double> optimal_chain(std::span<const ChainCell> cells) {
  std::vector<double> rho(cells.size(), 1);
  for (std::size_t first = 0, end = 0; first < cells.size(); first = end) {
    double p = 0;
    double q = 0;
    for (; end < cells.size() && (end == first || cells[end].jump > 0); ++end) {
      const ChainCell& cell = cells[end];
      if (end > first) rho[end] = cell.jump * cell.slope / (cells[end - 1].slope * rho[end - 1]);
      const bool even = (end - first) % 2 == 0;
      (even ? p : q) += cell.slope * cell.energy.a / rho[end];
      (even ? q : p) += cell.slope * cell.energy.c * rho[end];
    }
    const double x = Energy{p, q}.best();
    for (std::size_t j = first; j < end; ++j) rho[j] *= (j - first) % 2 == 0 ? x : 1 / x;
  }
  return rho;
}

}  // namespace reparam::detail
