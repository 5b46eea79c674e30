// An extrusion or a revolution moves as far as the curve that defines it, since both place that curve
// rigidly. An offset would follow the normal, on which a deviation gives no bound, so it stays.
#include "heal/surfaces.hpp"

#include <Geom_BSplineSurface.hxx>
#include <Geom_ElementarySurface.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <algorithm>
#include <numeric>

#include "geometry/convert.hpp"
#include "geometry/knots.hpp"
#include "geometry/swept.hpp"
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

/// A spline surface as it is, and a swept one as its profile, which stands still in the other direction.
Surface net_of(const Handle(Geom_Surface) & surface) {
  if (profile_of(surface).IsNull()) return to_surface(surface);
  const Curve::Data profile = to_curve(profile_of(surface)).data();
  const int along = profile_direction(surface);
  Surface::Data net;
  net.degrees[along] = profile.degree;
  net.knots[along] = profile.knots;
  net.degrees[1 - along] = 1;
  net.knots[1 - along] = {0, 0, 1, 1};
  for (std::size_t k = 0; k < 2 * profile.poles.size(); ++k) {
    const std::size_t i = along == 0 ? k / 2 : k % profile.poles.size();
    net.poles.push_back(profile.poles[i]);
    if (!profile.weights.empty()) net.weights.push_back(profile.weights[i]);
  }
  return Surface(std::move(net));
}

}  // namespace

UsedParameters::UsedParameters(const Handle(Geom_Surface) & surface) : surface_(basis_of(surface)) {
  surface_->Bounds(domain_[0].lower, domain_[0].upper, domain_[1].lower, domain_[1].upper);
  if (surface_->IsUPeriodic()) domain_[0] = {-INFINITY, INFINITY};
  if (surface_->IsVPeriodic()) domain_[1] = {-INFINITY, INFINITY};
  if (const Handle(Geom_Curve) profile = profile_of(surface_)) {
    domain_[1 - profile_direction(surface_)] = {-INFINITY, INFINITY};
    if (profile != basis_of(profile))
      domain_[profile_direction(surface_)] = {profile->FirstParameter(), profile->LastParameter()};
  }
  ranges_ = domain_;
}

Handle(Geom_Surface) UsedParameters::widen_trim(const Handle(Geom_Surface) & surface) {
  const Handle(Geom_Curve) profile = profile_of(surface_);
  const Handle(Geom_Curve) basis = basis_of(profile);
  if (profile == basis || ranges_ == domain_) return surface;
  const int along = profile_direction(surface_);
  Interval& trim = domain_[along] = ranges_[along];
  Handle(Geom_Curve) wider = basis;
  if (!basis->IsPeriodic())
    trim = {std::max(trim.lower, basis->FirstParameter()), std::min(trim.upper, basis->LastParameter())};
  if (basis->IsPeriodic() && trim.width() >= basis->Period()) {
    trim = ranges_[along] = {-INFINITY, INFINITY};
  } else {
    wider = to_occt(spline_part(basis, trim));
  }
  return surface_ = swept_like(surface_, wider);
}

// A curve lies in the hull of its poles, which comes closer to it as it is halved.
void UsedParameters::add(const Curve& pcurve, int halvings) {
  constexpr int kMaxHalvings = 8;  // Each leaves a quarter of the hull's excess.
  const auto is_inside = [&](const Point& p) {
    return ranges_[0].lower <= p[0] && p[0] <= ranges_[0].upper && ranges_[1].lower <= p[1] &&
           p[1] <= ranges_[1].upper;
  };
  const auto take_in = [&](const Point& p) {
    for (const int k : {0, 1})
      ranges_[k] = {std::min(ranges_[k].lower, p[k]), std::max(ranges_[k].upper, p[k])};
  };
  const auto [lower, upper] = pcurve.domain();
  const double middle = std::midpoint(lower, upper);
  for (const double t : {lower, middle, upper}) take_in(pcurve.point(t));
  if (std::ranges::all_of(pcurve.poles(), is_inside)) return;
  if (halvings == kMaxHalvings || middle == lower || middle == upper) {
    std::ranges::for_each(pcurve.poles(), take_in);
    return;
  }
  add(pcurve.segment({lower, middle}), halvings + 1);
  add(pcurve.segment({middle, upper}), halvings + 1);
}

void UsedParameters::cover(SurfaceRepair& repair, double tolerance, double unit) const {
  if (!repair.changed() || ranges_ == domain_) return;
  const Surface before = net_of(surface_);
  std::array<Interval, 2> ranges = ranges_;
  const auto map_along = [&](int k) {
    if (std::isinf(domain_[k].lower)) ranges[k] = before.domain(k);
    return repair.map.maps[k].value_or(ParameterMap(before.domain(k), before.domain(k)));
  };
  const SurfaceResult result = {.surface = net_of(basis_of(repair.surface)),
                                .maps = {map_along(0), map_along(1)}};
  const double bound = unit * overhang_deviation(before, result, ranges, tolerance / unit);
  repair.report.deviation = std::max(repair.report.deviation, bound);
  if (!(bound <= tolerance))
    repair.decline("its face reaches past the border of its surface, and would move too far there");
}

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
