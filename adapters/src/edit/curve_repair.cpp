#include "edit/curve_repair.hpp"

#include <GeomAdaptor_Surface.hxx>
#include <Standard_Failure.hxx>
#include <algorithm>

#include <NCollection_Array1.hxx>
#include "edit/policy.hpp"
#include "pcurves/pcurve_fit.hpp"
#include "platform/occt_version.hpp"
#include "reparam/occt/curves.hpp"

namespace reparam::occt {
namespace {

/// The maps of `heal` bend at knots, or all along, so each span's ends and quarters show any move.
bool moves_between(const ParameterMap& map, std::span<const double> knots) {
  const Interval domain = map.domain();
  for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
    for (const double share : {0.0, 0.25, 0.5, 0.75}) {
      const double t = std::clamp(std::lerp(knots[i], knots[i + 1], share), domain.lower, domain.upper);
      if (std::abs(map.forward(t) - t) > kWriterRounding * domain.width()) return true;
    }
  }
  return false;
}

/// The repair with its map in the parameters that the file gives the surface, which may be swapped.
SurfaceRepair in_file_parameters(const SurfaceRepair& repair, const gp_GTrsf2d& to_uv) {
  SurfaceRepair found = {repair.surface};
  for (const int direction : {0, 1}) {
    if (!repair.map.maps[direction]) continue;
    const int axis = to_uv.Value(direction + 1, 1) == 0 ? 1 : 0;
    if (to_uv.Value(direction + 1, axis + 1) != 1 || to_uv.Value(direction + 1, 2 - axis) != 0 ||
        to_uv.Value(direction + 1, 3) != 0)
      throw Error("it is given in scaled or shifted parameters");
    found.map.maps[axis] = repair.map.maps[direction];
    found.map.periodic[axis] = repair.map.periodic[direction];
  }
  return found;
}

class CurveRepairer {
 public:
  explicit CurveRepairer(const CurveTask& task)
      : task_(task),
        geometry_(*task.geometry),
        spline_(task.healed != nullptr ? task.healed->curve : geometry_.spline),
        fresh_(geometry_.curve),
        moved_(task.healed != nullptr && moves_parameter(task.healed->certificate.map, geometry_.spline)) {
    if (task.healed == nullptr) return;
    const ParameterMap& map = task.healed->certificate.map;
    fresh_ = {to_occt(spline_), {map.forward(fresh_.range.lower), map.forward(fresh_.range.upper)}};
    repair_.change.spline = *task.healed;
  }

  CurveRepair run() {
    if (moved_ && !geometry_.pinned.empty()) return {.why_blocked = geometry_.pinned};
    for (std::size_t k = 0; k < geometry_.sides.size(); ++k) {
      const FileSide& side = geometry_.sides[k];
      const auto blocked = [&](const char* cause) {
        return CurveRepair{.why_blocked = cause,
                           .blocked_by = moves_parameters(repair_of(side)) ? side.surface : std::nullopt};
      };
      try {
        side.pcurve ? mend_pcurve(k, *side.pcurve) : mend_bare_side(k);
      } catch (const Error& error) {
        return blocked(error.what());
      } catch (const Standard_Failure& failure) {
        return blocked(platform::message_of(failure));
      }
    }
    // What truly lies off a face stays loose with any pcurve.
    constexpr double kPromising = 0.75;  // As for a pcurve that the file has.
    if (!forced_ && floor_ > kPromising * task_.imported_gap) {
      for (const std::size_t k : added_) repair_.change.pcurves.erase(k);
      repair_.rebuilt_pcurves -= added_.size();
    }
    return std::move(repair_);
  }

 private:
  [[nodiscard]] const SurfaceRepair& repair_of(const FileSide& side) const {
    static const SurfaceRepair kNone;
    return side.surface ? (*task_.surfaces)[*side.surface] : kNone;
  }

  [[nodiscard]] Chart fresh_chart(const FileSide& side) const {
    Chart chart = side.chart;
    if (repair_of(side).changed()) chart.surface = repair_of(side).surface;
    return chart;
  }

  void note_gap(double gap, bool proven) {
    repair_.gap = std::max(repair_.gap.value_or(0), gap);
    repair_.proven = repair_.proven && proven;
    floor_ = std::max(floor_, gap);
  }

  void mend_pcurve(std::size_t k, const StandIn& old) {
    const FileSide& side = geometry_.sides[k];
    const Interval range = old.curve.domain();
    EdgeSide own = {side.chart, side.placement, to_occt_2d(old.curve), range, geometry_.seam, side.master};
    const bool follows = moved_ || moves_parameters(repair_of(side));
    PcurveRepair found = {};
    if (follows) {
      if (!side.writable) throw Error("something else depends on it");
      if (moved_ && range != geometry_.spline.domain()) throw Error("it covers only a part of its curve");
      found = follow_repair({geometry_.curve.curve, range}, {fresh_.curve, moved_ ? spline_.domain() : range},
                            moved_ ? task_.healed->certificate.map : ParameterMap(range, range), own,
                            in_file_parameters(repair_of(side), side.chart.to_uv), task_.tolerance);
    } else {
      own.chart = fresh_chart(side);
      const bool may_close = side.writable && !task_.only_follow && task_.imported_gap > task_.tolerance;
      found = close_gap({fresh_.curve, range}, own, may_close ? task_.tolerance : INFINITY);
    }
    note_gap(found.gap, found.proven && (!found.pcurve.IsNull() || old.error == 0));
    if (found.pcurve.IsNull()) return;
    repair_.trace_move = std::max(repair_.trace_move, found.trace_move);
    repair_.change.pcurves.emplace(k, to_curve_2d(found.pcurve));
    repair_.has_optional_pcurves = repair_.has_optional_pcurves || !follows;
    if (found.gap_before > task_.tolerance && kUnseenGap * found.gap < found.gap_before)
      ++repair_.rebuilt_pcurves;
  }

