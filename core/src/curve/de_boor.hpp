// De Boor's algorithm on one span, in the form that clamps it. `poles` are the p + 1 poles that act on the
// span, and `knots` the 2p knots around it: the span runs from knots[p - 1] to knots[p].
#pragma once

#include <algorithm>
#include <cstddef>

#include "reparam/curve.hpp"

namespace reparam::detail {

/// The index k of the non-empty span from knot k to knot k + 1 that holds t, or of the nearest one.
/// At a knot, `from_left` picks the span that ends there.
inline std::size_t find_span(const Curve& curve, double t, bool from_left = false) {
  const Interval domain = curve.domain();
  const auto& knots = curve.knots();
  t = std::clamp(t, domain.lower, domain.upper);
  const bool before = t == domain.upper || (from_left && t > domain.lower);
  const auto next = before ? std::ranges::lower_bound(knots, t) : std::ranges::upper_bound(knots, t);
  return static_cast<std::size_t>(next - knots.begin()) - 1;
}

/// Replaces the p knots before the span by t. poles[0] becomes the point at t.
template <class Real, class T>
void clamp_start(int p, Real* knots, T* poles, Real t) {
  for (int level = 1; level <= p && knots[level - 1] != t; ++level) {
    for (int i = 0; i <= p - level; ++i) {
      const Real from = knots[i + level - 1];
      const Real to = knots[i + p];
      if (from == t) break;
      const Real scale = 1 / (to - from);
      poles[i] = ((to - t) * scale) * poles[i] + ((t - from) * scale) * poles[i + 1];
    }
  }
  std::fill(knots, knots + p, t);
}

/// Replaces the p knots after the span by t. poles[p] becomes the point at t.
template <class Real, class T>
void clamp_end(int p, Real* knots, T* poles, Real t) {
  for (int level = 1; level <= p && knots[2 * p - level] != t; ++level) {
    for (int i = p; i >= level; --i) {
      const Real from = knots[i - 1];
      const Real to = knots[i + p - level];
      if (to == t) break;
      const Real scale = 1 / (to - from);
      poles[i] = ((to - t) * scale) * poles[i - 1] + ((t - from) * scale) * poles[i];
    }
  }
  std::fill(knots + p, knots + 2 * p, t);
}

}  // namespace reparam::detail
