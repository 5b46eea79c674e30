// A gap has two parts. The curve may truly lie off the surface, which no pcurve mends. Or the pcurve lags
// behind the curve or strays from it, and a better one closes that part.
#include <algorithm>

#include "gap/sampler.hpp"
#include "steps/steps.hpp"

namespace reparam::occt {
namespace {

/// Of an importer's gap: what ours may have at most, to be worth adding.
constexpr double kWorthwhile = 0.75;

/// The bare faces on which a pcurve would close the gap, if the file had a place for one.
int open_gaps(Edge& edge, double imported_gap) {
  int count = 0;
  for (const FaceRepair& side : edge.faces()) {
    if (!side.face.bare() || side.face.writable || side.face.support.surface.IsNull()) continue;
    std::ignore = failure_of(
        [&] { count += foot_polygon(side.face, edge.spline()).gap <= kWorthwhile * imported_gap ? 1 : 0; });
  }
  return count;
}

/// Where a file has no pcurve, an importer interpolates one through a few points. Ours is added if the edge
/// has changed anyway, or if it closes a good part of the importer's gap.
bool add_pcurves(Edge& edge, double imported_gap) {
  const bool changed = edge.repair.changes_curve() || edge.on_changed_surface();
  Edge trial = edge;
  const int added = trial.add_pcurves(close_allowance(0, edge.tolerance()));
  if (added == 0) return false;
  const bool closes =
      imported_gap > edge.tolerance() && trial.widest_gap()->width <= kWorthwhile * imported_gap;
  if (!closes && !changed) return false;
  edge = trial;
  edge.repair.closed_gaps += closes ? added : 0;
  return true;
}

}  // namespace

bool close_gaps(Edge& edge) {
  const std::optional<ImportedEdge>& imported = edge.source().imported;
  const double tolerance = edge.tolerance();
  if (imported && imported->gap <= tolerance && !edge.repair.changes_curve() && !edge.on_changed_surface())
    return false;
  // A closer fit gives the edge a smaller tolerance, but each pole adds a line to a file.
  const double aim = tolerance * (imported ? 0.6 : 1.0 / 16);
  bool changed = false;
  for (std::size_t k = 0; k < edge.faces().size() && !edge.repair.curve.curve.IsNull(); ++k) {
    const FaceRepair& side = edge.faces()[k];
    if (side.face.bare() || side.face.projected) continue;
    std::optional<NewPcurve> closer;
    std::ignore = failure_of([&] {  // A pcurve of an odd kind stays as it is.
      closer = closer_pcurve(edge.repair.curve.curve, side.face, edge.gap(k), tolerance, aim,
                             tolerance - edge.repair.trace_move);
    });
    if (closer && side.face.writable) {
      edge.put_pcurve(k, *closer);
      changed = true;
    } else if (closer) {
      ++edge.repair.open_gaps;
    }
    if (const EdgeGeometry& old = *edge.input(); side.new_pcurve && !old.faces[k].bare()) {
      const double before = GapSampler(old.curve.curve, old.faces[k]).peak();
      edge.repair.closed_gaps += before > std::max(tolerance, kUnseenGap * edge.gap(k).width) ? 1 : 0;
    }
  }
  if (imported && imported->gap > tolerance) edge.repair.open_gaps += open_gaps(edge, imported->gap);
  return (imported && add_pcurves(edge, imported->gap)) || changed;
}

}  // namespace reparam::occt
