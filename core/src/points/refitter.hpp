// Tries whether a part of a spline can pass its targets with other knots, or without an inflection.
#pragma once

#include <optional>

#include "points/pole_system.hpp"
#include "points/target_points.hpp"

namespace reparam::detail {

/// Some bends of the control polygon, which are all to turn one way. Bend i is at pole i + 1.
struct Convexity {
  std::size_t first = 0;
  std::size_t last = 0;  ///< One past them.
  Vec binormal = {};
};

class Refitter {
 public:
  /// The dimension is 2 if every z is zero.
  Refitter(int dimension, double tolerance) : dimension_(dimension), tolerance_(tolerance) {}

  /// Fits the poles of `changed`, which is to take the place of `present`, and moves its free breaks up to so
  /// many times. True if it then passes the targets, which move to their foot points, and winds no more
  /// than `present`. With a convexity it must also have fewer inflections.
  bool refit(const TrialSpline& present, TrialSpline& changed, std::span<TargetPoint> targets, int levellings,
             const Convexity& convexity = {});

 private:
  struct Row {
    TargetPoint target;
    Vec tangent = {};
    double weight = 1;
  };
  /// Of the errors, the largest and the root of the weighted mean square.
  struct Errors {
    double worst = 0;
    double mean = 0;
  };

  void add_rows(const TrialSpline& spline, std::span<const TargetPoint> targets, double least_error);
  double minimax(TrialSpline& spline, const Convexity& convexity);
  bool solve(TrialSpline& spline, const Convexity& convexity);
  void add_convexity(const TrialSpline& spline, const Convexity& convexity);
  Errors measure(const TrialSpline& spline);
  void reweigh();
  void level(TrialSpline& spline) const;
  bool passes_all(const TrialSpline& spline, std::span<const TargetPoint> targets);

  int dimension_;
  double tolerance_;
  PoleSystem system_;
  std::vector<Row> rows_;           ///< The targets that steer the fit.
  std::vector<bool> pressed_;       ///< The bends that have turned the wrong way.
  std::vector<TargetPoint> moved_;  ///< All of them, on the new curve.
};

}  // namespace reparam::detail
