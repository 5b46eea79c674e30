// STEP and IGES store no tolerances. An importer takes an edge's from a few samples of its gap, so a gap that
// peaks between them gets a false one: the Boolean check fails, and fillets give invalid solids. This step
// gives such an edge pcurves on which it lies exactly, if there are any. Otherwise it has the gap peak at a
// sample.
#include <Precision.hxx>
#include <algorithm>
#include <cmath>
#include <numeric>

#include "gap/sampler.hpp"
#include "pcurves/lag.hpp"
#include "reparam/occt/curves.hpp"
#include "steps/steps.hpp"

namespace reparam::occt {
namespace {

bool can_change(const EdgeOnFace& face) {
  return face.writable && !face.bare() && !face.projected && !face.dropped_on_import();
}

/// The gap that an importer will find on each face. Zero on a bare one.
std::vector<SeenGap> gaps_of(Edge& edge) {
  std::vector<SeenGap> gaps(edge.faces().size());
  for (std::size_t k = 0; k < gaps.size(); ++k) {
    EdgeOnFace face = edge.faces()[k].face;
    if (face.dropped_on_import()) face.pcurve = to_occt_2d(plane_pcurve(face, edge.spline()));
    face.range = edge.repair.curve.range;
    if (!face.bare()) gaps[k].add(GapSampler(edge.repair.curve.curve, face));
  }
  return gaps;
}

SeenGap widest_of(const std::vector<SeenGap>& gaps) {
  SeenGap widest;
  for (const SeenGap& gap : gaps) widest.add(gap);
  return widest;
}

/// Cuts the pcurves as an importer would, so that it finds nothing to cut, and leaves the gap's peak in
/// place.
void cut_pcurves(Edge& edge) {
  for (std::size_t k = 0; k < edge.faces().size(); ++k) {
    const EdgeOnFace& face = edge.faces()[k].face;
    if (!can_change(face) || !face.read_by_feet) continue;
    if (const std::optional<NewPcurve> cut = cut_at_feet(edge.repair.curve, face)) edge.put_pcurve(k, *cut);
  }
}

bool make_exact(Edge& edge, const std::vector<SeenGap>& gaps) {
  Edge trial = edge;
  for (std::size_t k = 0; k < gaps.size(); ++k) {
    if (gaps[k].peak <= Precision::Confusion()) continue;
    const EdgeOnFace& face = trial.faces()[k].face;
    const std::optional<NewPcurve> found =
        can_change(face)
            ? exact_pcurve(trial.repair.curve.curve, face, edge.tolerance() - trial.repair.trace_move)
            : std::nullopt;
    if (!found) return false;
    trial.put_pcurve(k, *found);
  }
  edge = trial;
  return true;
}

bool make_peak_visible(Edge& edge, const std::vector<SeenGap>& gaps, double peak) {
  constexpr double kAbove =
      0.02;  // Of the old peak. It has to stay below the new one in any reader's arithmetic.
  const double room = edge.tolerance() - edge.repair.gap_growth;
  const double width = peak + std::min(kAbove * peak, room / 2);
  std::vector<std::size_t> order(gaps.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t k) { return gaps[k].peak; });
  for (const std::size_t k : order) {
    const EdgeOnFace& face = edge.faces()[k].face;
    if (!can_change(face)) continue;
    const std::optional<NewPcurve> found =
        with_visible_peak(edge.repair.curve.curve, face, width, edge.tolerance() - edge.repair.trace_move);
    if (!found || !(found->gap.width <= peak + room)) continue;
    edge.put_pcurve(k, *found);
    edge.repair.gap_growth += found->gap.width - peak;
    return true;
  }
  return false;
}

/// An importer drops a pcurve whose end is further from its curve than the file's uncertainty, and may
/// replace one whose gap is more than twice that. Zero if the file declares enough.
double uncertainty_for(Edge& edge) {
  double needed = 0;
  for (const FaceRepair& side : edge.faces()) {
    if (side.face.bare() || side.face.projected || side.face.dropped_on_import()) continue;
    const GapSampler gap(edge.repair.curve.curve, side.face);
    needed = std::max({needed, gap.seen() / 2, gap.miss(side.face.range.lower).Magnitude(),
                       gap.miss(side.face.range.upper).Magnitude()});
  }
  if (!(needed > edge.source().uncertainty)) return 0;
  const double scale = std::pow(10, 1 - std::floor(std::log10(needed)));  // Two digits are enough to declare.
  return std::ceil(kUnseenGap * needed * scale) / scale;
}

bool mend(Edge& edge, const ImportedEdge& imported) {
  edge.add_pcurves(close_allowance(0, edge.tolerance()));
  cut_pcurves(edge);
  const std::vector<SeenGap> gaps = gaps_of(edge);
  SeenGap widest = widest_of(gaps);
  // On a face that stays bare, the importer makes the same pcurve as before.
  const bool bare =
      std::ranges::any_of(edge.faces(), [](const FaceRepair& side) { return side.face.bare(); });
  if (bare) widest.add({0, imported.gap});
  if (!widest.is_covered() && (bare || !make_exact(edge, gaps)) &&
      !make_peak_visible(edge, gaps, widest.peak))
    return false;
  if (widest_of(gaps_of(edge)).peak > imported.gap + edge.tolerance()) return false;
  if (edge.source().context != 0 && !edge.options().keep_tolerances)
    edge.repair.uncertainty = uncertainty_for(edge);
  return true;
}

}  // namespace

bool show_gap(Edge& edge) {
  const std::optional<ImportedEdge>& imported = edge.source().imported;
  const auto has_new_pcurve = [](const FaceRepair& side) { return side.new_pcurve; };
  if (!imported || !(imported->off || edge.repair.changes_curve() || edge.on_changed_surface() ||
                     std::ranges::any_of(edge.repair.faces, has_new_pcurve)))
    return false;
  if (edge.faces().empty()) return false;
  Edge trial = edge;
  bool mended = false;
  std::ignore =
      failure_of([&] { mended = mend(trial, *imported); });  // A pcurve of an odd kind stays as it is.
  const auto pcurve_of = [](const FaceRepair& side) { return side.face.pcurve; };
  if (!mended || (trial.repair.uncertainty == 0 &&
                  std::ranges::equal(trial.faces(), edge.faces(), {}, pcurve_of, pcurve_of)))
    return false;
  edge = trial;
  return true;
}

}  // namespace reparam::occt