  /// Through the feet of the curve, and about as close to it as the surface is.
  [[nodiscard]] std::optional<PcurveRepair> first_pcurve(const BareFace& face, const Curve& used) const {
    constexpr double kExact = 2e-8;     // Millimetres: well within OCCT's least tolerance.
    constexpr double kOfGap = 1. / 16;  // The share of the true gap, or of the tolerance, that a fit may add.
    constexpr double kAstray = 3;       // Times the gap at the feet, between which it may peak.
    const FootPolygon feet = foot_polygon(face, used);
    const ParameterMap same(fresh_.range, fresh_.range);
    const auto point = [&](double s) {
      gp_XYZ found = fresh_.curve->Value(s).XYZ();
      face.placement.Transforms(found);
      return gp_Pnt(found);
    };
    const FootFinder finder(face.chart, {&feet.polygon, &same}, {point},
                            feet.on_parameter_line ? FeetOn::kGuide : FeetOn::kSurface);
    const double close = std::max(kExact, kOfGap * std::min(feet.gap, kAstray * task_.tolerance));
    std::optional<Curve> fit = fit_pcurve(finder, {close, feet.gap});
    if (!fit) fit = fit_pcurve(finder, {kOfGap * std::max(feet.gap, task_.tolerance), feet.gap});
    if (!fit) return {};
    const Handle(Geom2d_Curve) pcurve = to_occt_2d(*fit);
    const auto [gap, proven] = measure_gap(fresh_, {face.chart, face.placement, pcurve, fresh_.range});
    if (!(gap <= kAstray * feet.gap + task_.tolerance)) return {};
    return PcurveRepair{pcurve, task_.imported_gap, gap, proven};
  }

  void mend_bare_side(std::size_t k) {
    const FileSide& side = geometry_.sides[k];
    const BareFace face = {fresh_chart(side), side.placement};
    const bool stale = side.entity != 0 && moves_parameters(repair_of(side));
    const bool changed = task_.healed != nullptr || moves_parameters(repair_of(side));
    const bool loose = task_.imported_gap > task_.tolerance;
    const Curve used = fresh_.range == spline_.domain() ? spline_ : spline_.segment(fresh_.range);
    if (const std::optional<Pcurve> flat = on_plane(face, used)) {
      const EdgeSide own = {face.chart, face.placement, to_occt_2d(flat->stand_in.curve), fresh_.range};
      const auto [gap, proven] = measure_gap(fresh_, own);
      return note_gap(gap, proven);
    }
    if (side.master && stale)
      throw Error("the file prefers it to its curve, and it has a parameter of its own");
    const bool wanted = stale || (!side.master && !task_.only_follow && (changed || loose));
    const std::optional<PcurveRepair> found =
        wanted && side.writable && !face.chart.surface.IsNull() ? first_pcurve(face, used) : std::nullopt;
    if (!found && stale) throw Error("it has a parameter of its own, and cannot be fitted anew");
    repair_.has_bare_face = repair_.has_bare_face || !found;
    if (!found) return;
    note_gap(found->gap, found->proven);
    repair_.change.pcurves.emplace(k, to_curve_2d(found->pcurve));
    repair_.has_optional_pcurves = repair_.has_optional_pcurves || !stale;
    forced_ = forced_ || changed;
    if (!loose || kUnseenGap * found->gap >= found->gap_before) {
      if (!changed) repair_.change.pcurves.erase(k);
      return;
    }
    ++repair_.rebuilt_pcurves;
    added_.push_back(k);
  }

  const CurveTask& task_;
  const CurveGeometry& geometry_;
  const Curve& spline_;
  EdgeCurve fresh_;
  bool moved_;  ///< The curve's parameter changes.
  CurveRepair repair_;
  std::vector<std::size_t> added_;  ///< The sides whose first pcurve narrows the gap.
  bool forced_ = false;             ///< A first pcurve goes with a change of the curve or of a surface.
  double floor_ = 0;                ///< The widest gap that remains.
};

}  // namespace

bool moves_parameter(const ParameterMap& map, const Curve& curve) {
  return moves_between(map, curve.knots());
}

SurfaceMap moved_parameters(const Handle(Geom_Surface) & old, const SurfaceMap& map) {
  const GeomAdaptor_Surface surface(old);
  SurfaceMap moved = map;
  for (const int direction : {0, 1}) {
    std::optional<ParameterMap>& own = moved.maps[direction];
    if (!own) continue;
    const bool u = direction == 0;
    NCollection_Array1<double> knots(
        1, 1 + (u ? surface.NbUIntervals(GeomAbs_CN) : surface.NbVIntervals(GeomAbs_CN)));
    u ? surface.UIntervals(knots, GeomAbs_CN) : surface.VIntervals(knots, GeomAbs_CN);
    if (!moves_between(*own, {&knots.First(), static_cast<std::size_t>(knots.Size())})) own.reset();
  }
  return moved;
}

CurveRepair repair_curve(const CurveTask& task) { return CurveRepairer(task).run(); }

}  // namespace reparam::occt
