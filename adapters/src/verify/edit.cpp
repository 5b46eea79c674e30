#include "verify/edit.hpp"

#include <fmt/core.h>

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <TopoDS_Edge.hxx>
#include <algorithm>

#include "reparam/occt/curves.hpp"
#include "verify/distances.hpp"
#include "verify/verify.hpp"

namespace reparam::occt {
namespace {

void require_in_place(const Job& before, const Curve& after, double tolerance) {
  BRepBuilderAPI_MakeEdge old_edge(to_occt(before.curve));
  BRepBuilderAPI_MakeEdge new_edge(to_occt(after));
  if (!old_edge.IsDone() || !new_edge.IsDone()) return;  // Too short for OCCT, so no model has it.
  const Distances found = edge_distances(old_edge.Edge(), new_edge.Edge(), tolerance / before.unit, 1);
  if (found.unpaired > 0) throw Error("its ends have moved");
  if (!(before.unit * found.largest <= tolerance))
    throw Error(fmt::format("it lies {:.3g} mm from where it was", before.unit * found.largest));
}

double widest_gap(const std::vector<Pcurve>& pcurves, const Curve& curve) {
  double gap = 0;
  for (const Pcurve& pcurve : pcurves) gap = std::max(gap, sampled_gap(pcurve, curve));
  return gap;
}

/// Calls `check_more` for each curve that changed.
void compare_curves(const std::vector<Job>& before, const std::vector<Job>& after, double tolerance,
                    const std::function<void(std::size_t)>& check_more) {
  if (before.size() != after.size()) {
    throw verification_failure(
        fmt::format("the input has {} spline curves, and the output {}", before.size(), after.size()));
  }
  for (std::size_t i = 0; i < before.size(); ++i) {
    const Job& old = before[i];
    if (old.curve == after[i].curve) continue;
    try {
      naming(old.id, [&] {
        if (!old.obstacle.empty()) throw Error(fmt::format("it changed, although {}", old.obstacle));
        if (old.in_model) require_in_place(old, after[i].curve, tolerance);
        check_more(i);
      });
    } catch (const Error& error) {
      throw verification_failure(error.what());
    }
  }
}

std::vector<Job> splines_of(const Inventory& inventory) {
  std::vector<Job> jobs;
  for (const FileCurve& curve : inventory.curves) {
    if (curve.spline) jobs.push_back(*curve.spline);
  }
  return jobs;
}

}  // namespace

void verify_edit(CurveFile& before, CurveFile& after, const CleanOptions& options, double tolerance) {
  const double stand_in_error = tolerance / 100;  // Too little to hide a fault.
  const std::vector<Job> old_jobs = before.read(options).jobs;
  const std::vector<Job> new_jobs = after.read(options).jobs;
  compare_curves(old_jobs, new_jobs, tolerance, [&](std::size_t i) {
    const std::vector<Pcurve> had = before.pcurves(i, stand_in_error);
    const std::vector<Pcurve> has = after.pcurves(i, stand_in_error);
    if (has.size() < had.size()) throw Error("a pcurve no longer shares its parameter");
    // One that was added has no gap to compare with.
    if (has.size() == had.size() &&
        !(widest_gap(has, new_jobs[i].curve) <= kUnseenGap * widest_gap(had, old_jobs[i].curve) + tolerance))
      throw Error("its gap to a pcurve grew by more than the tolerance");
  });
}

void verify_edit(ModelFile& before, ModelFile& after, const CleanOptions& options, double tolerance) {
  const Inventory old = before.read(options);
  const Inventory fresh = after.read(options);
  if (old.surfaces.size() != fresh.surfaces.size()) {
    throw verification_failure(fmt::format("the input has {} free-form surfaces, and the output {}",
                                           old.surfaces.size(), fresh.surfaces.size()));
  }
  compare_curves(splines_of(old), splines_of(fresh), tolerance, [](std::size_t /*curve*/) {});
}

}  // namespace reparam::occt
