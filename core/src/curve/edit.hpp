// The same curve, described another way.
#pragma once

#include "reparam/curve.hpp"

namespace reparam::detail {

/// Run backwards over the same domain.
Curve reversed(const Curve& curve);

/// A scalar function with its values mapped affinely from one range to another, which may run backwards.
Curve with_values(const Curve& function, Interval from, Interval to);

/// The scalar function that is its own parameter.
Curve identity(Interval domain);

/// A closed curve from the parameter t once round, clamped. Its domain starts at t.
Curve starting_at(const Curve& closed, double t);

/// The first coordinate at the start and at the end. The upper may be the less.
Interval end_values(const Curve& function);

}  // namespace reparam::detail
