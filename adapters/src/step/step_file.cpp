#include "step/step_file.hpp"

#include <fmt/core.h>

#include <Bnd_Box.hxx>
#include <algorithm>
#include <cmath>

#include "edit/policy.hpp"
#include "edit/warnings.hpp"
#include "reparam/occt/curves.hpp"
#include "step/editor.hpp"
#include "step/importer.hpp"
#include "step/pcurve_slots.hpp"
#include "step/source.hpp"

namespace reparam::occt {
namespace {

using step::Index;

class StepFile final : public CurveFile {
 public:
  explicit StepFile(std::string_view text) : source_(text) {}

  Contents read(const CleanOptions& options) override {
    exact_ = is_exact(options.curve.method);
    Contents contents = {.warnings = records_.warnings()};
    step::UseFinder finder(records_);
    for (Index record = 0; record < records_.size(); ++record) {
      if (!step::is_spline_curve(records_, record)) continue;
      contents.try_reading(source_.name_of(record), [&] {
        StandIn spline = step::read_spline(records_, record);
        step::Uses uses = finder.uses_of(record);
        if (uses.in_parameter_space) return;
        contents.jobs.push_back(source_.spline_job(record, std::move(spline), uses, options));
        entries_.push_back(
            {record, std::move(uses), contents.jobs.back().curve, contents.jobs.back().used_in_part});
      });
    }
    left_behind_.resize(entries_.size());
    contents.diagonal = std::max(diagonal_of(contents.jobs), options.scale_tolerance ? vertex_diagonal() : 0);
    return contents;
  }

  std::vector<Pcurve> pcurves(std::size_t job, double error) override {
    Entry& entry = entries_[job];
    const step::Context context = source_.context_of(entry.record);
    std::vector<Pcurve> found;
    for (const step::PcurveUse& use : entry.uses.pcurves) {
      if (std::optional<Pcurve> pcurve = source_.pairer.pair(use, entry.curve, context, error)) {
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
    const std::optional<Interval> range =
        entry.used_in_part ? source_.used_range(entry.record, entry.uses, to_occt(entry.curve))
                           : std::nullopt;
    // An edge that crosses the ends of a closed curve uses two ranges of it, unless it goes all the way
    // round.
    const std::vector<Index>& ends = entry.uses.end_points;
    if (entry.used_in_part && !range && (ends.size() != 2 || ends[0] != ends[1])) entry.slots.reset();
    for (const Index surface : surfaces) {
      const auto is_master = [&](const step::PcurveUse& use) { return use.surface == surface && use.master; };
      const bool takes = entry.slots && std::ranges::none_of(entry.uses.pcurves, is_master);
      // A replica lies elsewhere than its parent.
      const Chart chart = entry.uses.replicated ? Chart{} : source_.chart_of(surface, entry.record);
      faces.push_back(
          {.chart = chart, .takes_pcurve = takes && entry.slots->takes(surface, chart), .range = range});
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
    if (changed && records_.is_signed()) warnings.emplace_back(step::kStaleSignature);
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
    bool used_in_part;
    std::vector<Index> pcurves = {};  ///< The records of its pcurves, in the order that the batch got them.
    std::vector<Index> bare_surfaces = {};  ///< Likewise.
    std::optional<step::PcurveSlots> slots = {};
  };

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

  [[nodiscard]] double vertex_diagonal() const {
    Bnd_Box box;
    for (Index record = 0; record < records_.size(); ++record) {
      if (records_.type(record) != "VERTEX_POINT" || records_.uses(record).size() != 1) continue;
      if (const std::optional<gp_Pnt> point = source_.located(records_.uses(record)[0]))
        box.Add(point->Scaled({}, source_.context_of(record).length));
    }
    return std::sqrt(box.SquareExtent());
  }

  step::Source source_;
  const step::Records& records_ = source_.records;
  bool exact_ = false;
  std::vector<Entry> entries_;
  std::vector<std::string> left_behind_;  ///< As for `warn_of_unpaired_pcurves`.
};

}  // namespace

std::unique_ptr<CurveFile> open_step(std::string_view text) { return std::make_unique<StepFile>(text); }

}  // namespace reparam::occt
