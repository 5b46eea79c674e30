#include "heal/edges.hpp"

#include <fmt/core.h>

#include <BRep_CurveOn2Surfaces.hxx>
#include <BRep_CurveOnClosedSurface.hxx>
#include <BRep_TEdge.hxx>
#include <BRep_Tool.hxx>
#include <Precision.hxx>
#include <algorithm>

#include "batch/seam.hpp"
#include "geometry/knots.hpp"
#include "geometry/sliver.hpp"
#include "pcurves/follow.hpp"
#include "reparam/heal.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/reparametrize.hpp"
#include "shapes/plain_curves.hpp"
#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

/// Of the tolerance: what a curve may move. Its surfaces have the rest.
constexpr double kCurveShare = 0.5;
/// A tolerance over the bound on its gap. It only has to outlast a file's rounding, and OCCT's own.
constexpr double kAboveBound = 1.001;

/// An edge's curve, and where it lies.
struct PlacedCurve {
  explicit PlacedCurve(const TopoDS_Edge& edge) {
    if (has_curve(edge)) own.curve = BRep_Tool::Curve(edge, location, own.range.lower, own.range.upper);
  }

  /// Gives an edge that has only pcurves the trace of the first. Its error counts as a move of the edge.
  void trace(const TopoDS_Edge& edge, double tolerance) {
    if (const std::optional<MissingCurve> found = missing_curve(edge, tolerance)) {
      own = {found->trace.curve, found->range};
      location = edge.Location() * found->location;
      traced = found;
    }
  }

  [[nodiscard]] EdgeSide side(const Handle(Geom_Surface) & surface, const TopLoc_Location& place,
                              const Handle(Geom2d_Curve) & pcurve, Interval range, bool seam) const {
    return {{.surface = surface, .unit = scale_of(place)},
            location.Predivided(place).Transformation(),
            pcurve,
            range,
            seam,
            traced && traced->master == pcurve};
  }

  EdgeCurve own;
  TopLoc_Location location;
  std::optional<MissingCurve> traced;
};

/// The one or two sides of a representation on a surface.
std::vector<EdgeSide> sides_of(const TopoDS_Edge& edge, const PlacedCurve& curve,
                               const BRep_CurveRepresentation& stored) {
  const auto& ranged = dynamic_cast<const BRep_GCurve&>(stored);
  const auto side = [&](const Handle(Geom2d_Curve) & pcurve) {
    return curve.side(stored.Surface(), edge.Location() * stored.Location(), pcurve,
                      {ranged.First(), ranged.Last()}, stored.IsCurveOnClosedSurface());
  };
  if (!stored.IsCurveOnClosedSurface()) return {side(stored.PCurve())};
  return {side(stored.PCurve()), side(stored.PCurve2())};
}

/// On planes, OCCT projects a pcurve whenever it needs one.
std::vector<EdgeSide> plane_sides(const SplineEdge& edge, const TopoDS_Edge& content,
                                  const PlacedCurve& curve) {
  std::vector<EdgeSide> sides;
  for (const TopoDS_Face& face : edge.faces) {
    TopLoc_Location place;
    const Handle(Geom_Surface)& surface = BRep_Tool::Surface(face, place);
    if (surface.IsNull() || stores_pcurve(edge.edge, face)) continue;
    Interval range;
    const Handle(Geom2d_Curve) pcurve =
        BRep_Tool::CurveOnPlane(content, surface, place, range.lower, range.upper);
    if (!pcurve.IsNull()) sides.push_back(curve.side(surface, place, pcurve, range, false));
  }
  return sides;
}

class EdgeHealer {
 public:
  EdgeHealer(const SplineEdge& edge, const SurfaceRepairs& surfaces, const Options& options,
             Restraint restraint)
      : edge_(&edge),
        surfaces_(&surfaces),
        options_(options),
        restraint_(restraint),
        old_(edge.edge),
        declared_(BRep_Tool::Tolerance(edge.edge)) {
    if (restraint != Restraint::kKeepAll) old_.trace(edge.edge, options.tolerance);
  }

  EdgeRepair run(bool curve_too) {
    std::optional<CurveReport> curve = curve_too ? mend_curve() : std::nullopt;
    if (restraint_ == Restraint::kKeepAll) return {.tolerance = declared_, .curve = curve};
    EdgeRepair repair = with(curve);
    if (repair.why_blocked.empty() || !curve || !curve->certificate.changed()) return repair;
    keep(*curve, fmt::format("one of its pcurves cannot follow: {}", repair.why_blocked));
    return with(curve);
  }

 private:
  static void keep(CurveReport& curve, std::string reason) {
    curve.certificate = skip(curve.before, std::move(reason)).certificate;
    curve.after = curve.before;
  }

