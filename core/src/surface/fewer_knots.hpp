// Removes knots from a surface, keeping its degrees and its parameters.
#pragma once

#include "reparam/options.hpp"
#include "reparam/surface.hpp"

namespace reparam::detail {

/// The net with as few knots along a direction as keep each of its rows within `limit`. Creases stay. The
/// caller certifies the outcome, which may not even be valid. Of the options, the corner angle counts.
Surface::Data with_fewer_knots(const Surface& surface, int direction, double limit, const Options& options);

}  // namespace reparam::detail
