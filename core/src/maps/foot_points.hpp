// A coupling that pairs each point of an input with the nearest point of a result that runs close by.
// It is only a proposal: `bound_deviation` proves what it is worth.
#pragma once

#include <span>

#include "curve/path.hpp"
#include "maps/coupling.hpp"

namespace reparam::detail {

/// Parameters of two points that lie near each other.
struct Anchor {
  double t;
  double s;
};

/// The anchors rise from the start of both curves to their end, with several in each span of the result,
/// whose speed is nearly constant. Paired points lie within about `slack` of being each other's foot points.
Coupling couple_foot_points(const Path& input, const Path& result, std::span<const Anchor> anchors,
                            double slack);

}  // namespace reparam::detail