  [[nodiscard]] std::optional<CurveReport> mend_curve() const {
    if (old_.own.curve.IsNull() || !is_spline(old_.own.curve)) return {};
    const double unit = scale_of(old_.location);
    Options options = options_;
    options.tolerance =
        (kCurveShare * options.tolerance - (old_.traced ? old_.traced->trace.error : 0)) / unit;
    const StandIn used = without_slivers(spline_part(old_.own.curve, old_.own.range), options.tolerance);
    options.tolerance -= used.error;
    const Result result =
        healed_curve(used.curve, old_.own.curve->Continuity() == GeomAbs_C0, declared_ / unit, options);
    CurveReport report = {{}, result.certificate, used.curve, result.curve};
    if (report.certificate.changed() && restraint_ >= Restraint::kKeepGeometry) keep(report, kNewFault);
    Certificate& proof = report.certificate;
    proof.deviation = proof.changed() ? unit * (proof.deviation + used.error) : 0;
    proof.length = {unit * proof.length.value, unit * (proof.length.error + 2 * used.error)};
    return report;
  }

  [[nodiscard]] const SurfaceRepair& repair_of(const Handle(Geom_Surface) & surface) const {
    static const SurfaceRepair kNone;
    const auto found = surfaces_->find(surface.get());
    return found != surfaces_->end() ? found->second : kNone;
  }

  [[nodiscard]] Handle(Geom_Surface) successor(const Handle(Geom_Surface) & surface) const {
    return repair_of(surface).changed() ? repair_of(surface).surface : surface;
  }

  void note(const MeasuredGap& gap, EdgeRepair& repair) const {
    repair.gap = std::max(repair.gap.value_or(0), gap.gap);
    repair.proven = repair.proven && gap.proven;
  }

  /// Null if the old one will do.
  Handle(Geom2d_Curve) mend_pcurve(const EdgeSide& side, const EdgeCurve& fresh, EdgeRepair& repair) {
    const SurfaceRepair& surface = repair_of(side.chart.surface);
    if (fresh.curve.IsNull()) {
      if (!surface.changed()) return {};
      if (!BRep_Tool::Degenerated(edge_->edge)) throw Error("an edge on it has no curve in space");
      return moved_parameter_line(side, surface.map);
    }
    const bool curve_changed = fresh.curve != old_.own.curve;
    const double tolerance = options_.tolerance;
    const PcurveRepair found =
        curve_changed || surface.changed()
            ? follow_repair(
                  old_.own, fresh,
                  curve_changed ? repair.curve->certificate.map : ParameterMap(fresh.range, fresh.range),
                  side, surface, tolerance)
            : close_gap(fresh, side, restraint_ == Restraint::kKeepGeometry ? INFINITY : tolerance);
    note({found.gap, found.proven}, repair);
    repair.rebuilt_pcurves +=
        !found.pcurve.IsNull() && found.gap_before > tolerance && found.gap < found.gap_before / kUnseenGap
            ? 1
            : 0;
    repair.trace_move = std::max(repair.trace_move, found.trace_move);
    seam_ = seam_ || side.keeps_trace;
    return found.pcurve;
  }

  /// Null if the old one will do.
  Handle(BRep_CurveRepresentation)
      mend(const BRep_CurveRepresentation& stored, const EdgeCurve& fresh, EdgeRepair& repair) {
    if (!stored.IsCurveOnSurface()) {
      if (!stored.IsRegularity() ||
          (!repair_of(stored.Surface()).changed() && !repair_of(stored.Surface2()).changed()))
        return {};
      return new BRep_CurveOn2Surfaces(successor(stored.Surface()), successor(stored.Surface2()),
                                       stored.Location(), stored.Location2(), stored.Continuity());
    }
    const std::vector<EdgeSide> sides = sides_of(edge_->edge, old_, stored);
    bool changed = repair_of(stored.Surface()).changed() || fresh.curve != old_.own.curve;
    std::vector<Handle(Geom2d_Curve)> pcurves;
    for (const EdgeSide& side : sides) {
      const Handle(Geom2d_Curve) found = mend_pcurve(side, fresh, repair);
      changed = changed || !found.IsNull();
      pcurves.push_back(found.IsNull() ? side.pcurve : found);
    }
    if (!changed) return {};
    const Handle(Geom_Surface) surface = successor(stored.Surface());
    Handle(BRep_GCurve) result = sides.size() == 1
                                     ? new BRep_CurveOnSurface(pcurves[0], surface, stored.Location())
                                     : new BRep_CurveOnClosedSurface(pcurves[0], pcurves[1], surface,
                                                                     stored.Location(), stored.Continuity());
    const Interval range = fresh.curve.IsNull() ? sides[0].range : fresh.range;
    result->SetRange(range.lower, range.upper);
    return result;
  }

