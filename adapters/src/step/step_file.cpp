#include "step/step_file.hpp"

#include <fmt/core.h>

#include <Bnd_Box.hxx>
#include <algorithm>
#include <cmath>

#include "edit/policy.hpp"
#include "edit/warnings.hpp"
#include "geometry/transform.hpp"
#include "step/editor.hpp"
#include "step/importer.hpp"
#include "step/pcurve_slots.hpp"
#include "step/pcurves.hpp"
#include "step/scales.hpp"

namespace reparam::occt {
namespace {

using step::Index;

class StepFile final : public CurveFile {
 public:
  explicit StepFile(std::string_view text)
      : records_(text), contexts_(records_), scales_(step::scales_of(records_)), pairer_(records_) {}

  Contents read(const CleanOptions& options) override {
    exact_ = is_exact(options.curve.method);
    Contents contents = {.warnings = records_.warnings()};
    step::UseFinder finder(records_);
    for (Index record = 0; record < records_.size(); ++record) {
      if (!step::is_spline_curve(records_, record)) continue;
      const CurveName id = {fmt::format("#{}", records_[record].id), contexts_.part(record)};
      contents.try_reading(id, [&] {
        StandIn spline = step::read_spline(records_, record);
        step::Uses uses = finder.uses_of(record);
        if (uses.in_parameter_space) return;
        CurveUsage usage = usage_of(record, uses);
        if (usage.obstacle.empty()) usage.obstacle = own_obstacle(record, spline.curve, options);
        contents.jobs.push_back(job_for(id, std::move(spline), usage, options));
        contents.jobs.back().pcurves_at_risk = true;
        entries_.push_back({record, std::move(uses), contents.jobs.back().curve});
      });
    }
    left_behind_.resize(entries_.size());
    contents.diagonal = std::max(diagonal_of(contents.jobs), options.scale_tolerance ? vertex_diagonal() : 0);
    return contents;
  }

  std::vector<Pcurve> pcurves(std::size_t job, double error) override {
    Entry& entry = entries_[job];
    const step::Context context = context_of(entry.record);
    std::vector<Pcurve> found;
    for (const step::PcurveUse& use : entry.uses.pcurves) {
      if (std::optional<Pcurve> pcurve = pairer_.pair(use, entry.curve, context, error)) {
        found.push_back(std::move(*pcurve));
        entry.pcurves.push_back(use.curve);
      } else {
        left_behind_[job] = fmt::format("#{}", records_[use.curve].id);
      }
    }
    return found;
  }

  std::vector<BareFace> bare_faces(std::size_t job) override {
    Entry& entry = entries_[job];
    std::set<Index> surfaces = entry.uses.surfaces;
    for (const step::PcurveUse& use : entry.uses.pcurves) surfaces.insert(use.surface);
    for (const step::PcurveUse& use : entry.uses.pcurves) {
      if (std::ranges::count(entry.pcurves, use.curve) > 0) surfaces.erase(use.surface);
    }
    entry.bare_surfaces.assign(surfaces.begin(), surfaces.end());
    entry.slots = step::PcurveSlots::of(records_, entry.record, entry.uses);
    std::vector<BareFace> faces;
    faces.reserve(surfaces.size());
    for (const Index surface : surfaces) {
      // A replica lies elsewhere than its parent.
      const Chart chart = entry.uses.replicated ? Chart{} : chart_of(surface, entry.record);
      faces.push_back({.chart = chart, .takes_pcurve = entry.slots && entry.slots->takes(surface, chart)});
    }
    return faces;
  }

  std::vector<std::string> review(Batch& batch) override {
    decline_unimportable(batch);
    bool changed = false;
    for (std::size_t i = 0; i < batch.size(); ++i) {
      // An edge may cross the ends of a closed curve, which only a periodic one lets an importer do.
      if (batch.done(i).changed() && batch.job(i).used_in_part &&
          step::is_flagged_closed(records_, entries_[i].record) &&
          !step::survives_closed_flag(batch.done(i).result.curve)) {
        batch.decline(i,
                      "it is closed and used in part, and with this method's weights an importer could not "
                      "make it periodic");
      }
      if (std::ranges::all_of(batch.done(i).added_pcurves,
                              [](const auto& added) { return added.has_value(); }))
        left_behind_[i].clear();
      changed = changed || batch.done(i).changed();
    }
    std::vector<std::string> warnings;
    if (changed && records_.is_signed())
      warnings.emplace_back("the file's SIGNATURE section no longer matches its content; sign it again");
    warn_of_unpaired_pcurves(batch, left_behind_, warnings);
    return warnings;
  }

