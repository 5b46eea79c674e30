// Pcurves on analytic surfaces, where the parameters of a point have a closed form.
#pragma once

#include "analytic/form_surface.hpp"
#include "pcurves/follow.hpp"

namespace reparam::occt {

/// The pcurve of a curve over the face's range: a line or a circle if it is one. `middle` is about its middle
/// point, and tells which turn of the surface it lies on. Throws Error if none is found.
NewPcurve pcurve_on_form(const Handle(Geom_Curve) & curve, const EdgeOnFace& face, const gp_XY& middle,
                         const Allowance& allowance);

/// A degenerate edge on the surface that replaces its own. Nothing if that has no pole or apex there, and so
/// needs no such edge.
std::optional<EdgeOnFace> degenerate_on_form(const EdgeOnFace& old, const UsedSurface& used,
                                             const FormSurface& fresh);

}  // namespace reparam::occt
