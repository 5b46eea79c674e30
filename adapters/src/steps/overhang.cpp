#include "steps/overhang.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "geometry/swept.hpp"
#include "reparam/heal.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/occt/surfaces.hpp"
#include "say.hpp"

namespace reparam::occt {
namespace {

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
  if (!(bound <= tolerance)) repair.decline(say("overhang-would-move"));
}

}  // namespace reparam::occt
