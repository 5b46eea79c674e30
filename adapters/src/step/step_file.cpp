#include "step/step_file.hpp"

#include <fmt/core.h>

#include <Bnd_Box.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_ElementarySurface.hxx>
#include <Geom_SweptSurface.hxx>
#include <algorithm>
#include <mutex>

#include "edit/pcurve_policy.hpp"
#include "edit/warnings.hpp"
#include "geometry/exact_curve.hpp"
#include "geometry/knots.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/occt/surfaces.hpp"
#include "say.hpp"
#include "step/forms.hpp"
#include "step/importer.hpp"
#include "step/pcurve_slots.hpp"
#include "step/source.hpp"
#include "step/surface_uses.hpp"
#include "text/numbers.hpp"

namespace reparam::occt {
namespace {

using step::Index;

Curve scaled_domain(const Curve& curve, double origin, double unit) {
  return origin == 0 && unit == 1
             ? curve
             : rescaled(curve, origin + unit * curve.domain().lower, origin + unit * curve.domain().upper);
}

class StepFile final : public FileSource {
 public:
  StepFile(std::string_view text, const CleanOptions& options, Scope scope) : source_(text) {
    inventory.warnings = records_.warnings();
    inventory.derives_pcurves = true;
    step::UseFinder finder(records_);
    for (Index record = 0; scope == Scope::kAll && record < records_.size(); ++record)
      add_surface(record, finder, options);
    for (const SurfaceEntry& surface : surfaces_) {
      if (surface.profile) finder.ignore(surface.record);
    }
    for (Index record = 0; record < records_.size(); ++record) {
      if (step::is_spline_curve(records_, record) ||
          (scope == Scope::kAll && records_.is_any(record, {"LINE", "CIRCLE", "ELLIPSE"})))
        inventory.try_reading(source_.name_of(record), [&] { add_curve(record, finder, options); });
    }
    inventory.diagonal =
        std::max(diagonal_of(inventory.curves), options.scale_tolerance ? vertex_diagonal() : 0);
  }

  EdgeGeometry geometry(std::size_t curve) override {
    const std::lock_guard lock(mutex_);
    CurveEntry& entry = curves_[curve];
    const SourceCurve& own = inventory.curves[curve];
    EdgeGeometry found = own.spline ? spline_geometry(entry, own) : analytic_geometry(entry, own);
    std::map<Index, const step::PcurveUse*> bare;  // Each surface, with any pcurve that keeps its own pace.
    for (const Index surface : entry.uses.surfaces) bare[surface] = nullptr;
    for (const step::PcurveUse& use : entry.uses.pcurves) bare[use.surface] = &use;
    for (const step::PcurveUse& use : entry.uses.pcurves) {
      try {
        if (!add_paired_face(entry, use, found)) continue;
      } catch (const Error& error) {
        found.pinned = error.diagnostic();
      }
      bare.erase(use.surface);
    }
    for (const auto& [surface, pcurve] : bare) add_bare_face(entry, surface, pcurve, found);
    for (std::size_t k = 0; k < found.faces.size(); ++k) {
      EdgeOnFace& face = found.faces[k];
      face.seam = entry.uses.seam;
      face.read_by_feet = true;
      face.surface = index_of(entry.places[k].surface);
      face.writable = face.writable && own.obstacle.empty();
    }
    return found;
  }

  // An edge may cross the ends of a closed curve, which only a periodic one lets an importer do.
  [[nodiscard]] Diagnostic objection(std::size_t curve, const Curve& spline) const override {
    const bool breaks = inventory.curves[curve].used_in_part &&
                        step::is_flagged_closed(records_, curves_[curve].record) &&
                        !step::survives_closed_flag(spline);
    return breaks ? say("closed-curve-used-in-part") : Diagnostic{};
  }

