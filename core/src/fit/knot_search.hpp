// The search for the knots of one smooth segment: a part of the input without corners.
//
// It fits, and spreads the knots so that all spans have equal errors ("levelling"). Once that stalls it adds
// knots only where spans still fail ("mending"), and at last it tries whether fewer will do.
#pragma once

#include <optional>

#include "fit/least_squares.hpp"
#include "proof/fault.hpp"

namespace reparam::detail {

/// The samples of one of the curves that share the knots, and what its fit has to meet.
struct FitProblem {
  Samples samples;
  FitConstraints constraints;
};

/// The fits of all those curves on one knot vector.
struct Solution {
  /// That of the first problem, with the largest errors of all.
  Fit fit;
  std::vector<ParameterPair> pairs;  ///< Its samples' t and x.
  std::vector<Solution> others = {};

  [[nodiscard]] const Solution& of(std::size_t problem) const {
    return problem == 0 ? *this : others[problem - 1];
  }
  [[nodiscard]] std::size_t poles() const { return fit.spline.poles.size(); }
  [[nodiscard]] bool good() const { return fit.worst <= 1; }

  /// Takes in the next problem's.
  void add(Solution other);
};

class KnotSearch {
 public:
  /// The problems have one range of x, in which no span is made shorter than `resolution`. The solver is
  /// shared and must outlive the segment.
  KnotSearch(std::vector<FitProblem> problems, double resolution, LeastSquares& solver);

  [[nodiscard]] const Samples& samples(std::size_t problem = 0) const { return problems_[problem].samples; }

  /// The line between the ends, in any degree, if that meets the constraints and keeps the tangents.
  [[nodiscard]] std::optional<Solution> straight(int degree) const;

  /// The degree below which the curvature at the ends takes knots, and so saves no poles.
  [[nodiscard]] int least_useful_degree() const;

  /// A fit with as few knots as the ends allow.
  Solution simplest(int degree);

  /// The good fit with the fewest spans that is found, from a fit of any degree. Failing that, the least bad.
  Solution search(int degree, const Solution& guide, std::size_t max_spans);

  /// A good fit with fewer poles than a good one of any degree, if levelling its knots finds one.
  std::optional<Solution> with_fewer_poles(int degree, const Solution& guide);

  /// Fits again, with more samples at the problems' faults and their tolerances times `factor`. Nothing if
  /// the segment has no faults.
  std::optional<Solution> tighten(const Solution& solution, std::span<const std::vector<Fault>> faults,
                                  double factor, std::size_t max_spans);

 private:
  Solution fit(int degree, std::vector<double> breaks);
  /// A first fit with knots where the tangent turns. Nothing if it hardly turns.
  std::optional<Solution> around_turns(int degree, std::size_t max_spans);
  /// Adds knots around the spans that fail, until none does or that stops helping.
  Solution mend(Solution solution, std::size_t max_spans);
  /// Whether no span is shorter than the resolution.
  [[nodiscard]] bool resolves(const std::vector<double>& breaks) const;
  [[nodiscard]] std::size_t fewest_spans(int degree) const;

  std::vector<FitProblem> problems_;
  double resolution_;
  LeastSquares* solver_;
};

}  // namespace reparam::detail
