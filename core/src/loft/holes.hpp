// Which holes of neighbouring sections make one wall.
#pragma once

#include "reparam/match.hpp"

namespace reparam::detail {

/// The curves of each wall, the outer one first. Holes pair by their places and sizes, relative to the outer
/// curve. Throws Error if the sections have unequally many.
std::vector<std::vector<Section>> walls_of(std::span<const Section> sections);

}  // namespace reparam::detail
