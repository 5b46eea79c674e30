// How a ring closes. A twisted one comes back to its first section on another corner, so that no surface
// which is periodic in v can be its skin. It is then skinned as an open loft that goes more than once round.
#pragma once

#include "loft/skin.hpp"

namespace reparam::detail {

/// Whether the last section is the first one again, whatever its seam.
bool repeats_first(const Skeleton& skeleton, double tolerance);

/// If the last of the skeleton's frames does not pair with the first at equal parameters, matches the
/// sections anew, with the first once more at the end and with margins. `sections` are those of the frames.
void unroll_if_twisted(Skeleton& skeleton, std::span<const Section> sections, const MatchOptions& options);

}  // namespace reparam::detail
