// OCCT curves to and from the core's type. Every function throws reparam::Error for a curve it cannot take.
#pragma once

#include <Geom2d_BSplineCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Law_BSpline.hxx>

#include "reparam/laws.hpp"
#include "reparam/occt/api.hpp"
#include "reparam/options.hpp"
#include "reparam/result.hpp"

namespace reparam::occt {

/// A B-spline or Bézier curve, or a trimmed one, with its own parametrization.
[[nodiscard]] REPARAM_OCCT_API Curve to_curve(const Handle(Geom_Curve) & curve);
[[nodiscard]] REPARAM_OCCT_API Curve to_curve_2d(const Handle(Geom2d_Curve) & curve);

/// Periodic if the curve is. The first takes curves in the plane too, as lying in z = 0.
[[nodiscard]] REPARAM_OCCT_API Handle(Geom_BSplineCurve) to_occt(const Curve& curve);
[[nodiscard]] REPARAM_OCCT_API Handle(Geom2d_BSplineCurve) to_occt_2d(const Curve& curve);

/// OCCT's scalar splines, for laws and inverses.
[[nodiscard]] REPARAM_OCCT_API Curve to_function(const Handle(Law_BSpline) & function);
[[nodiscard]] REPARAM_OCCT_API Handle(Law_BSpline) to_occt_function(const Curve& function);

template <class Spline>
struct CurveResult {
  Handle(Spline) curve;  ///< Always a new object.
  Certificate certificate;
};

/// `by_arc_length` for an OCCT curve.
[[nodiscard]] REPARAM_OCCT_API CurveResult<Geom_BSplineCurve> clean(const Handle(Geom_Curve) & curve,
                                                                    const Options& options = {});
[[nodiscard]] REPARAM_OCCT_API CurveResult<Geom2d_BSplineCurve> clean_2d(const Handle(Geom2d_Curve) & curve,
                                                                         const Options& options = {});

/// `reparam::retime` for one. A law of distance also takes a trimmed line or conic.
[[nodiscard]] REPARAM_OCCT_API CurveResult<Geom_BSplineCurve> retime(const Handle(Geom_Curve) & curve,
                                                                     const Law& law,
                                                                     const Options& options = {});

}  // namespace reparam::occt
