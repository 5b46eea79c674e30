// Decides whether two polygons can be walked on a leash (Alt and Godau 1995).
//
// The pairs of places within the leash are convex in the cell of any two sides. So it is enough to carry,
// from cell to cell, the intervals of their borders that can be reached. Only cells that are reached are
// visited: for close curves, a thin band.
#pragma once

#include "frechet/polygon.hpp"

namespace reparam::detail {

/// A place on each polygon.
struct Pair {
  double a;
  double b;
};

struct Walk {
  enum class Kind { kPossible, kImpossible, kUnknown };

  Kind kind = Kind::kImpossible;
  /// If possible: rising pairs, with each step inside one cell.
  std::vector<Pair> pairs = {};
  /// If impossible: the furthest place on the first polygon that can be reached.
  double furthest = 0;
};

class FreeSpace {
 public:
  /// The cells of one walk are kept for tracing it back. This caps their memory at some 320 MB.
  static constexpr std::size_t kMaxStored = 8'000'000;

  /// The polygons must outlive this. Each cell that is visited is taken off the budget.
  FreeSpace(const Polygon& a, const Polygon& b, std::size_t& budget) : a_(&a), b_(&b), budget_(&budget) {}

  /// From both starts to both ends.
  Walk walk(double leash);

  /// Once round from any start on the second polygon, which has been repeated. Starts that are nearer to each
  /// other than `resolution` are not told apart, and the walk may need that much more leash.
  Walk walk_round(double leash, double resolution);

  /// Whether the last walk stopped at that cap.
  [[nodiscard]] bool full() const { return cells_.size() == kMaxStored; }

 private:
  struct Cell {
    std::size_t b;
    Interval left;    ///< What can be reached of the border at the start of side a, as shares of side b.
    Interval bottom;  ///< And the other way round.
  };

  /// From the start of the first polygon and any place of `start` on the second, to its end and any place of
  /// `end`.
  Walk sweep(double leash, Interval start, Interval end);
  [[nodiscard]] std::vector<Pair> trace(double last) const;
  /// How far along the first polygon the last sweep got, at samples of its last cells.
  [[nodiscard]] double furthest(double leash) const;
  Walk search_starts(double leash, Interval start, double resolution);

  const Polygon* a_;
  const Polygon* b_;
  std::size_t* budget_;
  std::vector<Cell> cells_;
  std::vector<std::size_t> columns_;  ///< Where the cells of each side of the first polygon start.
};

}  // namespace reparam::detail
