#include "step/step_model.hpp"

#include <Geom_Line.hxx>
#include <Geom_SweptSurface.hxx>
#include <Precision.hxx>
#include <algorithm>

#include "edit/curve_repair.hpp"
#include "edit/pcurve_policy.hpp"
#include "geometry/knots.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/occt/surfaces.hpp"
#include "step/importer.hpp"
#include "step/pcurve_slots.hpp"
#include "step/source.hpp"
#include "step/surface_uses.hpp"

namespace reparam::occt {
namespace {

using step::Index;

Curve scaled_domain(const Curve& curve, double factor) {
  return factor == 1 ? curve : rescaled(curve, factor * curve.domain().lower, factor * curve.domain().upper);
}

class StepModel final : public ModelFile {
 public:
  explicit StepModel(std::string_view text) : source_(text) {}

  Inventory read(const CleanOptions& options) override {
    Inventory inventory = {{.warnings = records_.warnings()}};
    if (records_.is_signed()) inventory.warnings_if_changed.emplace_back(step::kStaleSignature);
    step::UseFinder finder(records_);
    for (Index record = 0; record < records_.size(); ++record)
      add_surface(record, finder, options, inventory);
    for (const SurfaceEntry& surface : surfaces_) {
      if (surface.profile) finder.ignore(surface.record);
    }
    for (Index record = 0; record < records_.size(); ++record) {
      if (step::is_spline_curve(records_, record) || records_.is_any(record, {"LINE", "CIRCLE", "ELLIPSE"}))
        inventory.contents.try_reading(source_.name_of(record),
                                       [&] { add_curve(record, finder, options, inventory); });
    }
    return inventory;
  }

  CurveGeometry geometry(std::size_t curve) override {
    CurveEntry& entry = curves_[curve];
    CurveGeometry found = entry.spline ? spline_geometry(entry, *entry.spline) : analytic_geometry(entry);
    found.seam = entry.uses.seam;
    std::set<Index> bare = entry.uses.surfaces;
    std::map<Index, const step::PcurveUse*> unpaired;  // The pcurve on each surface.
    for (const step::PcurveUse& use : entry.uses.pcurves) {
      bare.erase(use.surface);
      try {
        if (!add_paired_side(entry, use, found)) unpaired.emplace(use.surface, &use);
      } catch (const Error& error) {
        found.pinned = error.what();
      }
    }
    for (const auto& [surface, pcurve] : unpaired) {
      add_bare_side(entry, surface, records_[pcurve->curve].id, found);
      found.sides.back().master = pcurve->master;
    }
    for (const Index surface : bare) add_bare_side(entry, surface, 0, found);
    return found;
  }

  // An edge may cross the ends of a closed curve, which only a periodic one lets an importer do.
  [[nodiscard]] std::string objection(std::size_t curve, const Curve& spline) const override {
    const CurveEntry& entry = curves_[curve];
    if (!entry.used_in_part || !step::is_flagged_closed(records_, entry.record) ||
        step::survives_closed_flag(spline))
      return {};
    return "it is closed and used in part, and with new weights an importer could not make it periodic";
  }

  [[nodiscard]] std::string written(const Changes& changes) const override {
    step::Editor editor(records_);
    std::set<Index> rewritten;
    for (const auto& [i, change] : changes.curves) {
      write_curve(curves_[i], change, editor);
      if (change.spline) rewritten.insert(curves_[i].record);
    }
    for (std::size_t i = 0; i < surfaces_.size(); ++i) {
      const SurfaceEntry& entry = surfaces_[i];
      if (const auto repair = changes.surfaces.find(i); repair != changes.surfaces.end()) {
        write_surface(entry, repair->second, editor);
      } else if (entry.profile && rewritten.contains(*entry.profile)) {
        editor.put_own_spline(entry.record, 1, step::read_spline(records_, *entry.profile).curve);
      }
    }
    return editor.text();
  }

 private:
  struct SurfaceEntry {
    Index record;
    std::optional<Index> profile;  ///< The spline that it sweeps.
    step::SurfaceUses uses;
  };
  /// Where the pcurve of a side is written.
  struct Place {
    Index surface;
    std::optional<Index> pcurve;  ///< Or else in a slot.
  };
  struct CurveEntry {
    Index record;
    step::Uses uses;
    std::optional<Curve> spline = {};
    bool frozen = false;  ///< Not even its pcurves may change.
    bool used_in_part = false;
    double factor = 1;  ///< OCCT's parameter over the file's.
    std::optional<step::PcurveSlots> slots = {};
    std::vector<Place> places = {};
  };

