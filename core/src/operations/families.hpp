// The operations whose change of parameter is known beforehand, on a family of curves. The public `follow`
// and `remove_knots` are these on the family of one.
//
// Each gives a result for each row. They have one status, one map, one degree and one knot vector.
#pragma once

#include "methods/fixed_map_refit.hpp"

namespace reparam::detail {

/// A knot goes only if every row can do without it.
std::vector<Result> remove_knots(std::span<const Curve> rows, const Options& options);

/// A composition keeps a periodic family periodic if its weights allow that. For a refit, `seam` decides; the
/// seam then has the options' continuity, or is C0 if a row has a corner there or the map makes its speed
/// jump.
std::vector<Result> follow(std::span<const Curve> rows, const ParameterMap& map, const Options& options,
                           Seam seam);

}  // namespace reparam::detail
