// A proven bound on how far a curve's parameter is from its arc length, both as shares of the whole.
#pragma once

#include "measure/length_table.hpp"

namespace reparam::detail {

/// A bound for each span, within `precision` or 1% of the truth.
std::vector<double> bound_length_error(const PiecewiseBezier& path, const LengthTable& lengths,
                                       double precision);

}  // namespace reparam::detail
