// Where the slope ds/dt of a target parametrization jumps or has an extremum, and how far a map is from it.
// All of this comes from samples, and only steers.
#pragma once

#include <optional>

#include "input/target_parametrization.hpp"
#include "maps/substitution.hpp"

namespace reparam::detail {

class SlopeSurvey {
 public:
  /// The `breaks` rise, and count as jumps at which a map need not be C1. The target must outlive the survey.
  SlopeSurvey(const TargetParametrization& target, std::vector<double> breaks);

  [[nodiscard]] const TargetParametrization& target() const { return *target_; }
  [[nodiscard]] const std::vector<double>& grid() const { return grid_; }
  [[nodiscard]] bool is_break(double t) const { return std::ranges::binary_search(breaks_, t); }

  /// Of those inside the range, the one nearest to its middle.
  [[nodiscard]] std::optional<double> jump_in(Interval t) const;
  [[nodiscard]] std::optional<double> extremum_in(Interval t) const;

  /// The largest error of these pieces at samples, in units of the tolerance.
  [[nodiscard]] double error_of(std::span<const Piece> pieces) const;

 private:
  const TargetParametrization* target_;
  std::vector<double> breaks_;
  std::vector<double> grid_;
  std::vector<double> jumps_;    ///< With the breaks.
  std::vector<double> extrema_;  ///< There the target changes its convexity.
};

}  // namespace reparam::detail
