// Monotone functions t(s) on one interval: the operators M of Bloomenthal and Cohen's Method 1.
#pragma once

#include <functional>

#include "maps/substitution.hpp"

namespace reparam::detail {

/// The slopes dt/ds at the two ends, over the mean slope. Both are positive.
struct Rates {
  double start;
  double end;
};

/// Two linear rational pieces with a C1 joint, and with those slopes (Fuhr and Kallay 1992).
std::array<Piece, 2> linear_rational(Interval s, Interval t, Rates rates);

/// Two parabolas with a C1 joint, convex or concave if the data are (Schumaker 1983). They have those slopes,
/// unless both are so steep that the function would fall in between.
std::array<Piece, 2> shape_preserving_quadratic(Interval s, Interval t, Rates rates);

struct Remez {
  double weight;  ///< The w of w u / (1 - u + w u).
  double error;   ///< The largest.
  int steps;
};

/// The linear rational function nearest to `wanted`, which rises from 0 to 1 on [0, 1], by the second Remez
/// algorithm (Casciola and Morigi, section 5.2).
Remez remez(const std::function<double(double)>& wanted);

}  // namespace reparam::detail
