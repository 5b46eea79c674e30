// A pcurve in step with a curve, by least squares through its foot points.
#pragma once

#include <optional>

#include "pcurves/feet.hpp"

namespace reparam::occt {

/// At samples, the fit's gap may exceed that of the foot points by `error`, or be anything up to `enough`.
/// Both are in millimetres.
struct FitGoal {
  double error;
  double enough;
};

/// It keeps the guide's ends, which close the face's boundary. Nothing if the feet jump, or the goal is below
/// their roundoff.
std::optional<Curve> fit_pcurve(const FootFinder& feet, FitGoal goal);

/// Rounds the inner poles as far as that moves the trace by about `error` millimetres. Further digits would
/// only swell a file.
Curve with_fewer_digits(const Curve& pcurve, const ParametrizedSurface& support, double error);

}  // namespace reparam::occt
