// The search for the knots of one stretch: a part of the input without corners.
#pragma once

#include <optional>

#include "fit/least_squares.hpp"
#include "proof/fault.hpp"

namespace reparam::detail {

/// One of the curves that share the knots.
struct Member {
  Samples samples;
  Goal goal;
};

struct Solution {
  /// That of the first member, with the largest errors of all.
  Fit fit;
  std::vector<Anchor> anchors;  ///< Its samples' t and x.
  std::vector<Solution> others = {};

  [[nodiscard]] const Solution& of(std::size_t member) const {
    return member == 0 ? *this : others[member - 1];
  }
  [[nodiscard]] std::size_t poles() const { return fit.spline.poles.size(); }
  [[nodiscard]] bool good() const { return fit.worst <= 1; }

  /// Takes in the next member's.
  void add(Solution other);
};

class Stretch {
 public:
  /// The members have one range of x, in which no span is made shorter than `resolution`. The solver is
  /// shared and must outlive the stretch.
  Stretch(std::vector<Member> members, double resolution, LeastSquares& solver);

  [[nodiscard]] const Samples& samples(std::size_t member = 0) const { return members_[member].samples; }

  /// The line between the ends, in any degree, if that meets the goal and keeps the tangents.
  [[nodiscard]] std::optional<Solution> straight(int degree) const;

  /// A fit with as few knots as the ends allow.
  Solution simplest(int degree);

  /// The good fit with the fewest spans that is found, from a fit of any degree. Failing that, the least bad.
  Solution search(int degree, const Solution& guide, std::size_t max_spans);

  /// Tries for a good fit of another degree with fewer than `poles` poles.
  std::optional<Solution> rival(int degree, const Solution& guide, std::size_t poles);

  /// Fits again, with more samples at the members' faults and their tolerances times `factor`. Nothing if the
  /// stretch has no faults.
  std::optional<Solution> tighten(const Solution& solution, std::span<const std::vector<Fault>> faults,
                                  double factor, std::size_t max_spans);

 private:
  Solution fit(int degree, const std::vector<double>& breaks);
  std::optional<Solution> around_turns(int degree, std::size_t max_spans);
  Solution mend(Solution solution, std::size_t max_spans);
  Solution shrink(Solution solution);
  [[nodiscard]] bool resolves(const std::vector<double>& breaks) const;
  [[nodiscard]] std::size_t fewest_spans(int degree) const;

  std::vector<Member> members_;
  double resolution_;
  LeastSquares* solver_;
};

}  // namespace reparam::detail
