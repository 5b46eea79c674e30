#include "algebra/bernstein.hpp"

#include "algebra/extended.hpp"

namespace reparam::detail {
namespace {

// Either way each entry is off by less than one unit in the last place.
#ifdef REPARAM_WIDE_LONG_DOUBLE
constexpr BinomialTable pascals_triangle() {
  BinomialTable table{};
  int next = 0;
  for (int n = 0; n < kMaxOrder; ++n) {
    Extended value = 1;
    for (int k = 0; k <= n; ++k) {
      table[next++] = static_cast<double>(value);
      value = value * (n - k) / (k + 1);
    }
  }
  return table;
}
#else
// Boost's arithmetic does not run at compile time. So each sum is kept as two doubles, of which the second
// holds what the first has rounded off (Dekker 1971).
constexpr BinomialTable pascals_triangle() {
  BinomialTable table{};
  double high[kMaxOrder] = {1};
  double low[kMaxOrder] = {};
  int next = 0;
  for (int n = 0; n < kMaxOrder; ++n) {
    for (int k = n; k > 0; --k) {
      const double sum = high[k] + high[k - 1];
      const bool rising = high[k] > high[k - 1];
      low[k] += low[k - 1] + (rising ? high[k] - sum + high[k - 1] : high[k - 1] - sum + high[k]);
      high[k] = sum;
    }
    for (int k = 0; k <= n; ++k) table[next++] = high[k] + low[k];
  }
  return table;
}
#endif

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
