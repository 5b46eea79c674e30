// An extrusion or a revolution moves as far as the curve that defines it, since both place that curve
// rigidly. An offset would follow the normal, on which a deviation gives no bound, so it stays.
#include "heal/surfaces.hpp"

#include <Geom_BSplineSurface.hxx>
#include <Geom_ElementarySurface.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>

#include "geometry/convert.hpp"
#include "geometry/knots.hpp"
#include "reparam/heal.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/occt/surfaces.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam::occt {
namespace {

/// The spline that a swept surface is made from, or null.
Handle(Geom_Curve) profile_of(const Handle(Geom_Surface) & surface) {
  const auto swept = Handle(Geom_SweptSurface)::DownCast(surface);
  return !swept.IsNull() && is_spline(swept->BasisCurve()) ? swept->BasisCurve() : nullptr;
}

SurfaceRepair repair_spline(const Handle(Geom_BSplineSurface) & spline, const Options& options) {
  const auto poles = static_cast<std::size_t>(spline->NbUPoles()) * spline->NbVPoles();
  if (spline->Continuity() != GeomAbs_C0 && !options.simplify)
    return {.report = {.poles_before = poles, .poles_after = poles}};
  const Surface before = to_surface(spline);
  const SurfaceResult result = reparam::heal(before, options);
  return {result.changed() ? to_occt(result.surface) : nullptr,
          {{result.maps[0], result.maps[1]}, {before.periodic(0), before.periodic(1)}},
          {{}, result.status, result.reason, result.deviation, poles, result.surface.distinct_poles()}};
}

SurfaceRepair repair_swept(const Handle(Geom_SweptSurface) & swept, Options options) {
  const Curve before = to_curve(swept->BasisCurve());
  options.tolerance = std::max(options.tolerance, smallest_tolerance(before));
  Result result = reparam::heal(before, options);
  if (!result.certificate.changed() && c0_knots(before).empty() && swept->Continuity() == GeomAbs_C0)
    result.certificate = {.status = Status::kImproved,
                          .map = {before.domain(), before.domain()}};  // Trimmed off.
  const Certificate& proof = result.certificate;
  SurfaceRepair repair = {.report = {{},
                                     proof.status,
                                     proof.reason,
                                     proof.changed() ? proof.deviation : 0,
                                     before.distinct_poles(),
                                     result.curve.distinct_poles()}};
  if (!proof.changed()) return repair;
  const auto revolved = Handle(Geom_SurfaceOfRevolution)::DownCast(swept);
  const int direction = revolved.IsNull() ? 0 : 1;
  repair.map.maps[direction] = proof.map;
  repair.map.periodic[direction] = before.periodic();
  if (revolved.IsNull()) {
    repair.surface = new Geom_SurfaceOfLinearExtrusion(to_occt(result.curve), swept->Direction());
  } else {
    repair.surface = new Geom_SurfaceOfRevolution(to_occt(result.curve), revolved->Axis());
  }
  return repair;
}

SurfaceRepair repair_trimmed(const Geom_RectangularTrimmedSurface& trimmed, const Options& options) {
  SurfaceRepair repair = repair_surface(trimmed.BasisSurface(), options);
  if (!repair.changed()) return repair;
  gp_XY low;
  gp_XY high;
  trimmed.Bounds(low.ChangeCoord(1), high.ChangeCoord(1), low.ChangeCoord(2), high.ChangeCoord(2));
  low = repair.map(low);
  high = repair.map(high);
  repair.surface = new Geom_RectangularTrimmedSurface(repair.surface, low.X(), high.X(), low.Y(), high.Y());
  return repair;
}

}  // namespace

void SurfaceRepair::decline(std::string reason) {
  *this = {.report = {report.id, Status::kSkipped, std::move(reason), 0, report.poles_before,
                      report.poles_before}};
}

bool is_free_form(const Handle(Geom_Surface) & surface) {
  const Handle(Geom_Surface) basis = basis_of(surface);
  if (const auto offset = Handle(Geom_OffsetSurface)::DownCast(basis))
    return is_free_form(offset->BasisSurface());
  return !basis.IsNull() &&
         (basis->IsKind(STANDARD_TYPE(Geom_BSplineSurface)) || !profile_of(basis).IsNull());
}

SurfaceRepair repair_surface(const Handle(Geom_Surface) & surface, const Options& options) {
  if (const auto trimmed = Handle(Geom_RectangularTrimmedSurface)::DownCast(surface))
    return repair_trimmed(*trimmed, options);
  if (const auto spline = Handle(Geom_BSplineSurface)::DownCast(surface))
    return repair_spline(spline, options);
  if (!profile_of(surface).IsNull())
    return repair_swept(Handle(Geom_SweptSurface)::DownCast(surface), options);
  SurfaceRepair none;
  if (surface->Continuity() == GeomAbs_C0) none.decline("it is an offset, whose move would have no bound");
  return none;
}

SurfaceSurvey survey_surface(const Handle(Geom_Surface) & surface, const Options& options) {
  const Handle(Geom_Surface) basis = basis_of(surface);
  if (basis->Continuity() != GeomAbs_C0) return {};
  if (basis->IsKind(STANDARD_TYPE(Geom_BSplineSurface))) {
    const auto [c0, creases] = reparam::inspect(to_surface(basis), options);
    return {{}, c0[0].size() + c0[1].size(), creases[0].size() + creases[1].size()};
  }
  if (profile_of(basis).IsNull()) return {{}, 1, 0};
  const Curve profile = to_curve(basis_of(profile_of(basis)));
  Options measuring = options;
  measuring.tolerance = std::max(options.tolerance, smallest_tolerance(profile));
  const Inspection found = reparam::inspect(profile, measuring);
  return {{}, found.c0_knots.size(), found.c0_knots.size() - found.needless_c0_knots.size()};
}

}  // namespace reparam::occt
