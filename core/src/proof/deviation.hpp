// A proven bound on |result(s) - input(t)| over all pairs (t, s) of a map.
#pragma once

#include <vector>

#include "curve/piecewise_bezier.hpp"
#include "maps/coupling.hpp"
#include "proof/fault.hpp"

namespace reparam::detail {

struct Deviation {
  double bound = 0;  ///< Infinite, with a fault, where the arithmetic overflowed or underflowed.
  std::vector<Fault> faults;
};

/// Subdivides until the bound is within a few percent of the true value, and on the same side of `limit`.
/// `expected` is a distance that is known to occur; it only saves work. The map is a coupling, or a
/// substitution that is cut for the input.
Deviation bound_deviation(const PiecewiseBezier& input, const PiecewiseBezier& result,
                          const ParameterMap& map, double limit, double expected = 0);

/// A bound on how far a point moves when its parameter, which lies in the range, changes by at most `step`.
double largest_move(const PiecewiseBezier& path, Interval range, double step);

/// Whether two spans with one origin are seen to lie within `limit` of each other, but for roundoff.
bool keeps_within(const Bezier& a, const Bezier& b, bool rational, double limit);

}  // namespace reparam::detail
