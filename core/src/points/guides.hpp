// Estimates of where a curve runs between its points.
#pragma once

#include <span>
#include <vector>

#include "algebra/vec.hpp"

namespace reparam::detail {

struct Guide {
  Vec offset;    ///< From the chord.
  double doubt;  ///< How far from there a fair curve may also run.
};

class Guides {
 public:
  /// No point repeats the one before. They must outlive it.
  Guides(std::span<const Point> points, bool closed, double tolerance);

  /// Whether the chord from point i to the next is a line between bends, and no gap in a curve.
  [[nodiscard]] bool is_line(std::size_t i) const;

  /// At the share u of the chord from point i to the next.
  [[nodiscard]] Guide at(std::size_t i, double u) const;

 private:
  /// The point so many after point i. An open row stops at its ends.
  [[nodiscard]] std::size_t shifted(std::size_t i, std::ptrdiff_t by) const;
  [[nodiscard]] Vec chord(std::size_t i) const { return to_vec(points_[shifted(i, 1)]) - to_vec(points_[i]); }
  [[nodiscard]] Vec curvature(std::size_t i, double reach) const;

  std::span<const Point> points_;
  bool closed_;
  double tolerance_;
  std::vector<Vec>
      moments_;  ///< The second derivatives of the cubic spline through the points, by chord length.
};

}  // namespace reparam::detail
