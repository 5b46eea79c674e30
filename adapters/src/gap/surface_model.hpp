// OCCT's surfaces, with OCCT's parametrizations, at parameters that are Taylor models.
#pragma once

#include <Geom_Surface.hxx>
#include <optional>

#include "gap/spline_model.hpp"

namespace reparam::occt {

struct SurfaceModel {
  /// For u and v. A direction in which the surface is one analytic piece has none.
  std::array<std::optional<KnotVector>, 2> knots;
  /// With the two partial derivatives if they are asked for. An offset surface has none to give.
  std::function<SurfaceJet(const SpanParameter& u, const SpanParameter& v, bool derivatives)> jet;
};

/// Planes, quadrics, tori, splines, extrusions and revolutions of any of OCCT's curves, and offsets of all
/// those. Nothing for a class that an application derived itself.
std::optional<SurfaceModel> surface_model(const Handle(Geom_Surface) & surface);

}  // namespace reparam::occt
