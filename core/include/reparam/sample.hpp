// Points and tangents at equal steps along a curve.
#pragma once

#include <cstddef>
#include <vector>

#include "reparam/curve.hpp"

namespace reparam {

/// Give either the step or the count.
struct SampleOptions {
  /// A table of so many points takes about 300 MB.
  static constexpr std::size_t kMaxCount = 2'000'000;

  enum class By {
    kLength,  ///< Equal steps of arc length.
    kTime,    ///< Equal steps of the parameter, which is the time of a retimed curve.
  };

  /// From the start on. The end is always a sample too, so the last step may be shorter.
  double step = 0;
  /// With both ends, so at least 2.
  std::size_t count = 0;
  By by = By::kLength;
};

struct Sample {
  Point point;
  /// Of unit length. At a corner or a stop it is the direction in which the curve goes on.
  Point tangent;
  double distance;  ///< The arc length from the start, to within the error of `ArcLength::total`.
  double time;      ///< The curve's parameter.
  double speed;     ///< The length of its derivative.
};

/// How many samples `sample` gives. Both throw Error for bad options, and for more than `kMaxCount`.
[[nodiscard]] REPARAM_API std::size_t sample_count(const Curve& curve, const SampleOptions& options);

/// None of a curve that has no length, and so no tangent.
[[nodiscard]] REPARAM_API std::vector<Sample> sample(const Curve& curve, const SampleOptions& options);

}  // namespace reparam
