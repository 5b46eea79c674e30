// Every new pole is a sum of values of the old rows' blossom, by the Oslo algorithm (Cohen, Lyche and
// Riesenfeld 1980). Its factors are not negative, so nothing cancels, and they serve all rows at once.
#include "rows/rows.hpp"

#include <algorithm>
#include <array>

namespace reparam::detail {
namespace {

/// The span from knot k to knot k + 1 that holds t, which is before the end of the domain.
std::size_t span_at(const Rows& rows, double t) {
  return std::ranges::upper_bound(rows.knots, t) - rows.knots.begin() - 1;
}

using Shares = std::array<Extended, Curve::kMaxDegree + 1>;

/// The shares of the poles k - p to k in the blossom of span k, at p arguments.
Shares blossom_shares(std::span<const double> knots, std::size_t k, std::span<const double> arguments) {
  const auto p = arguments.size();
  Shares shares;  // Of the poles k - level to k.
  shares[0] = 1;
  for (std::size_t level = 1; level <= p; ++level) {
    const Extended t = arguments[level - 1];
    shares[level] = 0;
    for (std::size_t i = level; i-- > 0;) {
      if (shares[i] == 0) continue;
      const Extended from = knots[k + 1 + i - level];
      const Extended to = knots[k + 1 + i];
      const Extended share = shares[i];
      shares[i + 1] += t == to ? share : share * (t - from) / (to - from);
      shares[i] = t == from ? share : share * (to - t) / (to - from);
    }
  }
  return shares;
}

/// Adds `factor` times the blossom of span k to a column. The arguments are the knots that follow a knot of
/// that span in a finer knot vector.
void add_blossom(const Rows& rows, std::size_t k, const double* arguments, Extended factor, Pole* column) {
  const auto p = static_cast<std::size_t>(rows.degree);
  const Shares shares = blossom_shares(rows.knots, k, {arguments, p});
  for (std::size_t i = 0; i <= p; ++i) {
    if (shares[i] == 0) continue;
    const std::span<const Pole> old = rows.column(k - p + i);
    for (std::size_t j = 0; j < rows.count; ++j) column[j] += (factor * shares[i]) * old[j];
  }
}

/// Rows whose poles are all zero.
Rows blank(int degree, std::vector<double> knots, std::size_t count) {
  Rows rows = {degree, std::move(knots), count};
  rows.poles.resize(rows.size() * count);
  return rows;
}

/// On clamped knots that have all of the rows' own between their ends.
Rows refined(const Rows& rows, std::vector<double> knots) {
  Rows result = blank(rows.degree, std::move(knots), rows.count);
  for (std::size_t i = 0; i < result.size(); ++i)
    add_blossom(rows, span_at(rows, result.knots[i]), &result.knots[i + 1], 1, &result.poles[i * rows.count]);
  return result;
}

// The blossom of the product with a linear function is the mean, over its arguments, of that function at one
// of them times the rows' blossom at the others.
Rows times_linear(const Rows& rows, Extended first, Extended last) {
  std::vector<double> knots;
  for (std::size_t i = 0; i < rows.knots.size(); ++i)
    knots.insert(knots.end(), i == 0 || rows.knots[i] > rows.knots[i - 1] ? 2 : 1, rows.knots[i]);
  Rows result = blank(rows.degree + 1, std::move(knots), rows.count);
  const Extended from = rows.domain().lower;
  const Extended to = rows.domain().upper;
  for (std::size_t i = 0; i < result.size(); ++i) {
    const std::size_t k = span_at(rows, result.knots[i]);
    const std::span<const double> all(&result.knots[i + 1], result.degree);
    for (auto one = all.begin(); one != all.end();) {
      const auto next = std::upper_bound(one, all.end(), *one);
      std::array<double, Curve::kMaxDegree> others{};
      std::copy(one + 1, all.end(), std::copy(all.begin(), one, others.begin()));
      const Extended value = (first * (to - *one) + last * (*one - from)) / (to - from);
      add_blossom(rows, k, others.data(), value * (next - one) / result.degree,
                  &result.poles[i * rows.count]);
      one = next;
    }
  }
  return result;
}

}  // namespace

Rows rows_of(const Curve& curve) {
  Rows rows = {curve.degree(), curve.knots()};
  for (std::size_t i = 0; i < curve.poles().size(); ++i)
    rows.poles.push_back(to_pole(curve.poles()[i], curve.weight(i)));
  return rows;
}

Curve::Data row_of(const Rows& rows, std::size_t j, int dimension) {
  Curve::Data data = {dimension, rows.degree, rows.knots};
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Pole& pole = rows.column(i)[j];
    data.poles.push_back({static_cast<double>(pole.x / pole.w), static_cast<double>(pole.y / pole.w),
                          static_cast<double>(pole.z / pole.w)});
    data.weights.push_back(static_cast<double>(pole.w));
  }
  return data;
}

std::vector<double> c0_knots(int degree, std::span<const double> knots) {
  const Interval domain = {knots[degree], knots[knots.size() - degree - 1]};
  std::vector<double> found;
  for (std::size_t i = 0; i + degree <= knots.size(); ++i) {
    if (knots[i] > domain.lower && knots[i] < domain.upper && knots[i] == knots[i + degree - 1])
      found.push_back(knots[i]);
  }
  return found;
}

Rows part_of(const Rows& rows, Interval range) {
  std::vector<double> knots(rows.degree + 1, range.lower);
  knots.insert(knots.end(), std::ranges::upper_bound(rows.knots, range.lower),
               std::ranges::lower_bound(rows.knots, range.upper));
  knots.insert(knots.end(), rows.degree + 1, range.upper);
  return refined(rows, std::move(knots));
}

Rows with_knot(const Rows& rows, double knot) {
  std::vector<double> knots = rows.knots;
  knots.insert(std::ranges::upper_bound(knots, knot), knot);
  return refined(rows, std::move(knots));
}

// De Casteljau's recursion: the polynomial is 1 - u times that of its first coefficients, plus u times that
// of its last.
Rows times(const Rows& rows, std::span<const Extended> polynomial) {
  if (polynomial.size() == 2) return times_linear(rows, polynomial[0], polynomial[1]);
  Rows sum = times_linear(times(rows, polynomial.first(polynomial.size() - 1)), 1, 0);
  const Rows rest = times_linear(times(rows, polynomial.subspan(1)), 0, 1);
  for (std::size_t i = 0; i < sum.poles.size(); ++i) sum.poles[i] += rest.poles[i];
  return sum;
}

}  // namespace reparam::detail
