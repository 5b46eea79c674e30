#include "edit/file_healer.hpp"

#include <fmt/core.h>

#include <Geom_BSplineSurface.hxx>
#include <Message_ProgressScope.hxx>
#include <Precision.hxx>
#include <ShapeCustom_Surface.hxx>
#include <algorithm>
#include <utility>

#include "batch/parallel.hpp"
#include "edit/policy.hpp"
#include "heal/edges.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam::occt {
namespace {

/// Of the tolerance: what a surface may move, and what a curve on it may.
constexpr double kShare = 0.5;

constexpr const char* kWorseOnImport =
    "OCCT's importer would make a worse model of the result; a BREP keeps true pcurves and tolerances";

/// OCCT's importers make a closed spline surface periodic, by dropping its last row of poles and weights.
/// That bends it unless those weights are the first row's.
bool bends_on_import(const Handle(Geom_Surface) & surface) {
  const auto spline = Handle(Geom_BSplineSurface)::DownCast(surface);
  if (spline.IsNull()) return false;
  const auto differ = [](double a, double b) { return std::abs(a / b - 1) > kWriterRounding; };
  bool along_u = false;
  bool along_v = false;
  for (int j = 1; j <= spline->NbVPoles(); ++j)
    along_u = along_u || differ(spline->Weight(1, j), spline->Weight(spline->NbUPoles(), j));
  for (int i = 1; i <= spline->NbUPoles(); ++i)
    along_v = along_v || differ(spline->Weight(i, 1), spline->Weight(i, spline->NbVPoles()));
  const Handle(Geom_Surface) imported = ShapeCustom_Surface(surface).ConvertToPeriodic(false);
  return !imported.IsNull() && ((along_u && imported->IsUPeriodic() && !spline->IsUPeriodic()) ||
                                (along_v && imported->IsVPeriodic() && !spline->IsVPeriodic()));
}

}  // namespace

FileHealer::FileHealer(ModelFile& file, const Inventory& inventory, const CleanOptions& options,
                       const std::function<double(const Topology&)>& imported_gap)
    : file_(&file),
      inventory_(&inventory),
      options_(options),
      surfaces_(inventory.surfaces.size()),
      curves_on_(surfaces_.size()) {
  for (const FileCurve& curve : inventory.curves) {
    for (const std::size_t surface : curve.surfaces) curves_on_[surface].push_back(curves_.size());
    curves_.push_back({imported_gap(curve.topology)});
  }
}

void FileHealer::heal_surface(std::size_t i) {
  const FileSurface& old = inventory_->surfaces[i];
  SurfaceRepair& repair = surfaces_[i];
  Options options = options_.curve;
  options.tolerance *= kShare / old.unit;
  try {
    naming({"it cannot be mended", ""}, [&] {
      repair = repair_surface(old.surface, options);
      if (!repair.changed()) return;
      repair.map = moved_parameters(old.surface, repair.map);
      if (bends_on_import(repair.surface))
        repair.decline("OCCT's importer would bend the result to close it");
    });
  } catch (const Error& error) {
    repair.decline(error.what());
  }
  repair.report.id = old.id;
  repair.report.deviation *= old.unit;
  if (repair.changed() && !old.obstacle.empty()) repair.decline(old.obstacle);
  if (moves_parameters(repair) && !old.pinned.empty()) repair.decline(old.pinned);
}

void FileHealer::heal_curve(std::size_t i) {
  const std::optional<Job>& job = inventory_->curves[i].spline;
  if (!job) return;
  Options options = options_.curve;
  options.tolerance = (kShare * options.tolerance - job->slack) / job->unit;
  const double claimed = std::max(curves_[i].imported_gap, Precision::Confusion()) / job->unit;
  try {
    curves_[i].healed = healed_curve(job->curve, false, claimed, options);
    if (!curves_[i].changes_curve()) return;
    if (!job->obstacle.empty()) throw Error(job->obstacle);
    if (curves_[i].healed->certificate.deviation > options.tolerance)
      throw Error("the tolerance is below roundoff for this curve");
    if (const std::string why = file_->objection(i, curves_[i].healed->curve); !why.empty()) throw Error(why);
    std::ignore = to_occt(curves_[i].healed->curve);
  } catch (const Error& error) {
    curves_[i].healed = skip(job->curve, error.what());
  }
}