  /// The spline in a swept surface's record, under any trims.
  [[nodiscard]] std::optional<Index> profile_of(Index record) const {
    if (!records_.is_any(record, {"SURFACE_OF_LINEAR_EXTRUSION", "SURFACE_OF_REVOLUTION"})) return {};
    do {
      if (records_.uses(record).empty()) return {};
      record = records_.uses(record).front();
    } while (records_.is_any(record, {"TRIMMED_CURVE", "SURFACE_CURVE"}));
    return step::is_spline_curve(records_, record) ? std::optional(record) : std::nullopt;
  }

  void add_surface(Index record, step::UseFinder& finder, const CleanOptions& options, Inventory& inventory) {
    std::optional<Index> profile = profile_of(record);
    if (!profile && !records_.is(record, "B_SPLINE_SURFACE_WITH_KNOTS")) return;
    const Chart chart = source_.chart_of(record, record);
    if (chart.surface.IsNull()) return;
    step::SurfaceUses uses = step::surface_uses(records_, finder, record);
    FileSurface surface = {source_.name_of(record), chart.surface, chart.unit, uses.obstacle, uses.pinned};
    if (surface.obstacle.empty()) surface.obstacle = source_.context_of(record).unit_fault;
    if (profile && records_.uses(record).front() != *profile) {
      surface.obstacle = "its spline is given through " + records_.label(records_.uses(record).front()) +
                         ", which reparam cannot update";
      profile.reset();
    } else if (surface.obstacle.empty() && profile) {
      surface.obstacle = source_.own_obstacle(*profile, step::read_spline(records_, *profile).curve, options);
    } else if (!profile && !step::is_plain_spline_surface(records_, record)) {
      surface.obstacle = "its record is more than a spline, and reparam cannot update the rest";
    }
    for (const Index pcurve : uses.pcurves) surface.pcurves[records_[pcurve].id] = records_.label(pcurve);
    for (const Index face : uses.faces) surface.topology.faces.insert(records_[face].id);
    for (const Index alias : uses.aliases) surface_index_[alias] = surfaces_.size();
    surfaces_.push_back({record, profile, std::move(uses)});
    inventory.surfaces.push_back(std::move(surface));
  }

  [[nodiscard]] std::optional<std::size_t> index_of(Index surface) const {
    const auto found = surface_index_.find(surface);
    return found == surface_index_.end() ? std::nullopt : std::optional(found->second);
  }

  [[nodiscard]] bool is_only_swept(Index curve) const {
    return !records_.users(curve).empty() && std::ranges::all_of(records_.users(curve), [&](Index user) {
      const std::optional<std::size_t> surface = index_of(user);
      return surface && surfaces_[*surface].profile == curve;
    });
  }

  void add_curve(Index record, step::UseFinder& finder, const CleanOptions& options, Inventory& inventory) {
    CurveEntry entry = {record, finder.uses_of(record)};
    const step::Uses& uses = entry.uses;
    FileCurve curve = {source_.name_of(record)};
    if (step::is_spline_curve(records_, record)) {
      StandIn spline = step::read_spline(records_, record);
      if (uses.in_parameter_space || is_only_swept(record)) return;
      const Job& job = curve.spline.emplace(source_.spline_job(record, std::move(spline), uses, options));
      entry.spline = job.curve;
      entry.used_in_part = job.used_in_part;
    } else if (uses.in_parameter_space || uses.edges.empty()) {
      return;
    }
    entry.frozen = !uses.obstacle.empty() || !source_.context_of(record).unit_fault.empty() ||
                   (curve.spline && !curve.spline->obstacle.empty());
    std::set<Index> surfaces = uses.surfaces;
    for (const step::PcurveUse& use : uses.pcurves) surfaces.insert(use.surface);
    for (const Index surface : surfaces) {
      if (const std::optional<std::size_t> index = index_of(surface)) curve.surfaces.insert(*index);
    }
    for (const Index edge : uses.edges) curve.topology.edges.insert(records_[edge].id);
    for (const Index face : uses.faces) curve.topology.faces.insert(records_[face].id);
    curves_.push_back(std::move(entry));
    inventory.curves.push_back(std::move(curve));
  }

  CurveGeometry spline_geometry(CurveEntry& entry, const Curve& spline) const {
    const Handle(Geom_Curve) curve = to_occt(spline);
    const std::optional<Interval> range = source_.used_range(entry.record, entry.uses, curve);
    if (range) entry.slots = step::PcurveSlots::of(records_, entry.record, entry.uses);
    return {{curve, range.value_or(spline.domain())}, spline};
  }

