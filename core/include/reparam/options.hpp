#pragma once

#include <cstddef>

namespace reparam {

/// The parameter range of a changed curve.
enum class Domain {
  kLength,  ///< From 0 to the input's length.
  kUnit,    ///< From 0 to 1.
  kKeep,    ///< The input's.
};

struct Options {
  /// The largest deviation, in the curve's unit. Never exceeded.
  double tolerance = 1e-4;
  /// The largest relative departure from the mean speed.
  double speed_tolerance = 0.01;
  /// The result has at least this many continuous derivatives, except at corners: 0 to 4.
  int continuity = 2;
  int max_degree = 7;
  /// In degrees. A joint whose tangent turns by more is a corner and stays sharp; a flatter one is smoothed.
  double corner_angle = 0.5;
  Domain domain = Domain::kLength;
  /// Also shrink a curve whose speed is already good.
  bool simplify = false;
  /// The budget of the adaptive search: how many polynomial pieces it may use.
  std::size_t max_pieces = 200'000;
};

/// Throws Error if an option is out of its range.
void validate(const Options& options);

}  // namespace reparam
