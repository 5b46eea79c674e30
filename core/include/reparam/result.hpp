#pragma once

#include <algorithm>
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

  /// The largest relative departure from the mean speed.
  [[nodiscard]] double speed_bound() const { return std::max(speed.upper - 1, 1 - speed.lower); }
  [[nodiscard]] bool changed() const { return status == Status::kImproved || status == Status::kPartial; }
};

struct Result {
  Curve curve;
  Certificate certificate;
};

}  // namespace reparam
