#include "repair/edge.hpp"

#include <algorithm>

#include "batch/stopwatch.hpp"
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

FaceRepair Edge::followed(const EdgeOnFace& old, EdgeChange change, const Allowance& allowance,
                          EdgeRepair& outcome) const {
  FaceRepair side = {old};
  if (const SurfaceRepair* surface = changed_surface(old)) {
    side.face.support.surface = change.surface = surface->surface;
    change.surface_map = in_file_parameters(surface->map, old.support.to_uv);
  } else if (change.spline == nullptr) {
    return side;
  }
  if (change.curve.IsNull()) return {moved_parameter_line(old, change), true};
  const Interval domain = change.map.domain();
  side.face.range = {change.map.forward(std::max(old.range.lower, domain.lower)),
                     change.map.forward(std::min(old.range.upper, domain.upper))};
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
      found = first_pcurve(change.curve, change.spline != nullptr ? *change.spline : input()->spline.value(),
                           false, side.face, allowance);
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

void Edge::replace_curve(Result result, const Allowance& allowance, const std::optional<Options>& method) {
  Stopwatch watch;
  EdgeRepair fresh = {.gap_growth = source().unit * result.certificate.deviation + source().slack};
  const Diagnostic failure = failure_of([&] {
    if (source().in_model) fresh.curve = {to_occt(result.curve), result.curve.domain()};
    if (!source().bounds_faces) return;
    const EdgeChange change = {fresh.curve.curve, result.certificate.map, &result.curve, method.has_value(),
                               method.value_or(Options{})};
    for (const EdgeOnFace& face : input()->faces)
      fresh.faces.push_back(followed(face, change, allowance, fresh));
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

bool Edge::add_pcurve(std::size_t face, const Allowance& allowance) {
  const EdgeOnFace& bare = faces().at(face).face;
  if (!takes_pcurve(bare)) return false;
  Stopwatch watch;
  std::optional<NewPcurve> found;
  std::ignore = failure_of([&] {
    const Curve& spline = repair.changes_curve() ? repair.spline->curve : input()->spline.value();
    found = first_pcurve(repair.curve.curve, spline, refitted_, bare, allowance);
  });
  if (found) put_pcurve(face, *found);
  pcurve_seconds += watch.lap();
  return found.has_value();
}

}  // namespace reparam::occt
