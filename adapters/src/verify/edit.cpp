#include "verify/edit.hpp"

#include <fmt/core.h>

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <TopoDS_Edge.hxx>
#include <algorithm>
#include <cmath>

#include "gap/sampler.hpp"
#include "geometry/transform.hpp"
#include "reparam/occt/curves.hpp"
#include "verify/distances.hpp"
#include "verify/verify.hpp"

namespace reparam::occt {
namespace {

void require_in_place(const SourceCurve& before, const Curve& after, double tolerance) {
  BRepBuilderAPI_MakeEdge old_edge(to_occt(before.spline.value()));
  BRepBuilderAPI_MakeEdge new_edge(to_occt(after));
  if (!old_edge.IsDone() || !new_edge.IsDone()) return;  // Too short for OCCT, so no model has it.
  const Distances found = edge_distances(old_edge.Edge(), new_edge.Edge(), tolerance / before.unit, 1);
  if (found.unpaired > 0) throw Error("its ends have moved");
  if (!(before.unit * found.largest <= tolerance))
    throw Error(fmt::format("it lies {:.3g} mm from where it was", before.unit * found.largest));
}

/// The gaps to the faces on which the curve has a pcurve that shares its parameter.
std::vector<double> gaps_of(const EdgeGeometry& edge) {
  std::vector<double> gaps;
  for (const EdgeOnFace& face : edge.faces) {
    if (!face.bare()) gaps.push_back(GapSampler(edge.curve.curve, face).peak());
  }
  return gaps;
}

/// Whether the two are at about the same place at each parameter.
bool has_same_pace(const Curve& before, const Curve& after, double reach) {
  constexpr int kSteps = 16;
  for (int i = 0; i <= kSteps; ++i) {
    const double t = std::lerp(before.domain().lower, before.domain().upper, 1.0 * i / kSteps);
    const double own = std::clamp(t, after.domain().lower, after.domain().upper);
    if (to_pnt(before.point(t)).Distance(to_pnt(after.point(own))) > reach) return false;
  }
  return true;
}

void require_in_step(const EdgeGeometry& before, const EdgeGeometry& after, double unit, double tolerance) {
  if (!before.pinned.empty() && !has_same_pace(before.spline.value(), after.spline.value(), tolerance / unit))
    throw Error(fmt::format("its parameter changed, although {}", before.pinned.text));
  const std::vector<double> had = gaps_of(before);
  const std::vector<double> has = gaps_of(after);
  if (has.size() < had.size()) throw Error("a pcurve no longer shares its parameter");
  // One that was added has no gap to compare with.
  if (has.size() == had.size() && !had.empty() &&
      !(std::ranges::max(has) <= kUnseenGap * std::ranges::max(had) + tolerance))
    throw Error("its gap to a pcurve grew by more than the tolerance");
}

void require_as_many(std::size_t before, std::size_t after, std::string_view noun) {
  if (before != after)
    throw verification_failure(fmt::format("the input has {} {}, and the output {}", before, noun, after));
}

}  // namespace

void verify_edit(Source& before, Source& after, double tolerance) {
  require_as_many(before.inventory.surfaces.size(), after.inventory.surfaces.size(), "free-form surfaces");
  const std::vector<SourceCurve>& curves = before.inventory.curves;
  require_as_many(curves.size(), after.inventory.curves.size(), "curves");
  for (std::size_t i = 0; i < curves.size(); ++i) {
    const SourceCurve& old = curves[i];
    const std::optional<Curve>& fresh = after.inventory.curves[i].spline;
    if (old.spline == fresh) continue;
    try {
      naming(old.id, [&] {
        if (!old.spline || !fresh) throw Error("it has become another kind of curve");
        if (!old.obstacle.empty()) throw Error(fmt::format("it changed, although {}", old.obstacle.text));
        if (old.in_model) require_in_place(old, *fresh, tolerance);
        if (old.bounds_faces) require_in_step(before.geometry(i), after.geometry(i), old.unit, tolerance);
      });
    } catch (const Error& error) {
      throw verification_failure(error.what());
    }
  }
}

}  // namespace reparam::occt
