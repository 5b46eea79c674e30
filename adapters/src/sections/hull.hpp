// The stations of a half hull, as a mirrored loft needs them.
#pragma once

#include <vector>

#include "reparam/occt/tables.hpp"

namespace reparam::occt {

/// A table has a half-breadth of 0 where there is no hull: below a rising keel, and beyond the stem. Such
/// points and stations are left out, but for those next to the hull. A station that starts off the
/// centreplane has a flat bottom, and gets a point on it.
void trim_half_hull(std::vector<Station>& stations, std::vector<Diagnostic>& warnings);

}  // namespace reparam::occt
