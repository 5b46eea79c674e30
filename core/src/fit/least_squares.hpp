// Fits the poles of a spline with given knots to samples.
#pragma once

#include <optional>
#include <vector>

#include "algebra/normal_equations.hpp"
#include "fit/samples.hpp"
#include "fit/spline.hpp"
#include "fit/symmetry.hpp"

namespace reparam::detail {

/// Foot points only make sense where a fit is much closer to the input than its spans are long. So the
/// tolerance of a span is at most this share of its length. Less would spend poles on short spans.
inline constexpr double kShareOfSpan = 0.02;

/// What the spline keeps at one end, besides the point.
struct EndCondition {
  Vec tangent{};                      ///< A direction to keep, or zero.
  std::vector<Vec> derivatives = {};  ///< Or the first few derivatives, to keep exactly.
  std::optional<Vec> curvature = {};  ///< With the tangent, for a sliding fit.
};

/// How a sliding fit follows the curvature of its samples.
struct Fairing {
  double share = 0;  ///< Of their allowances, that it may use. Zero if it does not follow.
  Vec normal = {};   ///< For the comb.
};

/// What a fit has to meet. The tolerance is for the distance at the samples.
struct FitConstraints {
  double tolerance = 0;
  /// If positive, samples slide along the spline, whose speed is to stay within this share of `speed`.
  double speed_tolerance = 0;
  EndCondition start = {};
  EndCondition end = {};
  double speed = 1;
  Fairing fairing = {};
  /// Relative to the origin of the samples. With it, the breaks are symmetric, and the poles become so.
  std::optional<Mirror> mirror = {};

  [[nodiscard]] bool slides() const { return speed_tolerance > 0; }
};

struct Fit {
  Spline spline;
  /// The largest error at the samples of each span, and of all, in units of the tolerances.
  std::vector<double> errors = {};
  double worst = kInfinity;
  /// The largest distance from a sample.
  double distance = 0;
};

class LeastSquares {
 public:
  /// Iterates towards the least largest error, until that is under 1 or shows that it will not get there.
  /// The degree is 3 to kMaxFitDegree. Adds samples where the knots need them, and lets them slide.
  Fit fit(Samples& samples, const FitConstraints& constraints, int degree, const std::vector<double>& breaks);

 private:
  /// What is kept about a sample between the stages of an iteration.
  struct Row {
    std::size_t span;
    double share;  ///< Of its span.
    double shape_weight;
    double speed_weight;
    double curvature_weight;
    double shape_error;  ///< The three errors are squared, and in units of the tolerances.
    double speed_error;
    double curvature_error;
    double speed;  ///< Of the last fit, and its reciprocal.
    double slowness;
    double lead;  ///< How far the point of the fit lies ahead of the sample, along the curve.
  };
  struct Span {
    std::size_t first;  ///< Its first row.
    double tolerance;
    double damping;
  };

  template <int P>
  Fit iterate(Samples& samples, const FitConstraints& constraints, Spline spline);
  template <int P>
  void locate(const Samples& samples, const FitConstraints& constraints, const Spline& spline);
  /// Fills `jets_`, from the basis that `locate` left.
  template <int P>
  void evaluate(const Samples& samples, const FitConstraints& constraints, const Spline& spline);
  template <int P>
  void assemble_sliding(const Samples& samples, const FitConstraints& constraints, const Spline& spline);
  template <int P>
  bool solve_sliding(const Samples& samples, const FitConstraints& constraints, Spline& spline);
  template <int P>
  bool solve_fixed(const Samples& samples, const FitConstraints& constraints, Spline& spline);
  /// Finds the errors of each row and each span, from `jets_`.
  void measure(const Samples& samples, const FitConstraints& constraints, Fit& fit);
  /// Finds where each sample faces the fit, and leaves in its offset only the part across the curve.
  void find_feet(const Samples& samples);
  void judge_speed(const FitConstraints& constraints);
  void judge_curvature(const Samples& samples, const Fairing& fairing);
  void count_swings(const Samples& samples, const Fairing& fairing);
  double reweigh();

  std::vector<Row> rows_;
  std::vector<Span> spans_;
  std::vector<double> basis_;  ///< For each row, P + 1 values, and in a sliding fit two derivatives of each.
  std::vector<DirectedTerm> terms_;       ///< Of the rows of one span.
  std::vector<std::array<Vec, 3>> jets_;  ///< For each row, the offset of the fit and two derivatives.
  std::vector<double> feet_;
  std::vector<double> combs_;  ///< Of the fit, at each row.
  std::vector<double> step_;
  NormalEquations equations_;
};

}  // namespace reparam::detail
