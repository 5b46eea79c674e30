#include "map_fit/energy.hpp"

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

}  // namespace reparam::detail
