// Whether a curve crosses itself. It serves a warning, and proves nothing.
#pragma once

#include <optional>

#include "reparam/curve.hpp"

namespace reparam::detail {

struct SelfCrossing {
  std::optional<Point> point = {};  ///< Of one crossing.
  bool gave_up = false;             ///< The search ran out of its budget, which is linear in the spans.
};

/// For a polynomial curve. Parts that only run along each other do not cross, nor does an end that touches
/// the curve. Nor do two ends that overlap by under 1e-4 of the curve's size. In space, two parts must come
/// within a millionth of the curve's size.
SelfCrossing find_self_crossing(const Curve& curve);

}  // namespace reparam::detail
