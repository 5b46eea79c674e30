// Where a section's lines and circular arcs end. Designers draw with these, so their joints correspond
// between sections even where the tangent does not turn.
#pragma once

#include "input/measured_curve.hpp"

namespace reparam::detail {

/// Adds those joints to the corners. If the seam is one, it is no longer smooth.
void add_edge_joints(const MeasuredCurve& input, Singularities& singularities);

}  // namespace reparam::detail