  EdgeRepair with(const std::optional<CurveReport>& curve) {
    EdgeRepair repair = {.tolerance = declared_, .curve = curve};
    bool changed = curve && curve->certificate.changed();
    const EdgeCurve fresh = changed ? EdgeCurve{to_occt(curve->after), curve->after.domain()} : old_.own;
    const auto content = Handle(BRep_TEdge)::DownCast(edge_->edge.TShape()->EmptyCopy());
    if (old_.traced) {
      old_.traced->add_to(*content);
      changed = true;
    }
    for (Handle(BRep_CurveRepresentation) & stored : content->ChangeCurves()) {
      if (stored->IsCurve3D() && fresh.curve != old_.own.curve) {
        stored->Curve3D(fresh.curve);
        Handle(BRep_GCurve)::DownCast(stored)->SetRange(fresh.range.lower, fresh.range.upper);
      }
      try {
        if (const Handle(BRep_CurveRepresentation) mended = mend(*stored, fresh, repair)) {
          stored = mended;
          changed = true;
        }
      } catch (const Error& error) {
        const bool by_surface = repair_of(stored->Surface()).changed();
        return {.tolerance = declared_,
                .curve = curve,
                .blocked_by = by_surface ? stored->Surface().get() : nullptr,
                .why_blocked = error.what()};
      }
    }
    TopoDS_Edge mended = edge_->edge;
    mended.TShape(content);
    if (!fresh.curve.IsNull()) {
      for (const EdgeSide& side : plane_sides(*edge_, mended, old_)) note(measure_gap(fresh, side), repair);
      changed = changed || (repair.gap && !(content->SameParameter() && content->SameRange()));
      content->SameParameter(true);
      content->SameRange(true);
    }
    settle_tolerance(repair);
    content->Tolerance(repair.tolerance);
    if (changed) repair.fresh = content;
    if (old_.traced) {
      const double moved = repair.curve ? repair.curve->certificate.deviation : 0;
      repair.trace_move = std::max(repair.trace_move, old_.traced->trace.error + moved);
      repair.gained_curve = true;
    }
    return repair;
  }

  void settle_tolerance(EdgeRepair& repair) const {
    if (!repair.gap) return;
    const double gap = (repair.proven ? 1 : kUnseenGap) * *repair.gap + edge_->roundoff;
    const double needed =
        std::max(kAboveBound * gap, seam_ ? std::min(kSeamMargin * gap, options_.tolerance) : 0);
    repair.tolerance = true_tolerance(declared_, gap, needed, options_.tolerance,
                                      repair.proven && restraint_ == Restraint::kNone);
    if (!repair.curve || !repair.curve->certificate.changed()) return;
    repair.curve->gap_growth = repair.proven ? *repair.gap : NAN;
    if (repair.proven) repair.curve->gap = repair.gap;
    if (!repair.proven) repair.curve->gap_note = kSingularSurface;
  }

  const SplineEdge* edge_;
  const SurfaceRepairs* surfaces_;
  Options options_;
  Restraint restraint_;
  PlacedCurve old_;
  double declared_;
  bool seam_ = false;
};

}  // namespace

Result healed_curve(const Curve& used, bool trimmed_c0, double declared, Options options) {
  const double loosest = std::max(options.tolerance, smallest_tolerance(used));
  options.tolerance = std::clamp(
      declared / 2, std::min(tolerance_within(loosest, 0, smallest_tolerance(used)), loosest), loosest);
  options.simplify = false;
  Result result = reparam::heal(used, options);
  if (!result.certificate.reason.empty() && options.tolerance < loosest) {
    options.tolerance = loosest;
    result = reparam::heal(used, options);
  }
  if (!result.certificate.changed() && trimmed_c0 && c0_knots(used).empty()) {
    result.certificate.status = Status::kImproved;
    result.certificate.deviation = smallest_tolerance(used);
  }
  return result;
}

double true_tolerance(double declared, double actual, double needed, double tolerance, bool may_lower) {
  constexpr double kInflated = 1.1;  // Well past the slack of a bound, so that a second pass changes nothing.
  needed = std::max(needed, Precision::Confusion());
  return actual > declared || (may_lower && declared > tolerance && declared > kInflated * needed) ? needed
                                                                                                   : declared;
}

EdgeRepair repair_edge(const SplineEdge& edge, const SurfaceRepairs& surfaces, const Options& options,
                       Restraint restraint, bool curve_too) {
  return EdgeHealer(edge, surfaces, options, restraint).run(curve_too);
}

std::optional<MeasuredGap> edge_gap(const SplineEdge& edge) {
  const PlacedCurve curve(edge.edge);
  if (curve.own.curve.IsNull()) return {};
  std::vector<EdgeSide> sides = plane_sides(edge, edge.edge, curve);
  for (const auto& stored : Handle(BRep_TEdge)::DownCast(edge.edge.TShape())->Curves()) {
    if (stored->IsCurveOnSurface())
      std::ranges::move(sides_of(edge.edge, curve, *stored), std::back_inserter(sides));
  }
  std::optional<MeasuredGap> widest;
  for (const EdgeSide& side : sides) {
    const auto [gap, proven] = measure_gap(curve.own, side);
    widest = {std::max(gap, widest ? widest->gap : 0), proven && (!widest || widest->proven)};
  }
  return widest;
}

}  // namespace reparam::occt
