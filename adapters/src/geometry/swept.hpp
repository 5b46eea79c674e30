// Extrusions and revolutions, as the curve that they sweep: their profile.
#pragma once

#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>

#include "geometry/convert.hpp"

namespace reparam::occt {

/// The parameter of a swept surface that is its profile's: u (0) or v (1).
inline int profile_direction(const Handle(Geom_Surface) & swept) {
  return swept->IsKind(STANDARD_TYPE(Geom_SurfaceOfRevolution)) ? 1 : 0;
}

/// The same sweep of another profile.
inline Handle(Geom_Surface)
    swept_like(const Handle(Geom_Surface) & swept, const Handle(Geom_Curve) & profile) {
  if (const auto revolved = Handle(Geom_SurfaceOfRevolution)::DownCast(swept))
    return new Geom_SurfaceOfRevolution(profile, revolved->Axis());
  return new Geom_SurfaceOfLinearExtrusion(profile, Handle(Geom_SweptSurface)::DownCast(swept)->Direction());
}

/// The spline that a swept surface is made from, or null.
inline Handle(Geom_Curve) profile_of(const Handle(Geom_Surface) & surface) {
  const auto swept = Handle(Geom_SweptSurface)::DownCast(surface);
  return !swept.IsNull() && is_spline(swept->BasisCurve()) ? swept->BasisCurve() : nullptr;
}

}  // namespace reparam::occt
