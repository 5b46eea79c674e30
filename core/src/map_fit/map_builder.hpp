// Approximates the inverse of a target parametrization by a substitution, splitting cells where it is too far
// off.
#pragma once

#include "map_fit/optimal_chain.hpp"
#include "maps/substitution.hpp"
#include "proof/fault.hpp"

namespace reparam::detail {

class MapBuilder {
 public:
  /// The method is an exact one. The map need not be C1 at the `breaks`, which rise. The target
  /// parametrization must outlive this.
  MapBuilder(const TargetParametrization& parametrization, Method method, std::size_t max_cells,
             std::vector<double> breaks);

  [[nodiscard]] Substitution map() const;

  /// Splits the cells with faults. Returns what stops it, if none can be split.
  std::optional<std::string> refine(std::span<const Fault> faults);

 private:
  struct Cell {
    Interval t;
    Interval s;
    std::vector<Piece> pieces = {};
    double error = 0;  ///< At samples, in units of the tolerance.
    Energy energy = {};
  };

  void find_features();
  void settle();
  [[nodiscard]] Cell make_cell(Interval t, Interval s) const;
  [[nodiscard]] double error_of(const Cell& cell) const;
  [[nodiscard]] std::optional<double> cut_of(const Cell& cell) const;
  bool split(const std::function<double(const Cell&)>& urgency);
  double connect_chain();

  const TargetParametrization* parametrization_;
  Method method_;
  std::size_t max_cells_;
  std::vector<double> breaks_;
  std::vector<double> grid_;
  std::vector<double> jumps_;    ///< Of the target parametrization's slope, with the breaks.
  std::vector<double> extrema_;  ///< Of it too: there the target parametrization changes its convexity.
  std::vector<Cell> cells_;
  std::vector<double> chain_;  ///< The rho of each cell, for the optimal chain.
  double limit_ = 0.93;        ///< For a cell's own error.
};

}  // namespace reparam::detail
