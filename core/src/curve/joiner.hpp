// Strings rational Bézier spans together into one curve, with knots of full multiplicity.
#pragma once

#include "curve/piecewise_bezier.hpp"

namespace reparam::detail {

/// The same span with the weight 1 at both ends, by a Möbius change of its parameter. The ratios of the end
/// weights multiply along a chain, and soon pass any limit. So a chain whose parameter is free is made of
/// these.
Bezier with_unit_end_weights(Bezier span);

class Joiner {
 public:
  Joiner(int dimension, int degree) : data_{.dimension = dimension, .degree = degree} {}

  /// The span is relative to `origin`, and is raised to the degree. Its weights are scaled to go on from the
  /// last, and it shares that pole (Casciola and Morigi, section 8). One with an empty range is left out.
  void add(const Bezier& span, const Vec& origin, Interval range);

  /// The lightest weight is 1, and weights that are equal but for roundoff are dropped.
  Curve::Data finish();

 private:
  Curve::Data data_;
};

}  // namespace reparam::detail
