// Proven bounds on the speed of a curve.
#pragma once

#include <vector>

#include "curve/piecewise_bezier.hpp"
#include "reparam/measure.hpp"

namespace reparam::detail {

struct SpeedBounds {
  /// Speed over mean speed, on the whole curve.
  Interval overall = {kInfinity, 0};
  /// The same on each span. Only those that come near the overall bounds, or leave `wanted`, are tight.
  std::vector<Interval> spans;
};

/// The largest departure from 1.
inline double departure(Interval speed) { return weaker(speed.upper - 1, 1 - speed.lower); }

/// Bounds on the speed of a cell in its own parameter, without subdivision. They hold for every cell with
/// these weights whose control points are within `roundoff` of these.
Interval speed_hull(Bezier cell, bool rational, double roundoff);

/// A departure from the mean speed that the curve is seen to reach, from a few samples. No proof.
double sampled_departure(const PiecewiseBezier& path, Length length);

/// Bounds that lie within `precision` of the true extremes, roundoff allowing. A point counts as even.
/// Of a curve whose length is lost in roundoff or underflow, nothing is known: from 0 to infinity.
SpeedBounds bound_speed(const PiecewiseBezier& path, Length length, double precision,
                        double wanted = kInfinity);

}  // namespace reparam::detail