  [[nodiscard]] std::string written(const Changes& changes) const override {
    step::Editor editor(records_);
    step::FormWriter forms(records_, source_.contexts, editor);
    std::set<Index> rewritten;
    std::set<Index> placed;
    for (const auto& [i, repair] : changes.curves) {
      write_pcurves(curves_[i], *repair, editor);
      for (std::size_t k = 0; k < repair->faces.size() && inventory.curves[i].imported; ++k) {
        if (repair->faces[k].new_pcurve)
          state_reference_direction(curves_[i].places[k].surface, repair->faces[k].face, editor, placed);
      }
      if (!repair->changes_curve()) continue;
      if (const Curve& old = inventory.curves[i].spline.value(); repair->analytic) {
        forms.put_curve(curves_[i].record, curves_[i].uses, old, repair->spline->certificate.map.domain(),
                        repair->curve);
      } else {
        write_curve(curves_[i], old, *repair->spline, editor);
      }
      rewritten.insert(curves_[i].record);
    }
    weaken_transitions(changes, editor);
    raise_uncertainties(changes, editor);
    for (std::size_t i = 0; i < surfaces_.size(); ++i) {
      const SurfaceEntry& entry = surfaces_[i];
      if (const auto repair = changes.surfaces.find(i); repair != changes.surfaces.end()) {
        const std::optional<FormSurface>& form = repair->second->form;
        form ? forms.put_surface(entry.record, entry.uses, form->surface)
             : write_surface(entry, *repair->second, editor);
      } else if (entry.profile && rewritten.contains(*entry.profile)) {
        editor.put_own_spline(entry.record, 1, step::read_spline(records_, *entry.profile).curve);
      }
    }
    forms.drop_pcurves();
    return editor.text();
  }

  [[nodiscard]] std::vector<Diagnostic> warnings_about(const Changes& changes) const override {
    std::vector<Diagnostic> found =
        warnings_of_unpaired_pcurves(inventory, changes, [](EntityId id) { return fmt::format("#{}", id); });
    if (!changes.empty() && records_.is_signed()) found.insert(found.begin(), say("stale-signature"));
    return found;
  }

 private:
  struct SurfaceEntry {
    Index record;
    std::optional<Index> profile;  ///< The spline that it sweeps.
    step::SurfaceUses uses;
  };
  /// Where the pcurve on a face is written.
  struct Place {
    Index surface;
    std::optional<Index> pcurve;  ///< Or else in a slot.
  };
  struct CurveEntry {
    Index record;
    step::Uses uses;
    /// At the file's parameter t of a line or a conic, ours is shift + factor t.
    double shift = 0;
    double factor = 1;
    /// The parameters that a new pcurve is to have at the two ends of its edge, if they are not ours.
    std::optional<Interval> written_range = {};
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

