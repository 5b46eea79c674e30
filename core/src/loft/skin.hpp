// A fair C2 surface through matched sections.
//
// Each row of poles is a spline under tension whose polygon follows the motions between the sections. It
// starts as the ordinary cubic spline. Where some row has a needless inflection, overshoots a section or
// leans too far, the tension is raised there, for all rows alike.
//
// So where nothing turns, each row of poles is an affine combination of sections. A line of the surface whose
// points on the sections lie in a plane then stays in it, and no axis is special.
#pragma once

#include "loft/motion.hpp"
#include "loft/net.hpp"

namespace reparam::detail {

/// The sections of one wall, ready to be skinned.
struct Skeleton {
  Matching matching;
  /// Of all the matched sections, or in a ring perhaps of all but the last.
  std::vector<Frame> frames = {};
  std::vector<Motion> motions = {};
  /// They rise, and are one more than the motions.
  std::vector<double> stations = {};
  /// Whether the loft has inner walls, whose distance from the outer one is to be kept.
  bool hollow = false;
  /// So many sections at either end only shape the skin between the others, and lie outside it.
  std::size_t margin = 0;
};

/// Each step of `tension` brings the surface nearer to the polygon of its sections.
Net skin(const Skeleton& skeleton, const LoftOptions& options, int tension);

}  // namespace reparam::detail
