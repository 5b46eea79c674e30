#include <algorithm>

#include "repair/margins.hpp"
#include "say.hpp"
#include "steps/steps.hpp"

namespace reparam::occt {
namespace {

struct NeededTolerance {
  double gap;
  double tolerance;
  bool proven;
};

/// Nothing for an edge without faces or without a curve.
std::optional<NeededTolerance> needed_by(Edge& edge) {
  constexpr double kAboveBound = 1.001;  // It only has to outlast a file's rounding, and OCCT's own.
  const std::optional<Gap> widest = edge.widest_gap();
  if (!widest) return {};
  const double gap = (widest->proven ? 1 : kUnseenGap) * widest->width + edge.source().roundoff;
  const double for_cuts = edge.source().seam ? std::min(kSeamMargin * gap, edge.tolerance()) : 0;
  return {{gap, std::max(kAboveBound * gap, for_cuts), widest->proven}};
}

}  // namespace

bool raise_tolerance(Edge& edge) {
  const double declared = edge.source().declared_gap;
  if (declared == 0) return false;
  if (edge.source().bounds_faces && edge.input() == nullptr)
    edge.repair.warning = say("edge-stays-out-of-step", edge.source().id.name, edge.why_unreadable());
  // A second pass has to find the same figures, so those of a fit's own, closer proof do not count.
  for (FaceRepair& side : edge.repair.faces) {
    if (side.new_pcurve || edge.repair.changes_curve() || edge.on_changed_surface()) side.gap.reset();
  }
  if (const std::optional<NeededTolerance> needed = needed_by(edge))
    edge.repair.tolerance = true_tolerance(declared, needed->gap, needed->tolerance, edge.tolerance(), false);
  edge.repair.fits_vertices = true;
  return true;
}

bool lower_tolerance(Edge& edge) {
  const std::optional<NeededTolerance> needed = edge.repair.fits_vertices ? needed_by(edge) : std::nullopt;
  if (!needed) return false;
  edge.repair.tolerance = true_tolerance(edge.source().declared_gap, needed->gap, needed->tolerance,
                                         edge.tolerance(), needed->proven);
  edge.repair.lowers_vertices = true;
  return true;
}

}  // namespace reparam::occt