void FileHealer::heal_splines(const Message_ProgressRange& progress) {
  for_each_job(
      std::vector<double>(surfaces_.size() + curves_.size(), 1), options_.threads, progress,
      [&](std::size_t i) { i < surfaces_.size() ? heal_surface(i) : heal_curve(i - surfaces_.size()); });
}

void FileHealer::keep_surface(std::size_t i, std::string reason) {
  if (!surfaces_[i].changed()) return;
  surfaces_[i].decline(std::move(reason));
  for (const std::size_t curve : curves_on_[i]) curves_[curve].open = true;
}

void FileHealer::keep_curve(std::size_t i, std::string reason) {
  curves_[i].healed = skip(inventory_->curves[i].spline.value().curve, std::move(reason));
  curves_[i].open = true;
}

bool FileHealer::on_changed_surface(std::size_t curve) const {
  return std::ranges::any_of(inventory_->curves[curve].surfaces,
                             [&](std::size_t i) { return surfaces_[i].changed(); });
}

std::vector<std::size_t> FileHealer::load_open_curves() {
  std::vector<std::size_t> open;
  for (std::size_t i = 0; i < curves_.size(); ++i) {
    CurveState& state = curves_[i];
    if (!std::exchange(state.open, false)) continue;
    state.repair = {};
    const bool loose = state.imported_gap > options_.curve.tolerance && !state.only_follow;
    if (!loose && !state.changes_curve() && !on_changed_surface(i)) continue;
    try {
      if (!state.geometry && state.unreadable.empty())
        naming({"its pcurves cannot be read", ""}, [&] { state.geometry = file_->geometry(i); });
    } catch (const Error& error) {
      state.unreadable = error.what();
    }
    if (state.geometry) open.push_back(i);
    if (!state.geometry && state.changes_curve()) keep_curve(i, state.unreadable);
  }
  return open;
}

void FileHealer::keep_surfaces_with_unknown_pcurves() {
  for (std::size_t i = 0; i < surfaces_.size(); ++i) {
    if (!moves_parameters(surfaces_[i])) continue;
    std::map<EntityId, std::string> unknown = inventory_->surfaces[i].pcurves;
    for (const std::size_t curve : curves_on_[i]) {
      const std::optional<CurveGeometry>& geometry = curves_[curve].geometry;
      for (std::size_t k = 0; geometry && k < geometry->sides.size(); ++k) {
        if (geometry->sides[k].surface == i) unknown.erase(geometry->sides[k].entity);
      }
    }
    if (!unknown.empty())
      keep_surface(i, fmt::format("its parameters would change, and the pcurve {} cannot follow",
                                  unknown.begin()->second));
  }
}

void FileHealer::cover_overhangs() {
  for (std::size_t i = 0; i < surfaces_.size(); ++i) {
    if (!surfaces_[i].changed()) continue;
    const FileSurface& old = inventory_->surfaces[i];
    UsedParameters used(old.surface);
    for (const std::size_t curve : curves_on_[i]) {
      const std::optional<CurveGeometry>& geometry = curves_[curve].geometry;
      for (std::size_t k = 0; geometry && k < geometry->sides.size(); ++k) {
        const FileSide& side = geometry->sides[k];
        if (side.surface == i && side.pcurve) used.add(side.chart.in_uv(side.pcurve->curve));
      }
    }
    used.cover(surfaces_[i], kShare * options_.curve.tolerance, old.unit);
    for (const std::size_t curve : curves_on_[i])
      curves_[curve].open = curves_[curve].open || !surfaces_[i].changed();
  }
}

