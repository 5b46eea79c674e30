// A rational Bézier patch: homogeneous Bernstein coefficients on the unit square. What is done to a curve's
// span is done to a patch row by row.
#pragma once

#include "curve/piecewise_bezier.hpp"
#include "reparam/surface.hpp"

namespace reparam::detail {

class Patch {
 public:
  /// All coefficients are zero.
  explicit Patch(std::array<int, 2> degrees)
      : degrees_(degrees), values_(static_cast<std::size_t>((degrees[0] + 1) * (degrees[1] + 1))) {}

  [[nodiscard]] int degree(int direction) const { return degrees_[direction]; }
  [[nodiscard]] std::span<Vec> values() { return values_; }
  [[nodiscard]] std::span<const Vec> values() const { return values_; }
  Vec& operator()(int i, int j) { return values_[i * (degrees_[1] + 1) + j]; }
  const Vec& operator()(int i, int j) const { return values_[i * (degrees_[1] + 1) + j]; }

  /// Row j along a direction.
  [[nodiscard]] Bezier row(int direction, int j) const {
    Bezier row(degrees_[direction]);
    for (int i = 0; i <= row.degree(); ++i) row[i] = direction == 0 ? (*this)(i, j) : (*this)(j, i);
    return row;
  }
  void set_row(int direction, int j, const Bezier& row) {
    for (int i = 0; i <= row.degree(); ++i) (direction == 0 ? (*this)(i, j) : (*this)(j, i)) = row[i];
  }

 private:
  std::array<int, 2> degrees_;
  std::vector<Vec> values_;
};

/// The poles that act on the spans from these two knots on, relative to `origin`. The heaviest weight is in
/// [1, 2).
Patch control_patch(const Surface& surface, std::array<std::size_t, 2> spans, const Vec& origin);

/// Turns those into the Bézier form along one direction, on a part of the span. The span is taken to run over
/// `whole`.
void to_bezier_form(Patch& patch, const Surface& surface, int direction, std::size_t span, Interval whole,
                    Interval part);

/// The patch becomes what lies past its end along a direction, for so many times its width, or before its
/// start if that is negative. That direction then runs backwards.
void extrapolate(Patch& patch, int direction, double widths);

/// The patch becomes its second half along a direction, and the first is returned.
Patch split_off_half(Patch& patch, int direction);

/// a - b, point by point. Its weights are the products of theirs.
Patch difference(const Patch& a, const Patch& b, bool rational);

/// The largest distance of a control point from the origin, which bounds that of the patch. Infinite if the
/// arithmetic has failed.
double radius(const Patch& patch);

/// An upper bound on the speed along a direction, by a parameter from 0 to 1.
double top_speed(const Patch& patch, int direction);

}  // namespace reparam::detail
