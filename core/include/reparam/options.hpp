#pragma once

#include <cstddef>
#include <string_view>

#include "reparam/error.hpp"

namespace reparam {

/// The parameter range of a changed curve.
enum class Domain {
  kLength,  ///< From 0 to the input's length.
  kUnit,    ///< From 0 to 1.
  kKeep,    ///< The input's.
};

/// How the new curve is made. docs/methods.md tells which to pick.
enum class Method {
  kSmooth,      ///< A least squares refit, C2 or better.
  kHermite,     ///< A refit by cubic Hermite interpolation, C1.
  kSchoenberg,  ///< A variation diminishing refit, C2.
  kQuasi,       ///< A refit by quasi-interpolation, C2 or better.
  kQuadratic,   ///< Exact, under a C1 quadratic map: twice the degree.
  kLinear,      ///< Exact, under a piecewise linear map.
  kMoebiusC0,   ///< Exact, under the best linear rational map on each piece.
  kMoebiusC1,   ///< Exact, under a C1 linear rational map.
  kMoebiusL2,   ///< Exact, under the C1 linear rational map of least energy.
};

/// Whether the method keeps the shape exactly.
[[nodiscard]] constexpr bool is_exact(Method method) {
  switch (method) {
    case Method::kSmooth:
    case Method::kHermite:
    case Method::kSchoenberg:
    case Method::kQuasi:
      return false;
    case Method::kQuadratic:
    case Method::kLinear:
    case Method::kMoebiusC0:
    case Method::kMoebiusC1:
    case Method::kMoebiusL2:
      return true;
  }
  return false;
}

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
  Method method = Method::kSmooth;
  /// For the exact methods. If positive, it replaces the speed tolerance: the parameter may differ from the
  /// arc length by this share of the whole.
  double length_tolerance = 0;
  /// For `by_arc_length` with the smooth method: how far the curvature may change where the input's is
  /// continuous, as a share of its largest. With infinity, only the shape and the speed count.
  double curvature_tolerance = 0.05;
  /// Suit a refit to OCCT's sweeps. It takes more poles, and may keep jumps of curvature at C1 knots.
  bool sweep_path = false;
};

/// Throws Error if an option is out of its range.
REPARAM_API void validate(const Options& options);

/// Sets an option from text, by the words of the command line: ("speed-tolerance", "0.001"). Letter case, '-'
/// and '_' do not count. Returns false for an unknown name, and throws Error for a value of the wrong kind.
[[nodiscard]] REPARAM_API bool set_option(Options& options, std::string_view name, std::string_view value);

}  // namespace reparam
