// The surface through a network of curves (Gordon 1969).
//
// Each family is refitted on its own knots so that a guide j crosses every section at one u_j, and a section
// k every guide at one v_k. With the skin K through the sections, and blends f_j that are 1 at u_j and 0 at
// the other guides, the surface is
//
//     S(u, v) = K(u, v) + sum of f_j(u) (G_j(v) - K(u_j, v)).
//
// K and the f_j are projected into the two families' own spaces, so the surface needs hardly a knot besides
// theirs. Where a guide and a section miss each other, it passes halfway between them.
#pragma once

#include "loft/frames.hpp"
#include "loft/net.hpp"
#include "loft/network.hpp"
#include "match/matcher.hpp"

namespace reparam::detail {

struct NetworkSurface {
  Matching matching;
  Net net;
  std::vector<double> stations;
  std::vector<double> creases;  ///< In v, with the ends.
  /// Proven.
  std::vector<double> section_distances = {};
  std::vector<double> guide_distances = {};
};

/// It refits more closely if a distance is over the tolerance, but may still miss that in the end.
NetworkSurface surface_through(const Network& network, const MatchOptions& options);

}  // namespace reparam::detail
