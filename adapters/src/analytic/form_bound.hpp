// Proven bounds on how far a spline is from an analytic form. Each is infinite unless it is within the limit.
#pragma once

#include <gp_Circ.hxx>
#include <gp_Lin.hxx>

#include "analytic/form.hpp"
#include "geometry/used_surface.hpp"

namespace reparam::occt {

/// No point of the used part of the surface is further from the form.
double distance_bound(const UsedSurface& used, const Form& form, double limit);

/// On the Fréchet distance between a curve and a range of a line or a circle.
double distance_bound(const Curve& curve, const gp_Lin& line, Interval range, double limit);
double distance_bound(const Curve& curve, const gp_Circ& circle, Interval range, double limit);

}  // namespace reparam::occt
