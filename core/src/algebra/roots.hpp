// One-dimensional searches. They steer; nothing that they return is taken as a proof.
#pragma once

#include <functional>

#include "reparam/curve.hpp"

namespace reparam::detail {

/// Where f, which rises through zero in the bracket, is within `slack` of zero. Returns the lower end if f is
/// positive there already, and the upper end if f is still negative there.
double rising_root(const std::function<double(double)>& f, Interval bracket, double slack = 0);

/// A local minimum of f in the bracket, to so many bits of its width. Half of a double's are the most to be
/// had.
double minimum(const std::function<double(double)>& f, Interval bracket, int bits = 26);

}  // namespace reparam::detail
