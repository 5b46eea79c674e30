// The spline curves of a STEP file as jobs, and the file with their results.
#include <fmt/core.h>

#include <Bnd_Box.hxx>
#include <algorithm>
#include <cmath>

#include "files/curve_file.hpp"
#include "geometry/transform.hpp"
#include "step/editor.hpp"
#include "step/geometry.hpp"
#include "step/uses.hpp"

namespace reparam::occt {
namespace {

using step::Index;

class StepFile final : public CurveFile {
 public:
  explicit StepFile(const Input& input) : records_(input.text.content), contexts_(records_) {}

  Contents read(const CleanOptions& options) override {
    Contents contents = {.warnings = records_.warnings()};
    for (Index record = 0; record < records_.size(); ++record) {
      if (!step::is_spline_curve(records_, record)) continue;
      const CurveName id = {fmt::format("#{}", records_[record].id), contexts_.part(record)};
      naming(id, [&] {
        Curve curve = step::read_spline(records_, record);
        step::Uses uses = step::uses_of(records_, record);
        if (uses.in_parameter_space) return;
        entries_.push_back({record, std::move(uses), curve});
        contents.jobs.push_back(job_of(id, entries_.back(), options));
      });
    }
    contents.diagonal = std::max(diagonal_of(contents.jobs), options.scale_tolerance ? vertex_diagonal() : 0);
    return contents;
  }

  std::vector<Pcurve> pcurves(std::size_t job, double error) override {
    Entry& entry = entries_[job];
    const step::Context context = contexts_.of(entry.record);
    std::vector<Pcurve> found;
    for (const step::PcurveUse& use : entry.uses.pcurves) {
      const Chart& chart = chart_of(use.surface, context);
      std::optional<StandIn> pcurve = chart.accurate(
          [&](double step) { return step::read_pcurve(records_, use.curve, entry.curve.domain(), step); },
          error);
      if (!pcurve || chart.surface.IsNull()) {
        const bool unrelated =
            step::is_spline_curve(records_, use.curve) &&
            (!pcurve || step::read_spline(records_, use.curve).domain() != entry.curve.domain());
        if (unrelated || records_.type(use.curve) == "POLYLINE") continue;
        throw Error(fmt::format("#{} or its surface #{} is of a kind that is not understood",
                                records_[use.curve].id, records_[use.surface].id));
      }
      if (!chart.keeps_up(pcurve->curve, entry.curve, context.uncertainty)) continue;
      if (use.shared) throw Error(fmt::format("#{} has another user", records_[use.curve].id));
      found.push_back({std::move(*pcurve), chart});
      entry.followers.push_back(use.curve);
    }
    return found;
  }

  [[nodiscard]] std::string written(const Batch& batch) const override {
    step::Editor editor(records_);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      const Done& done = batch.done(i);
      if (!done.changed()) continue;
      editor.put_spline(entries_[i].record, done.result.curve);
      for (std::size_t k = 0; k < done.pcurves.size(); ++k)
        editor.put_spline(entries_[i].followers[k], done.pcurves[k]);
      for (const step::Value& parameter : entries_[i].uses.parameters) {
        editor.put_number(parameter, done.result.certificate.map.forward(parameter.number));
      }
    }
    return editor.text();
  }

 private:
  struct Entry {
    Index record;
    step::Uses uses;
    Curve curve;
    std::vector<Index> followers = {};
  };

  Job job_of(const CurveName& id, const Entry& entry, const CleanOptions& options) {
    const step::Context context = contexts_.of(entry.record);
    const step::Uses& uses = entry.uses;
    Job job = {.id = id,
               .curve = entry.curve,
               .unit = context.length,
               .uncertainty = context.uncertainty,
               .has_pcurves = !uses.pcurves.empty(),
               .lacks_pcurve = lacks_pcurve(uses),
               .seam = uses.seam,
               .in_model = true,
               .used_in_part = used_in_part(entry),
               .obstacle = uses.obstacle.empty() ? context.doubt : uses.obstacle};
    const Interval domain = entry.curve.domain();
    for (const step::Value& parameter : uses.parameters) {
      if (std::abs(std::clamp(parameter.number, domain.lower, domain.upper) - parameter.number) <=
          1e-9 * domain.width())
        continue;
      job.obstacle =
          fmt::format("the parameter {} is given on it, which is outside its domain", parameter.number);
    }
    if (options.keep_tolerances && context.uncertainty > 0 && job.obstacle.empty()) {
      double gap = 0;
      for (const Index face : uses.faces) {
        const Index surface = records_.target(records_.parameters(face)[2]);
        gap = std::max(gap, chart_of(surface, context).gap(entry.curve));
      }
      job.room = context.uncertainty - kUnseenGap * gap;
    }
    return job;
  }

  [[nodiscard]] bool lacks_pcurve(const step::Uses& uses) const {
    const auto bare = [&](Index surface) {
      return records_.is(surface, "B_SPLINE_SURFACE_WITH_KNOTS") &&
             std::ranges::find(uses.pcurves, surface, &step::PcurveUse::surface) == uses.pcurves.end();
    };
    return std::ranges::any_of(uses.faces,
                               [&](Index face) { return std::ranges::any_of(records_.uses(face), bare); });
  }

  [[nodiscard]] bool used_in_part(const Entry& entry) const {
    constexpr double kNear = 1e-3;
    const Interval domain = entry.curve.domain();
    const gp_Pnt start = to_pnt(entry.curve.point(domain.lower));
    const gp_Pnt end = to_pnt(entry.curve.point(domain.upper));
    const double size = std::max(
        start.Distance(end), start.Distance(to_pnt(entry.curve.point(domain.lower + domain.width() / 2))));
    const auto inner_point = [&](Index record) {
      if (!records_.is(record, "CARTESIAN_POINT")) return true;
      const gp_Pnt point = to_pnt(step::read_point(records_, record));
      return std::min(point.Distance(start), point.Distance(end)) > kNear * size;
    };
    const auto inner_parameter = [&](const step::Value& t) {
      return std::min(t.number - domain.lower, domain.upper - t.number) > kNear * domain.width();
    };
    return std::ranges::any_of(entry.uses.end_points, inner_point) ||
           std::ranges::any_of(entry.uses.parameters, inner_parameter);
  }

  [[nodiscard]] double vertex_diagonal() const {
    Bnd_Box box;
    for (Index record = 0; record < records_.size(); ++record) {
      if (records_.type(record) != "VERTEX_POINT" || records_.uses(record).size() != 1) continue;
      const Index point = records_.uses(record)[0];
      if (records_.is(point, "CARTESIAN_POINT"))
        box.Add(to_pnt(step::read_point(records_, point)).Scaled({}, contexts_.of(point).length));
    }
    return std::sqrt(box.SquareExtent());
  }

  const Chart& chart_of(Index surface, const step::Context& context) {
    const auto known = charts_.find(surface);
    return known != charts_.end() ? known->second
                                  : charts_[surface] = step::read_chart(records_, surface, context);
  }

  step::Records records_;
  step::Contexts contexts_;
  std::vector<Entry> entries_;
  std::unordered_map<Index, Chart> charts_;
};

}  // namespace

std::unique_ptr<CurveFile> open_step(const Input& input) { return std::make_unique<StepFile>(input); }

}  // namespace reparam::occt