  [[nodiscard]] std::string written(const Batch& batch) const override {
    step::Editor editor(records_);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      const Done& done = batch.done(i);
      if (!done.changed()) continue;
      const Entry& entry = entries_[i];
      editor.put_spline(entry.record, done.result.curve);
      for (std::size_t k = 0; k < done.pcurves.size(); ++k)
        editor.put_spline(entry.pcurves[k], done.pcurves[k]);
      std::map<Index, Curve> added;
      for (std::size_t k = 0; k < done.added_pcurves.size(); ++k) {
        if (done.added_pcurves[k]) added.emplace(entry.bare_surfaces[k], *done.added_pcurves[k]);
      }
      if (!added.empty()) entry.slots->fill(added, editor);
      for (const step::Value& parameter : entry.uses.parameters)
        editor.put_number(parameter, done.result.certificate.map.forward(parameter.number));
    }
    if (!exact_) weaken_transitions(batch, editor);
    return editor.text();
  }

 private:
  struct Entry {
    Index record;
    step::Uses uses;
    Curve curve;
    std::vector<Index> pcurves = {};  ///< The records of its pcurves, in the order that the batch got them.
    std::vector<Index> bare_surfaces = {};  ///< Likewise.
    std::optional<step::PcurveSlots> slots = {};
  };

  /// With the scale of its instances in the unit of length.
  [[nodiscard]] step::Context context_of(Index record) const {
    step::Context context = contexts_.of(record);
    if (scales_[record] < kLargestScale) {
      context.length *= scales_[record];
    } else {
      context.unit_fault = reason::kUnknownScale;
    }
    return context;
  }

  /// Without a surface if its record is broken.
  Chart chart_of(Index surface, Index curve) {
    try {
      return pairer_.chart(surface, context_of(curve), step::TrimmedParameters::kOfBasis);
    } catch (const Error&) {
      return {};
    }
  }

  CurveUsage usage_of(Index record, const step::Uses& uses) {
    const step::Context context = context_of(record);
    CurveUsage usage = {.unit = context.length,
                        .uncertainty = context.uncertainty,
                        .obstacle = uses.obstacle.empty() ? context.unit_fault : uses.obstacle,
                        .bounds_faces = !uses.pcurves.empty() || !uses.surfaces.empty(),
                        .seam = uses.seam};
    for (const step::Value& parameter : uses.parameters) usage.parameters.push_back(parameter.number);
    for (const Index end : uses.end_points) {
      // A point that cannot be located may lie anywhere on the curve.
      usage.ends.push_back({located(end).value_or(gp_Pnt(Precision::Infinite(), 0, 0))});
    }
    return usage;
  }

  /// What in the curve's own record keeps it from changing.
  [[nodiscard]] std::string own_obstacle(Index record, const Curve& curve,
                                         const CleanOptions& options) const {
    // The share of the tolerance by which two readings of a curve may differ, and still be one curve.
    constexpr double kNegligible = 1e-2;
    if (!step::is_plain_spline(records_, record))
      return fmt::format("its record {} is more than a spline, and reparam cannot update the rest",
                         records_.label(record));
    const double shift = context_of(record).length * step::shift_by_closed_flag(curve);
    if (shift <= kNegligible * options.curve.tolerance || !step::is_flagged_closed(records_, record))
      return {};
    return fmt::format("it is flagged as closed but is not periodic, so importers read it {:.2g} mm apart",
                       shift);
  }

  /// A refit keeps the tangents at a curve's ends, and a fair one its curvature there too. None keeps a
  /// tangent at a trim inside the curve. Where two curves meet, the weaker code is put last.
  void weaken_transitions(const Batch& batch, step::Editor& editor) const {
    constexpr double kSame = 1e-6;  // Of the largest curvature: what roundoff leaves of one that is kept.
    for (const bool trimmed : {false, true}) {
      for (std::size_t i = 0; i < batch.size(); ++i) {
        if (!batch.done(i).changed() || batch.job(i).used_in_part != trimmed) continue;
        if (!trimmed && batch.done(i).result.certificate.fairness.end_curvature_error <= kSame) continue;
        for (const step::Value& code : entries_[i].uses.transitions)
          editor.put_word(code, trimmed ? ".CONTINUOUS." : ".CONT_SAME_GRADIENT.");
      }
    }
  }

  /// Nothing unless it is a sound Cartesian point.
  [[nodiscard]] std::optional<gp_Pnt> located(Index point) const {
    try {
      return to_pnt(step::read_point(records_, point));
    } catch (const Error&) {
      return {};
    }
  }

  [[nodiscard]] double vertex_diagonal() const {
    Bnd_Box box;
    for (Index record = 0; record < records_.size(); ++record) {
      if (records_.type(record) != "VERTEX_POINT" || records_.uses(record).size() != 1) continue;
      if (const std::optional<gp_Pnt> point = located(records_.uses(record)[0]))
        box.Add(point->Scaled({}, context_of(record).length));
    }
    return std::sqrt(box.SquareExtent());
  }

  step::Records records_;
  step::Contexts contexts_;
  std::vector<double> scales_;
  step::PcurvePairer pairer_;
  bool exact_ = false;
  std::vector<Entry> entries_;
  std::vector<std::string> left_behind_;  ///< As for `warn_of_unpaired_pcurves`.
};

}  // namespace

std::unique_ptr<CurveFile> open_step(std::string_view text) { return std::make_unique<StepFile>(text); }

}  // namespace reparam::occt
