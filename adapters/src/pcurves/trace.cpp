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
  constexpr double kShare = 1.0 / 16;  // Of a limit, for the error of each stand-in for a trace.
  // A bound tends to fill its limit. So a closer limit is tried first, which leaves room for a later step.
  for (const double limit : {tolerance / 4, tolerance}) {
    if (known <= limit) return known;
    const std::optional<Trace> before = trace_in_file(old_support, old, kShare * limit);
    const std::optional<Trace> after = before ? trace_in_file(support, fresh, kShare * limit) : std::nullopt;
    if (!before || !after) continue;
    const double errors = before->error + after->error;
    const Distance found =
        distance(exact_curve(before->curve, old.domain()), exact_curve(after->curve, fresh.domain()),
                 {.tolerance = (limit - errors) / support.unit, .align = false});
    if (found.answer == Answer::kWithin) return support.unit * found.upper + errors;
  }
  return INFINITY;
}

}  // namespace reparam::occt
