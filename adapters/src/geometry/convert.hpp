// The used part of an OCCT curve as the core's type.
#pragma once

#include <Geom2d_Curve.hxx>
#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>
#include <optional>

#include "reparam/curve.hpp"

namespace reparam::occt {

/// The curve or the surface inside any trimmed ones.
Handle(Geom_Curve) basis_of(Handle(Geom_Curve) curve);
Handle(Geom2d_Curve) basis_of(Handle(Geom2d_Curve) curve);
Handle(Geom_Surface) basis_of(Handle(Geom_Surface) surface);

/// Whether that is a B-spline or Bézier curve.
bool is_spline(const Handle(Geom_Curve) & curve);

/// The part of such a curve on `range`. A whole period stays periodic.
Curve spline_part(const Handle(Geom_Curve) & curve, Interval range);

/// A curve with the same parameter as another, and within `error` of it.
struct Approximation {
  Curve curve;
  double error = 0;
};

/// Exact for lines and splines. Conics get a cubic within `error`. Other kinds get nothing.
std::optional<Approximation> approximation(const Handle(Geom2d_Curve) & curve, Interval range, double error);

}  // namespace reparam::occt