Changes FileHealer::changes(const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, nullptr, 1);
  while (std::ranges::any_of(curves_, &CurveState::open)) {
    const std::vector<std::size_t> open = load_open_curves();
    if (!std::exchange(overhangs_covered_, true)) cover_overhangs();
    for_each_job(std::vector<double>(open.size(), 1), options_.threads, scope.Next(), [&](std::size_t k) {
      CurveState& state = curves_[open[k]];
      state.repair =
          repair_curve({&state.geometry.value(), state.changes_curve() ? &*state.healed : nullptr, &surfaces_,
                        state.imported_gap, state.only_follow, options_.curve.tolerance});
    });
    for (const std::size_t i : open) {
      const CurveRepair& repair = curves_[i].repair;
      if (repair.blocked_by) {
        keep_surface(*repair.blocked_by, fmt::format("the pcurve of {} cannot follow: {}",
                                                     inventory_->curves[i].id.name, repair.why_blocked));
      } else if (!repair.why_blocked.empty() && curves_[i].changes_curve()) {
        keep_curve(i, fmt::format("one of its pcurves cannot follow: {}", repair.why_blocked));
      } else if (!repair.why_blocked.empty()) {  // Its other pcurves have not followed either.
        for (const std::size_t surface : inventory_->curves[i].surfaces) {
          if (moves_parameters(surfaces_[surface])) keep_surface(surface, repair.why_blocked);
        }
      }
    }
    keep_surfaces_with_unknown_pcurves();
  }
  keep_surfaces_with_unknown_pcurves();  // For a file without curves.
  Changes found;
  for (std::size_t i = 0; i < surfaces_.size(); ++i) {
    if (surfaces_[i].changed()) found.surfaces.emplace(i, surfaces_[i]);
  }
  for (std::size_t i = 0; i < curves_.size(); ++i) {
    if (!curves_[i].repair.change.empty()) found.curves.emplace(i, curves_[i].repair.change);
  }
  return found;
}

std::set<EntityId> FileHealer::touched_faces() const {
  std::set<EntityId> faces;
  const auto add = [&](const Topology& topology) {
    faces.insert(topology.faces.begin(), topology.faces.end());
  };
  for (std::size_t i = 0; i < surfaces_.size(); ++i) {
    if (surfaces_[i].changed()) add(inventory_->surfaces[i].topology);
  }
  for (std::size_t i = 0; i < curves_.size(); ++i) {
    if (!curves_[i].repair.change.empty() || on_changed_surface(i)) add(inventory_->curves[i].topology);
  }
  return faces;
}

void FileHealer::take_back_one_step(std::size_t curve) {
  CurveState& state = curves_[curve];
  if (state.repair.has_optional_pcurves && !state.only_follow) {
    state.only_follow = state.open = true;
  } else if (state.changes_curve()) {
    keep_curve(curve, kWorseOnImport);
  } else {
    for (const std::size_t i : inventory_->curves[curve].surfaces) keep_surface(i, kWorseOnImport);
  }
}

// A pcurve alone has to pay its way at its own edge. A C1 spline is worth a loss there, as long as its body
// is no worse in all. So each body gives up pcurves first, then curves, and surfaces last.
bool FileHealer::restrain_culprits(const std::function<Outcome(const Topology&)>& outcome_of) {
  std::map<std::size_t, std::vector<std::size_t>> pcurves;  // By body.
  std::map<std::size_t, std::vector<std::size_t>> splines;
  std::map<std::size_t, std::vector<std::size_t>> on_surfaces;
  std::set<std::size_t> spoiled;  // Bodies in which a pcurve alone did harm.
  for (std::size_t i = 0; i < curves_.size(); ++i) {
    const CurveState& state = curves_[i];
    const bool alone = !state.changes_curve() && !on_changed_surface(i);
    if (alone && state.repair.change.empty()) continue;
    const Outcome outcome = outcome_of(inventory_->curves[i].topology);
    if (alone && (outcome.worse || !outcome.narrower)) pcurves[outcome.body].push_back(i);
    if (alone && outcome.worse) spoiled.insert(outcome.body);
    if (alone || !outcome.worse || !outcome.body_worse) continue;
    const bool own = state.changes_curve() || (state.repair.has_optional_pcurves && !state.only_follow);
    (own ? splines : on_surfaces)[outcome.body].push_back(i);
  }
  bool any = false;
  for (const auto* stage : {&pcurves, &splines, &on_surfaces}) {
    for (const auto& [body, curves] : *stage) {
      if (stage != &pcurves && !spoiled.insert(body).second) continue;
      for (const std::size_t i : curves) take_back_one_step(i);
      any = true;
    }
  }
  for (std::size_t i = 0; i < surfaces_.size(); ++i) {
    if (!surfaces_[i].changed()) continue;
    const Outcome outcome = outcome_of(inventory_->surfaces[i].topology);
    if (!outcome.worse || !outcome.body_worse || spoiled.contains(outcome.body)) continue;
    keep_surface(i, kWorseOnImport);
    any = true;
  }
  return any;
}

