// Arc length with a proven error, as a table of cells on which quadrature is known to converge.
#pragma once

#include <optional>
#include <vector>

#include "curve/piecewise_bezier.hpp"
#include "reparam/measure.hpp"

namespace reparam::detail {

/// The length of a cell by one Gauss rule, with a bound on that rule's error but none for roundoff. Nothing
/// unless the speed is proven to be analytic around the cell, whose middle should be near the origin.
std::optional<Length> gauss_length(const Bezier& cell, bool rational);

class LengthTable {
 public:
  /// A part of one span in which the velocity changes little, or which is straight to within roundoff.
  struct Cell {
    std::size_t span;
    Interval range;
    double before;  ///< The length up to the cell's start.
    bool straight;
  };

  /// The path must outlive the table.
  explicit LengthTable(const PiecewiseBezier& path);

  [[nodiscard]] Length total() const { return total_; }
  [[nodiscard]] const std::vector<Cell>& cells() const { return cells_; }
  [[nodiscard]] double at(double t) const;
  [[nodiscard]] double parameter_at(double distance) const;

 private:
  void add(std::size_t span, Interval range, Bezier bezier, double slack);
  [[nodiscard]] double at(const Cell& cell, double t) const;

  const PiecewiseBezier* path_;
  std::vector<Cell> cells_;
  Length total_;
};

}  // namespace reparam::detail
