// Gives a form the parameters under which it can take the place of a surface.
#pragma once

#include <Geom_ElementarySurface.hxx>
#include <functional>

#include "analytic/form.hpp"
#include "geometry/used_surface.hpp"

namespace reparam::occt {

/// From the parameters of a point on an old surface to those on the new one. Its angles are continuous over
/// the used part, so the two sides of a seam are a full turn apart.
using Relocation = std::function<gp_XY(const gp_XY&)>;

struct FormSurface {
  /// Its normal is on the side of the old surface's. Where that is towards the axis, its frame is
  /// left-handed.
  Handle(Geom_ElementarySurface) surface;
  Relocation relocation;
};

/// Throws Error if the used part goes round a point of the axis, where the form's angle has no value.
FormSurface form_surface(const Form& form, const UsedSurface& used);

/// The parameters of a point's foot on an analytic surface, with the angles that are nearest to `guess`.
gp_XY parameters_on(const Handle(Geom_Surface) & surface, const gp_Pnt& point, const gp_XY& guess);

}  // namespace reparam::occt