  void add_surface(Index record, step::UseFinder& finder, const CleanOptions& options) {
    std::optional<Index> profile = profile_of(record);
    const bool spline = records_.is(record, "B_SPLINE_SURFACE_WITH_KNOTS");
    const bool free_form = records_.is_any(
        record, {"SURFACE_OF_LINEAR_EXTRUSION", "SURFACE_OF_REVOLUTION", "QUASI_UNIFORM_SURFACE"});
    if (!profile && !spline && !(options.analytic && free_form)) return;
    const ParametrizedSurface support = source_.support_of(record, record);
    if (support.surface.IsNull()) return;
    step::SurfaceUses uses = step::surface_uses(records_, finder, record);
    SourceSurface surface = {source_.name_of(record), support.surface, support.unit, uses.obstacle,
                             uses.pinned};
    if (surface.obstacle.empty()) surface.obstacle = source_.context_of(record).unit_fault;
    if (profile && records_.uses(record).front() != *profile) {
      if (!options.analytic)  // A form takes the place of the whole sweep.
        surface.obstacle = say("profile-is-indirect", records_.label(records_.uses(record).front()));
      profile.reset();
    } else if (surface.obstacle.empty() && profile) {
      surface.obstacle = source_.own_obstacle(*profile, step::read_spline(records_, *profile).curve, options);
    } else if (spline && !step::is_plain_spline_surface(records_, record)) {
      surface.obstacle = say("record-is-more-than-spline", records_.label(record));
    }
    if (options.analytic) surface.stays_free_form = step::why_surface_stays(records_, record);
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

  void add_curve(Index record, step::UseFinder& finder, const CleanOptions& options) {
    std::optional<Approximation> spline;
    if (step::is_spline_curve(records_, record)) spline = step::read_spline(records_, record);
    CurveEntry entry = {record, finder.uses_of(record)};
    const step::Uses& uses = entry.uses;
    if (uses.in_parameter_space || (spline ? is_only_swept(record) : uses.edges.empty())) return;
    SourceCurve curve = source_.curve_of(record, std::move(spline), uses, options);
    if (options.analytic && curve.spline) curve.stays_spline = step::why_curve_stays(records_, record, uses);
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

  EdgeGeometry spline_geometry(CurveEntry& entry, const SourceCurve& own) const {
    const Curve& spline = own.spline.value();
    const Handle(Geom_BSplineCurve) curve = to_occt(spline);
    EdgeGeometry found = {{curve.get(), spline.domain()}, spline};
    const std::optional<step::UsedPart> part = source_.used_part(entry.record, entry.uses, curve);
    if (part && part->range.width() > 0) {
      found.curve.range = part->range;
    } else if (part && part->range.width() < 0 && curve->IsClosed() && crosses_ends(entry, spline)) {
      curve->SetPeriodic();  // As an importer does.
      found.curve.range = {part->range.lower, part->range.upper + curve->Period()};
      found.spline = spline_part(curve, found.curve.range);
      if (!entry.uses.pcurves.empty())
        found.pinned = say("tied-pcurve", records_.label(entry.uses.pcurves.front().curve));
    } else if (own.used_in_part && !(part && part->range.width() == 0)) {
      return found;
    }
    entry.slots = step::PcurveSlots::of(records_, entry.record, entry.uses);
    return found;
  }

  /// Whether the pcurves of an edge that crosses the ends of its closed curve can go on past those.
  [[nodiscard]] bool crosses_ends(const CurveEntry& entry, const Curve& spline) const {
    const auto goes_on = [&](const step::PcurveUse& use) {
      return step::is_spline_curve(records_, use.curve) &&
             step::read_spline(records_, use.curve).curve.domain().upper >
                 spline.domain().upper + kWriterRounding * spline.domain().width();
    };
    return step::survives_closed_flag(spline) && std::ranges::all_of(entry.uses.pcurves, goes_on);
  }

  /// OCCT's importer has a parameter of its own on a line or a conic, in millimetres or radians, and expects
  /// that of a pcurve. The standard asks only for the same points and the same direction, so a new pcurve
  /// gets it.
  EdgeGeometry analytic_geometry(CurveEntry& entry, const SourceCurve& own) const {
    const auto [curve, factor, shift] =
        step::read_curve(records_, entry.record, source_.contexts.of(entry.record));
    const std::optional<step::UsedPart> part = source_.used_part(entry.record, entry.uses, curve);
    if (!part || !(part->range.width() > 0) || !(factor > 0)) throw Error("it is not the curve of one edge");
    std::tie(entry.shift, entry.factor) = std::pair(shift, factor);
    const Interval ends = own.imported ? own.imported->range.value_or(part->range) : part->range;
    entry.written_range = part->reversed ? Interval{ends.upper, ends.lower} : ends;
    entry.slots = step::PcurveSlots::of(records_, part->trim.value_or(entry.record), entry.uses);
    return {{curve, part->range}, spline_along(curve, part->range)};
  }

  /// False if the pcurve has a parameter of its own.
  bool add_paired_face(CurveEntry& entry, const step::PcurveUse& use, EdgeGeometry& geometry) {
    std::optional<EdgeOnFace> face = source_.pairer.pair(
        use, scaled_domain(*geometry.spline, -entry.shift / entry.factor, 1 / entry.factor),
        source_.context_of(entry.record));
    if (!face) return false;
    const Curve pcurve = scaled_domain(to_curve_2d(face->pcurve), entry.shift, entry.factor);
    std::tie(face->pcurve, face->range) = std::pair(to_occt_2d(pcurve), pcurve.domain());
    face->writable = true;
    geometry.faces.push_back(std::move(*face));
    entry.places.push_back({use.surface, use.curve});
    return true;
  }

  void add_bare_face(CurveEntry& entry, Index surface, const step::PcurveUse* old, EdgeGeometry& geometry) {
    // A replica lies elsewhere than its parent.
    const ParametrizedSurface support =
        entry.uses.replicated ? ParametrizedSurface{} : source_.support_of(surface, entry.record);
    geometry.faces.push_back({.support = support,
                              .range = geometry.curve.range,
                              .writable = entry.slots && entry.slots->takes(surface, support),
                              .master = old != nullptr && old->master,
                              .entity = old != nullptr ? records_[old->curve].id : 0});
    entry.places.push_back({surface, {}});
  }

  [[nodiscard]] double vertex_diagonal() const {
    Bnd_Box box;
    for (Index record = 0; record < records_.size(); ++record) {
      if (records_.type(record) != "VERTEX_POINT" || records_.uses(record).size() != 1) continue;
      if (const std::optional<gp_Pnt> point = source_.located(records_.uses(record)[0]))
        box.Add(point->Scaled({}, source_.context_of(record).length));
    }
    return std::sqrt(box.SquareExtent());
  }

  /// The placement of a cylinder or the like may leave out the direction from which its angle counts. OCCT's
  /// importer then takes another one than the standard does, and would not find a pcurve on its curve. Only
  /// `heal` depends on that. `placed` has the placements that have got their direction.
  void state_reference_direction(Index surface, const EdgeOnFace& face, step::Editor& editor,
                                 std::set<Index>& placed) const {
    const auto own = Handle(Geom_ElementarySurface)::DownCast(face.support.surface);
    if (own.IsNull() || face.support.is_plane()) return;
    const Index placement = records_.uses(surface).front();
    if (records_.type(placement) != "AXIS2_PLACEMENT_3D") return;
    const step::Value given = records_.parameters(placement)[3];
    if (given.text != "$" || !placed.insert(placement).second) return;
    const gp_Dir& x = own->Position().XDirection();
    const std::string body =
        fmt::format("DIRECTION('',({},{},{}))", real_text(x.X()), real_text(x.Y()), real_text(x.Z()));
    editor.put_word(given, fmt::format("#{}", editor.add_record(placement, body)));
  }

  static void write_pcurves(const CurveEntry& entry, const EdgeRepair& repair, step::Editor& editor) {
    std::map<Index, Curve> added;
    for (std::size_t k = 0; k < repair.faces.size(); ++k) {
      if (!repair.faces[k].new_pcurve) continue;
      Curve pcurve = to_curve_2d(repair.faces[k].face.pcurve);
      if (const std::optional<Interval>& ends = entry.written_range) {
        const double unit = ends->width() / repair.curve.range.width();
        pcurve = scaled_domain(pcurve, ends->lower - unit * repair.curve.range.lower, unit);
      }
      const Place& place = entry.places[k];
      if (place.pcurve) editor.put_spline(*place.pcurve, pcurve);
      if (!place.pcurve) added.emplace(place.surface, pcurve);
    }
    if (!added.empty()) entry.slots.value().fill(added, editor);
  }

  static void write_curve(const CurveEntry& entry, const Curve& old, const Result& result,
                          step::Editor& editor) {
    editor.put_spline(entry.record, result.curve);
    if (!moves_parameter(result.certificate.map, old.knots())) return;
    for (const step::Value& parameter : entry.uses.parameters)
      editor.put_number(parameter, result.certificate.map.forward(parameter.number));
  }

  /// A refit keeps the tangents at a curve's ends, and a fair one its curvature there too. None keeps a
  /// tangent at a trim inside the curve. Where two curves meet, the weaker code is put last.
  void weaken_transitions(const Changes& changes, step::Editor& editor) const {
    constexpr double kSame = 1e-6;  // Of the largest curvature: what roundoff leaves of one that is kept.
    for (const bool turned : {false, true}) {
      for (const auto& [i, repair] : changes.curves) {
        if (!repair->changes_curve() || (repair->turns_ends || inventory.curves[i].used_in_part) != turned)
          continue;
        const Certificate& proof = repair->spline->certificate;
        if (proof.deviation <= kWriterRounding * proof.length.value) continue;
        if (!turned && proof.fairness.end_curvature_error <= kSame) continue;
        for (const step::Value& code : curves_[i].uses.transitions)
          editor.put_word(code, turned ? ".CONTINUOUS." : ".CONT_SAME_GRADIENT.");
      }
    }
  }

  void raise_uncertainties(const Changes& changes, step::Editor& editor) const {
    const std::map<EntityId, double> raised = raised_uncertainties(inventory, changes);
    for (const auto& [i, repair] : changes.curves) {
      const SourceCurve& curve = inventory.curves[i];
      if (repair->uncertainty == 0 || repair->uncertainty != raised.at(curve.context)) continue;
      const step::Value old =
          step::measure_value(records_, source_.contexts.of(curves_[i].record).uncertainty_record.value());
      editor.put_number(old, old.number * repair->uncertainty / curve.uncertainty);
    }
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
  std::mutex mutex_;  ///< For `geometry`, which keeps the surfaces that it has read.
};

}  // namespace

std::unique_ptr<FileSource> open_step(std::string_view text, const CleanOptions& options, Scope scope) {
  return std::make_unique<StepFile>(text, options, scope);
}

}  // namespace reparam::occt
