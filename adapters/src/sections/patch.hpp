// Cuts a surface along parameter lines, exactly: OCCT's own Segment moves a cut to any knot that is near.
#pragma once

#include <span>

#include "reparam/surface.hpp"

namespace reparam::occt {

/// The parts between these values, which rise from one end of that direction to the other. With no value
/// between the ends, the surface stays as it is, periodic or not.
std::vector<Surface> split(const Surface& surface, int direction, std::span<const double> cuts);

}  // namespace reparam::occt
