// A proven bound on the distance between two surfaces at paired parameters.
#pragma once

#include "reparam/parameter_map.hpp"
#include "reparam/surface.hpp"

namespace reparam::detail {

/// Bounds |result(maps[0].forward(u), maps[1].forward(v)) - input(u, v)|. Each map takes the input's domain
/// onto the result's, and is linear on each span of the input. Infinite as soon as a part is not proven to
/// lie within the limit, or where the arithmetic overflowed.
double bound_deviation(const Surface& input, const Surface& result, const std::array<ParameterMap, 2>& maps,
                       double limit);

/// The same for the part of the input's `ranges` that lies outside its domain, where both surfaces go on as
/// their outermost patches.
double bound_overhang(const Surface& input, const Surface& result, const std::array<ParameterMap, 2>& maps,
                      const std::array<Interval, 2>& ranges, double limit);

}  // namespace reparam::detail
