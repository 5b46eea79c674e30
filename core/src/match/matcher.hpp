// `match`, with the choices that only a loft makes.
#pragma once

#include "match/rule.hpp"

namespace reparam::detail {

struct PinnedMatching {
  Matching matching;
  /// For each of `matching.pins`, its index among the pins of the sections.
  std::vector<int> pin_numbers;
  /// How far each aligned section may be from what it stands for.
  std::vector<double> slacks;
};

/// Throws Error for bad options or a bad section.
void check_sections(std::span<const Section> sections, const MatchOptions& options);

/// Whether the section counts as a point.
bool is_point(const Section& section, const Options& options);

/// It takes a single section too, and does not look at the rulings.
PinnedMatching match_sections(std::span<const Section> sections, const MatchOptions& options,
                              FeatureRules rules);

/// Measures the longest ruling, and warns of sections that seem to be out of order.
void look_at_rulings(std::span<const Section> sections, Matching& matching);

}  // namespace reparam::detail
