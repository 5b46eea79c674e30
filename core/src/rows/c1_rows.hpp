// Lowers the multiplicity of C0 knots in a family of rows. The exact ways come first: knot intervals are
// rescaled where the speed jumps, and a scalar factor takes the jump out of the weights. What is left of a
// jump is rounded off, between new knots if it is too large for the spans that there are.
#pragma once

#include "reparam/parameter_map.hpp"
#include "rows/rows.hpp"

namespace reparam::detail {

inline constexpr int kNoSeam = -1;

struct C1Request {
  std::vector<double> knots;  ///< The C0 knots that are to go, in rising order.
  double tolerance = 0;       ///< How far the rows may move, by an estimate.
  int seam = kNoSeam;         ///< Of periodic rows: how many derivatives are continuous there.
  bool rescale = true;        ///< Whether the parameter may change.
  bool equal_ends = false;    ///< Whether the weights at the two ends have to come out equal.
  bool cautious = false;      ///< Leaves out the steps whose error is not estimated.

  /// What to ask for when the proof has refused the outcome.
  void tighten() {
    tolerance /= 3;
    cautious = true;
  }
};

/// After so many requests, the error is not one that a smaller tolerance lessens.
inline constexpr int kC1Attempts = 6;

struct C1Rows {
  Rows rows;            ///< Clamped, on the same domain. A knot that could not go is still C0.
  int seam;             ///< The continuity with which to wrap them, or kNoSeam.
  ParameterMap map;     ///< Linear on each span of the input.
  bool exact;           ///< Whether no jump was rounded off that is more than noise.
  bool degree_ran_out;  ///< Whether a scalar factor was needed, but would have passed degree 25.

  /// Row j, periodic if the input was.
  [[nodiscard]] Curve::Data row(std::size_t j, int dimension = 3) const;
};

/// The caller certifies the outcome.
C1Rows make_c1(const Rows& rows, const C1Request& request);

}  // namespace reparam::detail
