// The search for the knots of one stretch: a part of the input without corners.
#pragma once

#include <optional>

#include "fit/least_squares.hpp"
#include "proof/foot_points.hpp"

namespace reparam::detail {

struct Solution {
  Fit fit;
  std::vector<Anchor> anchors;  ///< The samples' t and x.

  [[nodiscard]] std::size_t poles() const { return fit.spline.poles.size(); }
  [[nodiscard]] bool good() const { return fit.worst <= 1; }
};

class Stretch {
 public:
  /// No span is made shorter than `resolution` in x. The solver is shared and must outlive the stretch.
  Stretch(Samples samples, Goal goal, double resolution, LeastSquares& solver);

  [[nodiscard]] const Samples& samples() const { return samples_; }

  /// The line between the ends, in any degree, if that meets the goal and keeps the tangents.
  [[nodiscard]] std::optional<Solution> straight(int degree) const;

  /// A fit with as few knots as the ends allow.
  Solution simplest(int degree);

  /// The good fit with the fewest spans that is found, from a fit of any degree. Failing that, the least bad.
  Solution search(int degree, const Solution& guide, std::size_t max_spans);

  /// Tries for a good fit of another degree with fewer than `poles` poles.
  std::optional<Solution> rival(int degree, const Solution& guide, std::size_t poles);

  /// Fits again with more samples in the given ranges of t, and with the tolerances times `factor`.
  Solution tighten(const Solution& solution, std::span<const Interval> faults, double factor,
                   std::size_t max_spans);

 private:
  Solution fit(int degree, std::vector<double> breaks);
  std::optional<Solution> around_turns(int degree, std::size_t max_spans);
  Solution mend(Solution solution, std::size_t max_spans);
  Solution shrink(Solution solution);
  [[nodiscard]] bool resolves(const std::vector<double>& breaks) const;
  [[nodiscard]] std::size_t fewest_spans(int degree) const;

  Samples samples_;
  Goal goal_;
  double resolution_;
  LeastSquares* solver_;
};

}  // namespace reparam::detail
