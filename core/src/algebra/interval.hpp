#pragma once

#include <algorithm>
#include <span>

#include "reparam/curve.hpp"

namespace reparam::detail {

inline Interval common(Interval a, Interval b) {
  return {std::max(a.lower, b.lower), std::min(a.upper, b.upper)};
}
inline Interval joined(Interval a, Interval b) {
  return {std::min(a.lower, b.lower), std::max(a.upper, b.upper)};
}
inline double middle(Interval a) { return a.lower + a.width() / 2; }

/// The one of these sorted, disjoint ranges that holds t, or null.
inline const Interval* holder(std::span<const Interval> ranges, double t) {
  const auto range = std::ranges::lower_bound(ranges, t, {}, &Interval::upper);
  return range != ranges.end() && range->lower <= t ? &*range : nullptr;
}

}  // namespace reparam::detail
