// A coupling that pairs each point of an input with the nearest point of a result that runs close by.
// It is only a proposal: `bound_deviation` proves what it is worth.
#pragma once

#include <span>

#include "curve/piecewise_bezier.hpp"
#include "maps/coupling.hpp"

namespace reparam::detail {

/// Parameters of two points that lie near each other.
struct ParameterPair {
  double t;
  double s;
};

/// The pairs rise from the start of both curves to their end, with several in each span of the result,
/// whose speed is nearly constant. Paired points lie within about `slack` of being each other's foot points.
Coupling couple_foot_points(const PiecewiseBezier& input, const PiecewiseBezier& result,
                            std::span<const ParameterPair> pairs, double slack);

}  // namespace reparam::detail
