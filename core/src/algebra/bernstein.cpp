#include "algebra/bernstein.hpp"

namespace reparam::detail {
namespace {

constexpr BinomialTable pascals_triangle() {
  BinomialTable table{};
  int next = 0;
  for (int n = 0; n < kMaxOrder; ++n) {
    long double value = 1;
    for (int k = 0; k <= n; ++k) {
      table[next++] = static_cast<double>(value);
      value = value * (n - k) / (k + 1);
    }
  }
  return table;
}

}  // namespace

constinit const BinomialTable kBinomials = pascals_triangle();

Polynomial squared_norm(const Bernstein<Vec>& b) {
  const int n = b.degree();
  const Bernstein<Vec> terms = scaled(b);
  Polynomial sum = Polynomial::constant(2 * n, 0);
  for (int i = 0; i <= n; ++i) {
    sum[2 * i] += dot(terms[i], terms[i]);
    for (int j = i + 1; j <= n; ++j) sum[i + j] += 2 * dot(terms[i], terms[j]);
  }
  return unscaled(sum);
}

Interval hull(const Polynomial& b) {
  Interval range = {b.front(), b.front()};
  double sum = 0;
  for (const double value : b) {
    range = {std::min(range.lower, value), std::max(range.upper, value)};
    sum += value;
  }
  return std::isfinite(sum) ? range : Interval{-kInfinity, kInfinity};
}

}  // namespace reparam::detail