  /// OCCT measures a line in millimetres and a conic in radians, and expects the same of a new pcurve.
  CurveGeometry analytic_geometry(CurveEntry& entry) const {
    const step::Context context = source_.contexts.of(entry.record);
    const auto [curve, factor, shift] = step::read_curve(records_, entry.record, context);
    const std::optional<Interval> range = source_.used_range(entry.record, entry.uses, curve);
    if (!range || !(factor > 0)) throw Error("it is not the curve of one edge");
    entry.factor = factor;
    const double imported = curve->IsKind(STANDARD_TYPE(Geom_Line)) ? factor * context.length : factor;
    if (std::abs(imported - 1) <= kWriterRounding)
      entry.slots = step::PcurveSlots::of(records_, entry.record, entry.uses);
    return {{curve, *range}, spline_along(curve, *range)};
  }

  /// False if the pcurve has a parameter of its own.
  bool add_paired_side(CurveEntry& entry, const step::PcurveUse& use, CurveGeometry& geometry) {
    constexpr double kConicError = 1e-9;  // Millimetres: a hundredth of OCCT's least tolerance.
    std::optional<Pcurve> pcurve = source_.pairer.pair(use, scaled_domain(geometry.spline, 1 / entry.factor),
                                                       source_.context_of(entry.record), kConicError);
    if (!pcurve) return false;
    pcurve->stand_in.curve = scaled_domain(pcurve->stand_in.curve, entry.factor);
    geometry.sides.push_back({pcurve->chart,
                              {},
                              index_of(use.surface),
                              records_[use.curve].id,
                              std::move(pcurve->stand_in),
                              !entry.frozen,
                              use.master});
    entry.places.push_back({use.surface, use.curve});
    return true;
  }

  void add_bare_side(CurveEntry& entry, Index surface, EntityId pcurve, CurveGeometry& geometry) {
    // A replica lies elsewhere than its parent.
    const Chart chart = entry.uses.replicated ? Chart{} : source_.chart_of(surface, entry.record);
    const bool writable = !entry.frozen && entry.slots && entry.slots->takes(surface, chart);
    geometry.sides.push_back({chart, {}, index_of(surface), pcurve, {}, writable});
    entry.places.push_back({surface, {}});
  }

  void write_curve(const CurveEntry& entry, const CurveChange& change, step::Editor& editor) const {
    std::map<Index, Curve> added;
    for (const auto& [side, pcurve] : change.pcurves) {
      const Place& place = entry.places[side];
      if (place.pcurve) editor.put_spline(*place.pcurve, scaled_domain(pcurve, 1 / entry.factor));
      if (!place.pcurve) added.emplace(place.surface, scaled_domain(pcurve, 1 / entry.factor));
    }
    if (!added.empty()) entry.slots.value().fill(added, editor);
    if (!change.spline) return;
    const auto& [curve, proof] = *change.spline;
    editor.put_spline(entry.record, curve);
    if (moves_parameter(proof.map, entry.spline.value())) {
      for (const step::Value& parameter : entry.uses.parameters)
        editor.put_number(parameter, proof.map.forward(parameter.number));
    }
    if (proof.deviation <= kWriterRounding * proof.length.value) return;
    for (const step::Value& code : entry.uses.transitions) editor.put_word(code, ".CONTINUOUS.");
  }

  static void write_surface(const SurfaceEntry& entry, const SurfaceRepair& repair, step::Editor& editor) {
    if (entry.profile) {
      editor.put_own_spline(entry.record, 1,
                            to_curve(Handle(Geom_SweptSurface)::DownCast(repair.surface)->BasisCurve()));
    } else {
      editor.put_surface(entry.record, to_surface(repair.surface));
    }
    for (const int direction : {0, 1}) {
      if (!repair.map.maps[direction]) continue;
      for (const step::Value& parameter : entry.uses.parameters[direction])
        editor.put_number(parameter, repair.map.along(direction, parameter.number));
    }
  }

  step::Source source_;
  const step::Records& records_ = source_.records;
  std::vector<SurfaceEntry> surfaces_;
  std::map<Index, std::size_t> surface_index_;  ///< Also by their aliases.
  std::vector<CurveEntry> curves_;
};

}  // namespace

std::unique_ptr<ModelFile> open_step_model(std::string_view text) {
  return std::make_unique<StepModel>(text);
}

}  // namespace reparam::occt
