// The targets that a lean fit has to pass: the points, and guides between them that keep it from wandering.
#pragma once

#include <cstdint>
#include <span>

#include "points/trial_spline.hpp"

namespace reparam::detail {

struct TargetPoint {
  enum class Kind : std::uint8_t {
    kPoint,
    kEnd,  ///< The first or the last point, whose parameter stays.
    kGuide,
  };

  Vec point;  ///< Relative to the first point.
  double t;
  double allowance;  ///< How far from the curve it may be.
  float error = 0;   ///< Its distance from the curve at t, over the allowance.
  Kind kind = Kind::kPoint;
  std::size_t number;  ///< Of the point, or of the one before a guide.
};

/// With parameters that rise from 0 to 1 by the chords. A closed row ends with its first point again. `size`
/// is that of the whole row.
std::vector<TargetPoint> targets_for(std::span<const Point> points, bool closed, int degree, double tolerance,
                                     double size);

/// Those whose parameters, which must rise, lie in the range.
std::span<TargetPoint> within(std::span<TargetPoint> targets, Interval range);

struct FootPoint {
  Vec offset;   ///< From the curve to the target.
  Vec tangent;  ///< A unit vector, or zero where the curve stops.
};

/// Moves the target's parameter towards its foot point, and sets its error. `span` is where to start
/// looking for the parameter, and becomes its span.
FootPoint project(const TrialSpline& spline, TargetPoint& target, std::size_t& span);

/// Projects them all, and sorts them by their new parameters.
void project_all(const TrialSpline& spline, std::span<TargetPoint> targets);

}  // namespace reparam::detail
