// The operations that change a curve. Each throws Error for a bad option or a tolerance below roundoff, and
// reports a target that it misses in the certificate.
#pragma once

#include <string>

#include "reparam/options.hpp"
#include "reparam/result.hpp"

namespace reparam {

/// Gives the curve near-constant speed and drops its needless knots.
[[nodiscard]] REPARAM_API Result by_arc_length(const Curve& curve, const Options& options = {});

/// Removes as many knots as the tolerance allows, keeping the degree and the parametrization.
/// Of the options, the tolerance and the corner angle count.
[[nodiscard]] REPARAM_API Result remove_knots(const Curve& curve, const Options& options = {});

/// Applies the map of another result to a curve on its domain or a part of it, such as a pcurve of the same
/// edge: |result(map.forward(t)) - curve(t)| is within the tolerance, or the status is `kSkipped`.
[[nodiscard]] REPARAM_API Result follow(const Curve& curve, const ParameterMap& map,
                                        const Options& options = {});

/// The curve as it is, with its true bounds and the status `kSkipped`: for a caller that declines a result.
[[nodiscard]] REPARAM_API Result skip(const Curve& curve, std::string reason);

/// The smallest tolerance that roundoff lets the operations prove for this curve.
[[nodiscard]] REPARAM_API double smallest_tolerance(const Curve& curve);

}  // namespace reparam
