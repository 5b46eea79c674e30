#include "repair/edge.hpp"

#include <Precision.hxx>
#include <algorithm>
#include <numeric>

#include "analytic/form_pcurve.hpp"
#include "batch/stopwatch.hpp"
#include "gap/sampler.hpp"
#include "reparam/occt/curves.hpp"
#include "say.hpp"

namespace reparam::occt {
namespace {

/// The map in the parameters that a file gives the surface, which may be swapped.
SurfaceMap in_file_parameters(const SurfaceMap& map, const gp_GTrsf2d& to_uv) {
  SurfaceMap found;
  for (const int direction : {0, 1}) {
    if (!map.maps[direction]) continue;
    const int axis = to_uv.Value(direction + 1, 1) == 0 ? 1 : 0;
    if (to_uv.Value(direction + 1, axis + 1) != 1 || to_uv.Value(direction + 1, 2 - axis) != 0 ||
        to_uv.Value(direction + 1, 3) != 0)
      throw Error(say("pcurve-in-scaled-parameters"));
    found.maps[axis] = map.maps[direction];
    found.periodic[axis] = map.periodic[direction];
  }
  return found;
}

Interval mapped_range(Interval range, const ParameterMap& map) {
  return {map.forward(std::max(range.lower, map.domain().lower)),
          map.forward(std::min(range.upper, map.domain().upper))};
}

bool takes_pcurve(const EdgeOnFace& face) {
  return face.bare() && face.writable && !face.master && !face.support.surface.IsNull();
}

}  // namespace

const SurfaceRepair* Edge::changed_surface(const EdgeOnFace& face) const {
  return face.surface && work_->surfaces[*face.surface]->changed() ? work_->surfaces[*face.surface].get()
                                                                   : nullptr;
}

bool Edge::on_changed_surface() const {
  return std::ranges::any_of(source().surfaces, [&](std::size_t i) { return work_->surfaces[i]->changed(); });
}

double Edge::surface_move() const {
  double largest = 0;
  for (const std::size_t i : source().surfaces)
    largest = std::max(largest, work_->surfaces[i]->report.deviation);
  return largest;
}

std::vector<Form> Edge::forms_of_faces() const {
  std::vector<Form> forms;
  for (const EdgeOnFace& face : input()->faces) {
    const SurfaceRepair* surface = changed_surface(face);
    std::optional<Form> form = form_of(surface != nullptr ? surface->surface : face.support.surface);
    if (!form) continue;
    form->axis.Transform(face.placement.Trsf().Inverted());
    forms.push_back(*form);
  }
  return forms;
}

// No map of parameters leads to an analytic form, so the old pcurve only tells where to look.
FaceRepair Edge::on_form(const EdgeOnFace& old, const EdgeChange& change, const Allowance& allowance,
                         EdgeRepair& outcome) const {
  const SurfaceRepair* surface = changed_surface(old);
  const Handle(Geom_Curve)& old_curve = input()->curve.curve;
  EdgeOnFace face = old;
  face.range = mapped_range(old.range, change.map);
  if (surface != nullptr) face.support.surface = surface->surface;
  if (old.master) {  // The edge is its curve in space from now on.
    const Gap gap = old.bare() ? Gap{INFINITY} : measure_gap(old_curve, old);
    outcome.trace_move = std::max(outcome.trace_move, gap.width + outcome.gap_growth);
    if (!gap.proven || !(outcome.trace_move <= tolerance())) throw Error(say("master-lies-off-curve"));
  }
  if (work_->inventory.derives_pcurves) return {{.support = face.support, .range = face.range}};
  if (change.curve.IsNull()) {
    const std::optional<EdgeOnFace> found =
        degenerate_on_form(old, work_->inventory.surfaces[*old.surface].used.value(), *surface->form);
    outcome.vanishes = !found;
    return {found.value_or(old), true};
  }
  if (old.seam && face.support.is_plane()) throw Error(say("plane-has-seam"));
  gp_XY middle =
      old.bare() ? gp_XY() : old.pcurve->Value(std::midpoint(old.range.lower, old.range.upper)).XY();
  if (surface != nullptr) middle = surface->form->relocation(middle);
  const NewPcurve found = pcurve_on_form(change.curve, face, middle, allowance);
  const double old_gap = old.bare() ? 0 : GapSampler(old_curve, old).peak();
  if (!(found.gap.width <= old_gap + allowance.growth()))
    throw Error(say("gap-would-grow", allowance.growth()));
  return {found.face, !old.projected, found.gap};
}

FaceRepair Edge::followed(const EdgeOnFace& old, EdgeChange change, const Allowance& allowance,
                          EdgeRepair& outcome) const {
  const SurfaceRepair* surface = changed_surface(old);
  if (surface != nullptr
          ? surface->form.has_value()
          : outcome.analytic && (work_->inventory.derives_pcurves || form_of(old.support.surface)))
    return on_form(old, change, allowance, outcome);
  FaceRepair side = {old};
  if (surface != nullptr) {
    side.face.support.surface = change.surface = surface->surface;
    change.surface_map = in_file_parameters(surface->map, old.support.to_uv);
  } else if (change.spline == nullptr) {
    return side;
  }
  if (change.curve.IsNull()) return {moved_parameter_line(old, change), true};
  side.face.range = mapped_range(old.range, change.map);
  if (old.projected) {
    side.face.pcurve = to_occt_2d(plane_pcurve(old, *change.spline));
    side.gap = {bound_gap(change.curve, side.face, allowance.precision).upper};
    return side;
  }
  std::optional<NewPcurve> found;
  if (!old.bare()) {
    found = follow_change(input()->curve.curve, old, change, allowance);
  } else if (old.entity != 0 && change.surface_map.moves()) {  // The model's own pcurve is now elsewhere.
    if (takes_pcurve(old)) {
      const Curve& spline = change.spline != nullptr ? *change.spline : input()->spline.value();
      found = first_pcurve(change.curve, nullptr, side.face, foot_polygon(side.face, spline), 0, allowance);
    }
    if (!found) throw Error(say(old.master ? "master-has-own-parameter" : "pcurve-has-own-parameter"));
  }
  if (!found) return side;
  outcome.gap_growth = std::max(outcome.gap_growth, found->growth);
  outcome.from_feet = outcome.from_feet || found->from_feet;
  outcome.trace_move = std::max(outcome.trace_move, found->trace_move);
  return {found->face, found->face.pcurve != old.pcurve, found->gap};
}

void Edge::follow_surfaces() {
  const EdgeGeometry& old = *input();
  Stopwatch watch;
  repair.curve = old.curve;
  for (const EdgeOnFace& face : old.faces) {
    if (changed_surface(face) == nullptr) {
      repair.faces.push_back({face});
      continue;
    }
    Diagnostic failure = failure_of([&] {
      repair.faces.push_back(followed(face, {old.curve.curve, {face.range, face.range}},
                                      close_allowance(surface_move(), tolerance()), repair));
    });
    if (!failure.empty()) throw BlockedSurface{face.surface.value(), std::move(failure)};
  }
  pcurve_seconds += watch.lap();
}

const std::vector<FaceRepair>& Edge::faces() {
  if (repair.faces.empty() && source().bounds_faces && input() != nullptr) follow_surfaces();
  return repair.faces;
}

Gap Edge::gap(std::size_t face) {
  const EdgeOnFace& on = faces().at(face).face;
  std::optional<Gap>& known = repair.faces[face].gap;
  if (!known) known = measure_gap(repair.curve.curve, on);
  return *known;
}

std::optional<Gap> Edge::widest_gap() {
  for (std::size_t k = 0; k < faces().size() && !repair.curve.curve.IsNull(); ++k) {
    if (!faces()[k].face.bare()) gap(k);
  }
  return repair.gap();
}

Diagnostic Edge::objection(const Result& result) const {
  if (!source().obstacle.empty() || !source().in_model) return source().obstacle;
  if (const Diagnostic cause = failure_of([&] { std::ignore = to_occt(result.curve); }); !cause.empty())
    return say("unimportable-result", cause);
  if (source().bounds_faces) {
    if (input() == nullptr) return say("pcurve-cannot-follow", why_unreadable());
    if (!input()->pinned.empty() && moves_parameter(result.certificate.map, source().spline->knots()))
      return say("pcurve-cannot-follow", input()->pinned);
  }
  return work_->source.objection(index_, result.curve);
}

void Edge::replace_curve(Result result, const Allowance& allowance, const std::optional<Options>& method,
                         const Handle(Geom_Curve) & analytic) {
  Stopwatch watch;
  EdgeRepair fresh = {.gap_growth = source().unit * result.certificate.deviation + source().slack};
  fresh.analytic = !analytic.IsNull();
  const Diagnostic failure = failure_of([&] {
    if (source().in_model) fresh.curve = {analytic, result.curve.domain()};
    if (source().in_model && !fresh.analytic) fresh.curve.curve = to_occt(result.curve);
    if (!source().bounds_faces) return;
    fresh.curve.range = mapped_range(input()->curve.range, result.certificate.map);
    const EdgeChange change = {fresh.curve.curve, result.certificate.map, &result.curve, method.has_value(),
                               method.value_or(Options{})};
    // An edge that crosses the ends of a closed curve will use two ranges of the new one.
    const Interval domain = result.certificate.map.domain();
    const bool crosses =
        source().used_in_part && input()->curve.range.upper > domain.upper + kWriterRounding * domain.width();
    if (crosses) fresh.curve.range = result.curve.domain();
    for (EdgeOnFace face : input()->faces) {
      if (crosses && (face.bare() || face.projected))
        std::tie(face.range, face.writable) = std::pair(domain, false);
      fresh.faces.push_back(followed(face, change, allowance, fresh));
    }
  });
  pcurve_seconds += watch.lap();
  if (!failure.empty()) throw Error(say("pcurve-cannot-follow", failure));
  fresh.spline = std::move(result);
  repair = std::move(fresh);
  refitted_ = method.has_value();
}

void Edge::keep_curve(Diagnostic reason, bool spared) {
  repair = {.spline = skipped(source().spline.value(), std::move(reason)), .spared = spared};
}

void Edge::put_pcurve(std::size_t face, NewPcurve pcurve) {
  repair.trace_move += pcurve.trace_move;
  repair.faces.at(face) = {std::move(pcurve.face), true, pcurve.gap};
}

// An importer's own pcurve follows a curve that runs a little past the border of the surface. Ours does so
// only where it would otherwise have a wider gap than that.
std::pair<EdgeOnFace, FootPolygon> Edge::feet_on(EdgeOnFace face) const {
  constexpr double kOverhang = 0.05;  // Further out, an extended spline surface soon goes astray.
  FootPolygon feet = foot_polygon(face, spline());
  if (!source().imported || feet.gap <= source().imported->gap + tolerance() / 4) return {face, feet};
  face.support.overhang = kOverhang;
  return {face, foot_polygon(face, spline())};
}

int Edge::add_pcurves(const Allowance& allowance) {
  if (std::ranges::none_of(faces(), takes_pcurve, &FaceRepair::face)) return 0;
  Stopwatch watch;
  const double widest = source().imported ? source().imported->gap + tolerance() : INFINITY;
  std::map<std::size_t, std::pair<EdgeOnFace, FootPolygon>> open;
  double edge_gap =
      source().imported ? Precision::Confusion() : 0;  // Which it has at least, whatever is fitted.
  int added = 0;
  std::ignore = failure_of([&] {  // A face that OCCT cannot evaluate stays bare.
    for (std::size_t k = 0; k < repair.faces.size(); ++k) {
      const EdgeOnFace& face = repair.faces[k].face;
      if (!face.bare()) edge_gap = std::max(edge_gap, GapSampler(repair.curve.curve, face).seen());
      if (!takes_pcurve(face)) continue;
      auto found = feet_on(face);
      if (found.second.gap > widest) continue;
      edge_gap = std::max(edge_gap, found.second.gap);
      open.emplace(k, std::move(found));
    }
    for (const auto& [k, on] : open) {
      const std::optional<NewPcurve> found = first_pcurve(repair.curve.curve, refitted_ ? &spline() : nullptr,
                                                          on.first, on.second, edge_gap, allowance);
      if (!found || found->gap.width > widest) continue;
      put_pcurve(k, *found);
      ++added;
    }
  });
  pcurve_seconds += watch.lap();
  return added;
}

}  // namespace reparam::occt
