// Makes a pcurve lag a little behind its curve around one parameter, so that the gap is widest right there.
// The pcurve slides along its own trace, and the curve in space is not touched.
#pragma once

#include "pcurves/follow.hpp"

namespace reparam::occt {

/// The gap is to be `width` at one of the places where an importer measures it, and narrower everywhere else.
/// If the model had a pcurve there, its trace moves by at most `tolerance`, with a bound. Nothing if that is
/// not found.
std::optional<NewPcurve> with_visible_peak(const Handle(Geom_Curve) & curve, const EdgeOnFace& face,
                                           double width, double tolerance);

}  // namespace reparam::occt
