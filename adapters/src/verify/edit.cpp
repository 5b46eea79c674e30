#include "verify/edit.hpp"

#include <fmt/core.h>

#include <BRepBuilderAPI_MakeEdge.hxx>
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

}  // namespace

void verify_edit(CurveFile& before, CurveFile& after, const CleanOptions& options, double tolerance) {
  const double stand_in_error = tolerance / 100;  // Too little to hide a fault.
  const std::vector<Job> old_jobs = before.read(options).jobs;
  const std::vector<Job> new_jobs = after.read(options).jobs;
  if (old_jobs.size() != new_jobs.size()) {
    throw verification_failure(
        fmt::format("the input has {} spline curves, and the output {}", old_jobs.size(), new_jobs.size()));
  }
  for (std::size_t i = 0; i < old_jobs.size(); ++i) {
    const Job& old = old_jobs[i];
    const Curve& fresh = new_jobs[i].curve;
    if (old.curve == fresh) continue;
    try {
      naming(old.id, [&] {
        if (!old.obstacle.empty()) throw Error(fmt::format("it changed, although {}", old.obstacle));
        if (old.in_model) require_in_place(old, fresh, tolerance);
        const std::vector<Pcurve> had = before.pcurves(i, stand_in_error);
        const std::vector<Pcurve> has = after.pcurves(i, stand_in_error);
        if (has.size() < had.size()) throw Error("a pcurve no longer shares its parameter");
        // One that was added has no gap to compare with.
        if (has.size() == had.size() &&
            !(widest_gap(has, fresh) <= kUnseenGap * widest_gap(had, old.curve) + tolerance))
          throw Error("its gap to a pcurve grew by more than the tolerance");
      });
    } catch (const Error& error) {
      throw verification_failure(error.what());
    }
  }
}

}  // namespace reparam::occt
