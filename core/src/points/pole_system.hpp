// What the fit to a tolerance asks of a step of a spline's poles.
#pragma once

#include "algebra/normal_equations.hpp"
#include "points/trial_spline.hpp"

namespace reparam::detail {

/// The change of velocity at a pole of the control polygon, scaled to a length.
struct PolygonBend {
  PolygonBend(const TrialSpline& spline, std::size_t before);

  std::array<double, 3> factors;  ///< Of the pole and its two neighbours.
  Vec value;
  Vec velocity;  ///< The mean of both legs', at the same scale.
};

class PoleSystem {
 public:
  /// `coupled` is the number of coordinates, 2 or 3. Or it is 1 if no weight will have a direction, so that
  /// one small matrix serves each coordinate.
  void reset(const TrialSpline& spline, std::size_t coupled);

  /// Asks that the span pass a point at t. A miss along the unit vector `tangent` counts less by the share
  /// `freedom`. It is quickest to add the points of a span in a row.
  void add_point(const TrialSpline& spline, std::size_t span, double t, const Vec& point, double weight,
                 double freedom = 0, const Vec& tangent = {});

  /// Asks that the bend after pole `before` be `wanted` along a unit vector.
  void add_bend(const PolygonBend& bend, std::size_t before, const Vec& direction, double wanted,
                double weight);

  /// Charges for the turns and the changes of speed of the control polygon. That settles the poles which the
  /// targets leave free, and keeps the parameter even.
  void add_bending(const TrialSpline& spline, double tolerance);

  /// Moves the poles. False if the system is singular to working precision.
  bool solve(TrialSpline& spline);

 private:
  template <bool Derivatives>
  void add_directed(std::size_t first, int order, const double* factors, std::span<const DirectedTerm> terms);
  void flush(int order);

  std::size_t coupled_ = 1;
  NormalEquations equations_;
  std::vector<Vec> step_;  ///< The right-hand side, until it is solved.
  /// The points of one span that are not yet in the equations, and the B-splines at each.
  std::size_t span_ = 0;
  std::vector<DirectedTerm> terms_;
  std::vector<double> basis_;
};

}  // namespace reparam::detail
