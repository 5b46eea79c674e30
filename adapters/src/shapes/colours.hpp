// Which colours an XCAF document shows, and on how much.
#pragma once

#include <TDocStd_Document.hxx>
#include <array>
#include <map>

namespace reparam::occt {

/// For each colour, as red, green, blue and opacity from 0 to 255: how many faces, edges and free vertices
/// show it. A colour of a whole part counts for its faces and for what lies on no face.
using ColourCounts = std::map<std::array<long, 4>, int>;

ColourCounts colour_counts(const Handle(TDocStd_Document) & document);

/// How many show their colour in the first, but not in the second.
int lost_colours(const ColourCounts& before, const ColourCounts& after);

}  // namespace reparam::occt
