// Seeded random curves, the same on every platform.
#pragma once

#include <cstdint>

#include "reparam/laws.hpp"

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

/// With weights on any scale from 1e-30 to 1e30, often at one of those limits. One time in ten their ratios
/// change too, by up to 1e6.
reparam::Curve with_extreme_weights(const reparam::Curve& curve, std::uint64_t seed);

/// Of the parameter or of distance, and to be stretched. It has degree 1 to 3, may fall or rest, and may have
/// weights on any scale.
reparam::Law random_law(std::uint64_t seed);

}  // namespace support
