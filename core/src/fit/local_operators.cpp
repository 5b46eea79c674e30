#include "fit/local_operators.hpp"

namespace reparam::detail {

Spline hermite(const std::vector<double>& breaks, const Wanted& wanted) {
  Spline spline = {3, {breaks.front(), breaks.front()}, {}};
  for (std::size_t i = 0; i < breaks.size(); ++i) {
    const Jet jet = wanted(breaks[i]);
    for (const std::size_t neighbour : {i > 0 ? i - 1 : i, std::min(i + 1, breaks.size() - 1)}) {
      spline.poles.push_back(jet.point + ((breaks[neighbour] - breaks[i]) / 3) * jet.velocity);
      spline.knots.push_back(breaks[i]);
    }
  }
  spline.knots.insert(spline.knots.end(), 2, breaks.back());
  return spline;
}

Spline schoenberg(int degree, const std::vector<double>& breaks, const Wanted& wanted) {
  Spline spline = Spline::on(degree, breaks);
  for (std::size_t i = 0; i < spline.poles.size(); ++i) spline.poles[i] = wanted(spline.site(i)).point;
  return spline;
}

// Pole i is the blossom, at knots i + 1 to i + p, of the polynomial through p + 1 points between those knots.
// The blossom of u^k is the k-th elementary symmetric function of its arguments over C(p, k).
Spline quasi_interpolant(int degree, const std::vector<double>& breaks, const Wanted& wanted) {
  Spline spline = Spline::on(degree, breaks);
  for (std::size_t i = 0; i < spline.poles.size(); ++i) {
    const double from = spline.knots[i + 1];
    const double width = spline.knots[i + degree] - from;
    const Vec origin = spline.poles[i] = wanted(from).point;
    if (width == 0) continue;
    const auto node = [&](int k) { return 1.0 * k / degree; };
    std::array<Vec, kMaxFitDegree + 1> terms{};
    for (int k = 1; k <= degree; ++k) terms[k] = wanted(from + width * node(k)).point - origin;
    for (int level = 1; level <= degree; ++level) {  // Divided differences,
      for (int k = degree; k >= level; --k) terms[k] = (1 / node(level)) * (terms[k] - terms[k - 1]);
    }
    for (int level = degree - 1; level >= 0; --level) {  // and from them the powers of u.
      for (int k = level; k < degree; ++k) terms[k] -= node(level) * terms[k + 1];
    }
    std::array<double, kMaxFitDegree + 1> symmetric = {1};
    for (int j = 1; j <= degree; ++j) {
      for (int k = j; k > 0; --k) symmetric[k] += (spline.knots[i + j] - from) / width * symmetric[k - 1];
    }
    for (int k = 0; k <= degree; ++k) spline.poles[i] += (symmetric[k] / binomials(degree)[k]) * terms[k];
  }
  return spline;
}

}  // namespace reparam::detail
