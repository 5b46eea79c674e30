// Removes knots from a surface, keeping its degrees and its parameters.
#pragma once

#include <optional>

#include "reparam/surface.hpp"

namespace reparam::detail {

/// The net with as few knots as keep it within `limit` of the surface at samples; nothing if no knot can go.
/// The `kept` knots of each direction, which rise, stay as they are, and so does a seam. The caller certifies
/// the outcome.
std::optional<Surface::Data> with_fewer_knots(const Surface& surface,
                                              const std::array<std::vector<double>, 2>& kept, double limit);

}  // namespace reparam::detail
