// Approximates the inverse t(s) of a target parametrization by a substitution, splitting cells where it is
// too far off. The method's scheme says what a cell's pieces are.
#pragma once

#include <functional>

#include "map_fit/map_scheme.hpp"
#include "proof/fault.hpp"
#include "reparam/error.hpp"

namespace reparam::detail {

class MapBuilder {
 public:
  /// The method is an exact one. The map need not be C1 at the `breaks`, which rise. The target must outlive
  /// this.
  MapBuilder(const TargetParametrization& target, Method method, std::size_t max_cells,
             std::vector<double> breaks);

  [[nodiscard]] Substitution map() const;

  /// Splits the cells with faults. Returns what stops it, if none can be split.
  std::optional<Diagnostic> refine(std::span<const Fault> faults);

 private:
  /// Splits until the samples say that every cell is within the limit, or none can be split.
  void settle();

  /// Splits the cells whose urgency is over 1, as far as the budget allows. False if it split none.
  bool split(const std::function<double(const MapCell&)>& urgency);

  [[nodiscard]] MapCell make_cell(Interval t, Interval s) const;

  /// Nothing if a split cannot help.
  [[nodiscard]] std::optional<double> cut_of(const MapCell& cell) const;

  SlopeSurvey survey_;
  std::unique_ptr<const MapScheme> scheme_;
  std::size_t max_cells_;
  std::vector<MapCell> cells_;
  /// For a cell's own error. What it leaves of the tolerance is for peaks between samples and for the proof's
  /// slack.
  double limit_ = 0.93;
};

}  // namespace reparam::detail
