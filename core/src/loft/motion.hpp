// The rigid motion that takes one section to the next, where there is one to speak of.
//
// Straight rulings between two sections that are turned against each other cut the corner, so a twisted
// column gets a waist and an elbow narrows. Here each point follows the screw that best takes the one section
// to the other, while what is left of their difference is blended linearly.
#pragma once

#include "loft/frames.hpp"
#include "points/tension_spline.hpp"
#include "reparam/loft.hpp"

namespace reparam::detail {

/// By default it does not turn, and its paths are straight.
struct Motion {
  Vec axis{};
  double angle = 0;
  /// The point that it turns about runs straight from the first of these to the second.
  std::array<Vec, 2> pivots = {};

  [[nodiscard]] bool turns() const { return angle > 0; }

  /// A vector, turned by this share of the angle.
  [[nodiscard]] Vec turned(const Vec& vector, double share) const;

  /// The path from one homogeneous point to another, for x from 0 to 1.
  [[nodiscard]] RowJet path(const Vec& from, const Vec& to, double x) const;

  /// The mean length of the paths between two sections.
  [[nodiscard]] double mean_length(const Frame& from, const Frame& to) const;
};

/// For each section, the normal of its plane, towards the end of the loft. A line or a point has many; the
/// one along the loft is taken.
std::vector<Vec> headings_of(std::span<const Frame> frames, const LoftOptions& options);

/// One for each interval, and so for a ring as many as it has sections.
std::vector<Motion> motions_of(std::span<const Frame> frames, const LoftOptions& options);

}  // namespace reparam::detail
