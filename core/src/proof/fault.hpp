// Where a proof failed, which is where a method refines next.
#pragma once

#include "reparam/curve.hpp"

namespace reparam::detail {

/// A part of the input where a bound could not be brought under its limit.
struct Fault {
  Interval t;
  double excess;  ///< The bound over the limit: more than 1.
};

}  // namespace reparam::detail
