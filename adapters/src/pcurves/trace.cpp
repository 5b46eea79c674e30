#include "pcurves/trace.hpp"

#include <Adaptor3d_CurveOnSurface.hxx>
#include <Geom2dAdaptor_Curve.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <GeomLib.hxx>
#include <cmath>

#include "gap/gap.hpp"
#include "geometry/exact_curve.hpp"
#include "reparam/distance.hpp"
#include "reparam/occt/curves.hpp"

namespace reparam::occt {
namespace {

/// For a pcurve in a file's parameters.
std::optional<Trace> trace_in_file(const ParametrizedSurface& support, const Curve& pcurve, double limit) {
  return trace_of({.surface = support.surface, .unit = support.unit}, to_occt_2d(support.in_uv(pcurve)),
                  pcurve.domain(), limit / 4, limit);
}

}  // namespace

std::optional<Trace> trace_of(const ParametrizedSurface& support, const Handle(Geom2d_Curve) & pcurve,
                              Interval range, double aim, double limit) {
  constexpr int kMaxDegree = 9;    // As for a refit.
  constexpr int kMaxSpans = 1000;  // Past this, OCCT's approximation takes seconds.
  // A smooth curve is of more use, but cannot follow a trace that has corners.
  for (const GeomAbs_Shape continuity : {GeomAbs_C1, GeomAbs_C0}) {
    Adaptor3d_CurveOnSurface on_surface(new Geom2dAdaptor_Curve(pcurve, range.lower, range.upper),
                                        new GeomAdaptor_Surface(support.surface));
    Handle(Geom_Curve) curve;
    double largest = 0;
    double mean = 0;
    try {
      GeomLib::BuildCurve3d(aim / support.unit, on_surface, range.lower, range.upper, curve, largest, mean,
                            continuity, kMaxDegree, kMaxSpans);
    } catch (const Standard_Failure&) {
      continue;
    }
    if (curve.IsNull()) continue;
    const double error = bound_gap(curve, {support, {}, pcurve, range}, aim / 2).upper;
    if (error <= limit) return Trace{curve, error};
  }
  return {};
}

double trace_distance(const ParametrizedSurface& old_support, const Curve& old,
                      const ParametrizedSurface& support, const Curve& fresh, double known,
                      double tolerance) {
  constexpr double kShare = 1.0 / 16;  // Of the tolerance, for the error of each stand-in for a trace.
  if (known <= tolerance) return known;
  const std::optional<Trace> before = trace_in_file(old_support, old, kShare * tolerance);
  const std::optional<Trace> after = trace_in_file(support, fresh, kShare * tolerance);
  if (!before || !after) return INFINITY;
  const double errors = before->error + after->error;
  const Distance found =
      distance(exact_curve(before->curve, old.domain()), exact_curve(after->curve, fresh.domain()),
               {.tolerance = (tolerance - errors) / support.unit, .align = false});
  return found.answer == Answer::kWithin ? support.unit * found.upper + errors : INFINITY;
}

}  // namespace reparam::occt
