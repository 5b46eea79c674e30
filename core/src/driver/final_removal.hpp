// The driver's last step: knot removal on results that are proven already.
#pragma once

#include "driver/driver.hpp"

namespace reparam::detail {

/// Removes what knots it can from results that share their knots and their map, and proves them again.
/// `errors` has the target's verdict on each. Both stay as they are unless every result keeps its tolerance
/// and its target.
void remove_spare_knots(const Options& options, const Target& target, Removal removal,
                        std::span<double> errors, std::span<Result> results);

}  // namespace reparam::detail
