#pragma once

#include <algorithm>
#include <limits>
#include <string>
#include <string_view>

#include "reparam/curve.hpp"
#include "reparam/measure.hpp"
#include "reparam/parameter_map.hpp"

namespace reparam {

enum class Status {
  kImproved,   ///< Changed, and every target is met.
  kUnchanged,  ///< Already good.
  kPartial,    ///< Better, but a target is out of reach: see the reason and the true bounds.
  kSkipped,    ///< Kept as it was: see the reason.
};

/// "improved", "unchanged", "partial" or "skipped".
[[nodiscard]] REPARAM_API std::string_view to_string(Status status);

/// How the tangents and the curvature of a result differ from the input's at paired points. A figure that was
/// not measured is NaN.
struct Fairness {
  /// The largest angle between tangents, in degrees.
  double tangent_error = std::numeric_limits<double>::quiet_NaN();
  /// The largest difference of the curvature vectors, as a share of the input's largest curvature. It leaves
  /// out the surroundings of the input's kinks and jumps of curvature, where a smooth result has to blend.
  double curvature_error = std::numeric_limits<double>::quiet_NaN();
  /// The same at the two ends.
  double end_curvature_error = std::numeric_limits<double>::quiet_NaN();
  /// Whether these are bounds. If not, they are the largest values at samples.
  bool proven = false;
};

/// What is proven about a result. The bounds hold whatever the status, and include roundoff.
struct Certificate {
  Status status = Status::kUnchanged;
  std::string reason = {};
  /// An upper bound on |result(map.forward(t)) - input(t)|, and so on the Fréchet distance.
  double deviation = 0;
  /// Bounds on the result's speed over its mean speed.
  Interval speed = {1, 1};
  /// The input's arc length.
  Length length = {};
  ParameterMap map = {{0, 1}, {0, 1}};
  /// Anything else that the caller should know, such as a fallback that was taken.
  std::string note = {};
  /// Unlike the rest, proven only if it says so.
  Fairness fairness = {};
  /// The messages above, as data.
  Diagnostic reason_data = {};
  std::vector<Diagnostic> note_data = {};

  /// The largest relative departure from the mean speed.
  [[nodiscard]] double speed_bound() const { return std::max(speed.upper - 1, 1 - speed.lower); }
  [[nodiscard]] bool changed() const { return status == Status::kImproved || status == Status::kPartial; }
};

struct Result {
  Curve curve;
  Certificate certificate;
};

}  // namespace reparam
