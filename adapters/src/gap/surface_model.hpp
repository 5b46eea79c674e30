// OCCT's curves and surfaces, with OCCT's parametrizations, at parameters that are Taylor models.
#pragma once

#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>
#include <functional>
#include <optional>

#include "gap/spline_model.hpp"

namespace reparam::occt {

struct CurveModel {
  std::optional<KnotVector> knots;  ///< None if it is one analytic piece.
  /// An offset curve gives up to one derivative, and the others two.
  std::function<CurveJet(const SpanParameter& t, int derivatives)> jet;
};

/// Lines, conics, splines and offsets of those. Nothing for a class that an application derived itself.
std::optional<CurveModel> curve_model(const Handle(Geom_Curve) & curve);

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
