// Where two curves come nearest to each other. It steers; the distances that a loft reports are proven later.
#pragma once

#include "input/measured_curve.hpp"

namespace reparam::detail {

/// A curve in short, nearly straight cells, each within one span.
class CellChain {
 public:
  struct Cell {
    std::size_t span;
    Interval range;
    Vec centre;
    double radius;
  };

  explicit CellChain(const Curve& curve);

  [[nodiscard]] const PiecewiseBezier& path() const { return path_; }
  /// The cell of a part of a span.
  [[nodiscard]] Cell cell(std::size_t span, Interval range) const;
  [[nodiscard]] const std::vector<Cell>& cells() const { return cells_; }

 private:
  PiecewiseBezier path_;
  std::vector<Cell> cells_;
};

struct Crossing {
  std::array<double, 2> parameters = {};
  std::array<Vec, 2> points = {};
  double gap = kInfinity;
};

/// The search ends at a gap of `enough`.
Crossing nearest_points(const CellChain& first, const CellChain& second, double enough);

}  // namespace reparam::detail
