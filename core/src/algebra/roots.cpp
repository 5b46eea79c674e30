#include "algebra/roots.hpp"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <cstdint>
#include <limits>

namespace reparam::detail {
namespace {

constexpr int kDigits = std::numeric_limits<double>::digits;
constexpr std::uintmax_t kMaxSteps = 200;  // Both searches fall back on bisection, which needs fewer.

}  // namespace

double rising_root(const std::function<double(double)>& f, Interval bracket, double slack) {
  const auto coarse = [&](double t) {
    const double value = f(t);
    return std::abs(value) <= slack ? 0.0 : value;
  };
  const double at_lower = coarse(bracket.lower);
  if (!(at_lower < 0) || !(bracket.lower < bracket.upper)) return bracket.lower;
  const double at_upper = coarse(bracket.upper);
  if (!(at_upper > 0)) return bracket.upper;
  std::uintmax_t steps = kMaxSteps;
  const auto [lower, upper] =
      boost::math::tools::toms748_solve(coarse, bracket.lower, bracket.upper, at_lower, at_upper,
                                        boost::math::tools::eps_tolerance<double>(kDigits), steps);
  return (lower + upper) / 2;
}

double minimum(const std::function<double(double)>& f, Interval bracket, int bits) {
  // Brent's method resolves half the digits of its argument, so the argument is local to the bracket.
  const auto place = [&](double u) { return std::lerp(bracket.lower, bracket.upper, u); };
  std::uintmax_t steps = kMaxSteps;
  const auto local = [&](double u) { return f(place(u)); };
  return place(boost::math::tools::brent_find_minima(local, 0.0, 1.0, bits, steps).first);
}

}  // namespace reparam::detail
