// Mends jumps in speed exactly: each segment's knot intervals are scaled by one factor, and no pole moves.
#pragma once

#include "reparam/parameter_map.hpp"
#include "rows/segments.hpp"

namespace reparam::detail {

/// Returns the change of parameter, which is linear on each span. The ends and the joints that are not to be
/// smooth keep their parameters. A jump that moves the rows by no more than `negligible` is left.
ParameterMap match_speeds(Segments& segments, double negligible);

}  // namespace reparam::detail
