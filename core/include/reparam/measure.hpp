// Arc length, and what is wrong with a parametrization.
#pragma once

#include <memory>
#include <vector>

#include "reparam/curve.hpp"
#include "reparam/options.hpp"

namespace reparam {

/// The true length lies within `error` of `value`.
struct Length {
  double value = 0;
  double error = 0;
};

/// The arc length function of a curve, and its inverse.
class REPARAM_API ArcLength {
 public:
  explicit ArcLength(const Curve& curve);

  [[nodiscard]] Length total() const;

  /// The length from the start to parameter t, to within `total().error`.
  [[nodiscard]] double at(double t) const;

  /// A parameter at which that length is `distance`.
  [[nodiscard]] double parameter_at(double distance) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

/// Of a curve that has no length to speak of, `q`, `j` and `drift` are not measured, and are NaN.
struct Inspection {
  Length length;
  /// Proven bounds on speed over mean speed.
  Interval speed = {1, 1};
  /// Casciola and Morigi's p: the largest relative departure from the mean speed, as a proven upper bound.
  double p = 0;
  /// Their q: the longest over the shortest of 500 equal steps in the parameter. Infinite if one is empty.
  double q = 1;
  /// Farouki's J: the mean of the squared speed over the squared mean speed. It is 1 at constant speed.
  double j = 1;
  /// A proven bound on how far the parameter is from the arc length, as a share of the whole.
  double drift = 0;

  // Parameters, in increasing order.
  std::vector<double> c0_knots = {};           ///< Inner knots of full multiplicity.
  std::vector<double> needless_c0_knots = {};  ///< Those of them that are not at a corner or a cusp.
  std::vector<double> corners = {};            ///< The tangent turns by more than the corner angle...
  std::vector<double> cusps = {};              ///< ...or by a half turn less the corner angle, or more.
  std::vector<double> zero_speeds = {};

  /// Whether `by_arc_length` would try to change the curve.
  bool needs_cleaning = false;
};

/// Measures a curve. Of the options, the two tolerances, the continuity and the corner angle count.
[[nodiscard]] REPARAM_API Inspection inspect(const Curve& curve, const Options& options = {});

}  // namespace reparam