bool FileHealer::restrain_all(const std::function<bool(const Topology&)>& suspect) {
  bool any = false;
  for (std::size_t i = 0; i < curves_.size(); ++i) {
    if (curves_[i].repair.change.empty() || !suspect(inventory_->curves[i].topology)) continue;
    take_back_one_step(i);
    any = true;
  }
  if (any) return true;
  for (std::size_t i = 0; i < surfaces_.size(); ++i) {
    if (!surfaces_[i].changed() || !suspect(inventory_->surfaces[i].topology)) continue;
    keep_surface(i, kWorseOnImport);
    any = true;
  }
  return any;
}

// An importer heals whole boundaries, so a change may also harm an edge that it does not touch.
bool FileHealer::restrain(const std::function<Outcome(const Topology&)>& outcome_of) {
  const auto beside_harm = [&](const Topology& topology) {
    const Outcome outcome = outcome_of(topology);
    return outcome.body_worse && outcome.neighbour_worse;
  };
  return restrain_culprits(outcome_of) || restrain_all(beside_harm) ||
         restrain_all([&](const Topology& topology) { return outcome_of(topology).body_worse; });
}

std::optional<CurveReport> FileHealer::curve_report(std::size_t i) const {
  const CurveState& state = curves_[i];
  const std::optional<Job>& job = inventory_->curves[i].spline;
  if (!job || !state.healed) return {};
  CurveReport line = {job->id, state.healed->certificate, job->curve, state.healed->curve};
  Certificate& proof = line.certificate;
  proof.deviation = proof.changed() ? job->unit * proof.deviation + job->slack : 0;
  proof.length = {job->unit * proof.length.value, job->unit * proof.length.error + 2 * job->slack};
  if (!proof.changed()) return line;
  const CurveRepair& repair = state.repair;
  line.gap_growth = repair.proven ? std::max(proof.deviation, repair.gap.value_or(0)) : NAN;
  if (repair.has_bare_face)
    line.gap_note = "it has no pcurve on one of its faces, so an importer makes its own";
  if (!repair.proven) line.gap_note = kSingularSurface;
  if (line.gap_note.empty()) line.gap = repair.gap;
  return line;
}

Report FileHealer::report() const {
  Report report = {.tolerance = options_.curve.tolerance};
  GapRepairs& gaps = report.gaps.emplace();
  for (const SurfaceRepair& repair : surfaces_) report.surfaces.push_back(repair.report);
  for (std::size_t i = 0; i < curves_.size(); ++i) {
    if (std::optional<CurveReport> line = curve_report(i)) report.curves.push_back(std::move(*line));
    report.pcurve_deviation = std::max(report.pcurve_deviation, curves_[i].repair.trace_move);
    gaps.pcurves += curves_[i].repair.rebuilt_pcurves;
    gaps.unproven += curves_[i].repair.change.empty() || curves_[i].repair.proven ? 0 : 1;
  }
  return report;
}

}  // namespace reparam::occt
