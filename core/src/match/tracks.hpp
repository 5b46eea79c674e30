// Lines along a loft that pass through corresponding feature points. Each crosses every section, so a section
// that lacks one of its neighbour's corners gets it added: a square can be lofted to a circle or a hexagon.
#pragma once

#include "match/rule.hpp"

namespace reparam::detail {

struct Track {
  std::vector<double> shares;  ///< Of each section's length.
  bool corner = false;         ///< In some section.
  int pin = kNoPin;
  double reward = 0;  ///< Of its most marked feature point.
  double turn = 0;    ///< In the section that was paired last.
};

/// Turns the profiles alike and moves their seams to the first track. The tracks rise from 0, and a last one
/// at 1 closes the list; both count as corners if the profiles are open. Where a side tapers, two have one
/// share.
std::vector<Track> lay_tracks(std::span<Profile> profiles, const FeatureRules& rules);

/// The first profile that has corners, or else the first. It keeps its direction, and the others follow it.
std::size_t model_of(std::span<const Profile> profiles);

}  // namespace reparam::detail
