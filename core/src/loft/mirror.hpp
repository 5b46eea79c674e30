// The other half of a hull: the mirror image of a wall in the plane y = 0, and the deck between the two.
#pragma once

#include "loft/frames.hpp"
#include "loft/net.hpp"

namespace reparam::detail {

/// The half keeps its parameters. Its image lies beyond the end of u at which it meets the centreplane, and
/// the deck after both.
class Centreplane {
 public:
  /// Throws Error unless the sections are open, lie on one side of the plane, and have one end in it. The
  /// deck is left out if their other ends lie there too.
  Centreplane(const Matching& half, std::span<const std::string> names, bool deck, double tolerance);

  [[nodiscard]] Net whole(const Net& half) const;
  /// Only its curves and corners are changed.
  [[nodiscard]] Matching whole(Matching half) const;

 private:
  /// Rising parameters of the half, with their images.
  [[nodiscard]] std::vector<double> with_images(std::span<const double> values, std::size_t dropped) const;

  Interval domain_;
  std::array<bool, 2> on_plane_ = {};  ///< For each end of the sections.
  bool deck_;
};

}  // namespace reparam::detail
