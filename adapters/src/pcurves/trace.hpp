// The trace of a pcurve is the curve S(p(t)) that it draws on its surface. It is the edge itself where an
// edge has no curve in space, or a file says that the pcurve is to be preferred. Such a pcurve is the edge's
// *master*, as STEP calls it, and a move of its trace needs a bound like that of any curve.
#pragma once

#include <Geom2d_Curve.hxx>
#include <Geom_Curve.hxx>
#include <optional>

#include "geometry/parametrized_surface.hpp"

namespace reparam::occt {

/// A curve in the surface's coordinates, with the pcurve's parameter.
struct Trace {
  Handle(Geom_Curve) curve;
  double error;  ///< A proven bound on its distance from the true trace, in millimetres.
};

/// Aims at an error of `aim` millimetres. Nothing if no bound within `limit` is proven.
std::optional<Trace> trace_of(const ParametrizedSurface& support, const Handle(Geom2d_Curve) & pcurve,
                              Interval range, double aim, double limit);

/// A proven bound on the Fréchet distance between the traces of two pcurves, in millimetres. `known` is a
/// bound that the caller has already, and will do if it is within the tolerance. Infinite if none is.
double trace_distance(const ParametrizedSurface& old_support, const Curve& old,
                      const ParametrizedSurface& support, const Curve& fresh, double known, double tolerance);

}  // namespace reparam::occt
