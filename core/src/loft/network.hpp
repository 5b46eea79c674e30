// Sections and guides that cross each other, sorted and turned alike.
#pragma once

#include "reparam/match.hpp"

namespace reparam::detail {

/// Where a guide meets the sections.
struct GuidePlace {
  enum class Kind { kPin, kStart, kEnd };

  Kind kind;
  int pin = 0;  ///< Its index among the pins of each section.
};

struct Network {
  /// In the order of the guides, with a pin at each crossing that is not at an end. Open ones run one way if
  /// the guides tell which.
  std::vector<Section> sections;
  std::vector<std::size_t> order;
  std::vector<bool> reversed;
  bool directed = false;
  /// From the first section to the last, with a pin at each between.
  std::vector<Section> guides;
  /// Guides that meet every section at the same points, such as the two at a seam, have one place.
  std::vector<GuidePlace> places;
  std::vector<std::string> pin_names;  ///< The guide of each pin.
  double gap = 0;                      ///< The widest at a crossing.
  std::vector<Diagnostic> warnings = {};
};

/// Throws Error, with the names and the place, if a guide misses a section by more than the tolerance, or the
/// curves do not cross in one order.
Network network_of(std::span<const Section> sections, std::span<const Section> guides,
                   const MatchOptions& options);

}  // namespace reparam::detail
