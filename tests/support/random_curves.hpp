// Seeded random curves, the same on every platform.
#pragma once

#include <cstdint>

#include "reparam/curve.hpp"

namespace support {

/// Degree 1 to 25, with or without weights, repeated knots and repeated poles; clamped, unclamped or
/// periodic; in one to three dimensions; at a scale of 1e-3 to 1e6.
struct RandomCurve {
  explicit RandomCurve(std::uint64_t seed);

  double scale = 1;
  /// From 1e-7 to 1e-3 of the scale.
  double tolerance = 1;
  reparam::Curve curve;
};

}  // namespace support
