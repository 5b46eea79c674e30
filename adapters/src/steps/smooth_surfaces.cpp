// An extrusion or a revolution moves as far as the curve that defines it, since both place that curve
// rigidly. An offset would follow the normal, on which a deviation gives no bound, so it stays.
#include <GeomAdaptor_Surface.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Precision.hxx>
#include <algorithm>

#include "geometry/convert.hpp"
#include "geometry/knots.hpp"
#include "geometry/swept.hpp"
#include "reparam/heal.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/occt/surfaces.hpp"
#include "reparam/reparametrize.hpp"
#include "say.hpp"
#include "steps/overhang.hpp"
#include "steps/steps.hpp"

namespace reparam::occt {
namespace {

/// The tolerance and the report are in the surface's own unit.
SurfaceRepair repair_surface(const Handle(Geom_Surface) & surface, const Options& options);

SurfaceRepair repair_spline(const Handle(Geom_BSplineSurface) & spline, const Options& options) {
  const auto poles = static_cast<std::size_t>(spline->NbUPoles()) * spline->NbVPoles();
  if (spline->Continuity() != GeomAbs_C0 && !options.simplify)
    return {.report = {.poles_before = poles, .poles_after = poles}};
  const Surface before = to_surface(spline);
  const SurfaceResult result = reparam::heal(before, options);
  return {result.changed() ? to_occt(result.surface) : nullptr,
          {{result.maps[0], result.maps[1]}, {before.periodic(0), before.periodic(1)}},
          {{},
           result.status,
           result.reason,
           result.deviation,
           poles,
           result.surface.distinct_poles(),
           result.reason_data}};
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
                                     result.curve.distinct_poles(),
                                     proof.reason_data}};
  if (!proof.changed()) return repair;
  const int direction = profile_direction(swept);
  repair.map.maps[direction] = proof.map;
  repair.map.periodic[direction] = before.periodic();
  repair.surface = swept_like(swept, to_occt(result.curve));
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

SurfaceRepair repair_surface(const Handle(Geom_Surface) & surface, const Options& options) {
  if (const auto trimmed = Handle(Geom_RectangularTrimmedSurface)::DownCast(surface))
    return repair_trimmed(*trimmed, options);
  if (const auto spline = Handle(Geom_BSplineSurface)::DownCast(surface))
    return repair_spline(spline, options);
  if (!profile_of(surface).IsNull())
    return repair_swept(Handle(Geom_SweptSurface)::DownCast(surface), options);
  SurfaceRepair none;
  if (surface->Continuity() == GeomAbs_C0) none.decline(say("offset-surface"));
  return none;
}

/// Drops the maps that move no parameter, so that the pcurves on the surface may stay.
void drop_idle_maps(const Handle(Geom_Surface) & old, SurfaceMap& map) {
  const GeomAdaptor_Surface surface(old);
  for (const bool u : {true, false}) {
    std::optional<ParameterMap>& own = map.maps[u ? 0 : 1];
    if (!own) continue;
    NCollection_Array1<double> knots(
        1, 1 + (u ? surface.NbUIntervals(GeomAbs_CN) : surface.NbVIntervals(GeomAbs_CN)));
    u ? surface.UIntervals(knots, GeomAbs_CN) : surface.VIntervals(knots, GeomAbs_CN);
    if (!moves_parameter(*own, {&knots.First(), static_cast<std::size_t>(knots.Size())})) own.reset();
  }
}

SurfaceRepair smooth_surface(const Workpiece& work, std::size_t surface) {
  const SourceSurface& old = work.inventory.surfaces[surface];
  Options options = work.options.curve;
  options.tolerance = kSurfaceShare * work.tolerance / old.unit;
  UsedParameters used(old.surface);
  if (basis_of(old.surface)->Continuity() == GeomAbs_C0 || options.simplify) {
    for (const EdgeOnFace& face : work.edges_on(surface)) {
      if (face.bare() || !(face.range.width() > 0)) continue;
      // A pcurve that is of no known kind cannot follow the surface anyway.
      if (const std::optional<Approximation> found =
              approximation(face.pcurve, face.range, Precision::PConfusion()))
        used.add(face.support.in_uv(found->curve));
    }
  }
  SurfaceRepair repair = repair_surface(used.widen_trim(old.surface), options);
  repair.report.deviation *= old.unit;
  used.cover(repair, kSurfaceShare * work.tolerance, old.unit);
  drop_idle_maps(old.surface, repair.map);
  return repair;
}

}  // namespace

std::vector<SurfaceRepair> smooth_surfaces(const Workpiece& work, const Message_ProgressRange& progress) {
  return repair_each_surface(work, progress, [&](std::size_t i) { return smooth_surface(work, i); });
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
