// The spline curves (type 126) of an IGES file as jobs, and the file with their results.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "files/curve_file.hpp"
#include "geometry/knots.hpp"
#include "geometry/sliver.hpp"
#include "geometry/transform.hpp"
#include "iges/splines.hpp"
#include "iges/uses.hpp"

namespace reparam::occt {
namespace {

class IgesFile final : public CurveFile {
 public:
  explicit IgesFile(const Input& input) : records_(input.text.content), entities_(records_) {}

  Contents read(const CleanOptions& options) override {
    Contents contents = {.warnings = entities_.warnings()};
    const double unit = entities_.global().UnitValue();
    if (!(unit > 0) || !std::isfinite(unit)) throw Error("the Global section declares no unit that is known");
    for (int entity = 1; entity <= records_.size(); ++entity) {
      if (records_.type(entity) != iges::kSpline) continue;
      iges::Uses uses = iges::uses_of(entities_, entity);
      const CurveName id = {iges::name_of(entity), uses.part.empty() ? product() : uses.part};
      naming(id, [&] {
        Curve curve = iges::read_curve(records_, entity, 3);
        if (uses.in_parameter_space) return;
        StandIn used = without_slivers(std::move(curve), options.curve.tolerance / (1e3 * unit * uses.scale));
        entries_.push_back({entity, std::move(uses), std::move(used.curve)});
        contents.jobs.push_back(job_of(id, entries_.back(), options));
        contents.jobs.back().slack = contents.jobs.back().unit * used.error;
      });
    }
    contents.diagonal = diagonal_of(contents.jobs);
    return contents;
  }

  std::vector<Pcurve> pcurves(std::size_t job, double /*error*/) override {
    Entry& entry = entries_[job];
    const Interval domain = entry.curve.domain();
    std::vector<Pcurve> found;
    for (const iges::Side& side : entry.uses.sides) {
      if (!may_follow(side) ||
          std::ranges::find(entry.followers, side.pcurve, &Follower::entity) != entry.followers.end())
        continue;
      Chart chart = entities_.chart(side.surface);
      chart.unit = entry.uses.scale;
      chart.to_uv.Multiply(in_plane(entities_.get(side.pcurve)->Location()));
      const Curve placed = transformed(entry.curve, to_millimetres(side));
      const Curve own = iges::read_curve(records_, side.pcurve, 2);
      // The range of a pcurve need not be that of its curve, nor its direction.
      for (const bool reversed : {false, true}) {
        Curve pcurve =
            reversed ? rescaled(own, domain.upper, domain.lower) : rescaled(own, domain.lower, domain.upper);
        if (!chart.keeps_up(pcurve, placed, uncertainty())) continue;
        if (iges::count_uses(entities_, side.pcurve) > 1)
          throw Error(fmt::format("{} has another user", iges::name_of(side.pcurve)));
        found.push_back({{std::move(pcurve)}, chart, to_millimetres(side)});
        entry.followers.push_back({side.pcurve, reversed});
        break;
      }
    }
    return found;
  }

  [[nodiscard]] std::string written(const Batch& batch) const override {
    std::map<int, iges::Replacement> replacements;
    for (std::size_t i = 0; i < batch.size(); ++i) {
      const Done& done = batch.done(i);
      if (!done.changed()) continue;
      replacements[entries_[i].entity] = iges::replacement(records_, entries_[i].entity, done.result.curve);
      for (std::size_t k = 0; k < done.pcurves.size(); ++k) {
        const auto [entity, reversed] = entries_[i].followers[k];
        const Interval range = done.pcurves[k].domain();
        replacements[entity] = iges::replacement(
            records_, entity,
            reversed ? rescaled(done.pcurves[k], range.upper, range.lower) : done.pcurves[k]);
      }
    }
    return records_.with(replacements);
  }

 private:
  struct Follower {
    int entity;
    bool reversed;
  };
  struct Entry {
    int entity;
    iges::Uses uses;
    Curve curve;
    std::vector<Follower> followers = {};
  };

  static gp_GTrsf2d in_plane(const gp_GTrsf& map) {
    return {gp_Mat2d({map.Value(1, 1), map.Value(2, 1)}, {map.Value(1, 2), map.Value(2, 2)}),
            {map.Value(1, 4), map.Value(2, 4)}};
  }

  [[nodiscard]] std::string product() const {
    const Handle(TCollection_HAsciiString) name = entities_.global().SendName();
    return name.IsNull() ? "" : as_utf8(trimmed(name->ToCString()));
  }

  [[nodiscard]] double uncertainty() const {
    return entities_.global().Resolution() * entities_.global().UnitValue();
  }

  [[nodiscard]] bool may_follow(const iges::Side& side) const {
    return side.pcurve > 0 &&
           (records_.type(side.pcurve) == iges::kSpline || records_.type(side.pcurve) == iges::kLine);
  }

  [[nodiscard]] gp_GTrsf to_millimetres(const iges::Side& side) const {
    const double unit = entities_.global().UnitValue();
    return gp_GTrsf(gp_Mat(unit, 0, 0, 0, unit, 0, 0, 0, unit), {}).Multiplied(side.placement);
  }

  Job job_of(const CurveName& id, const Entry& entry, const CleanOptions& options) {
    const std::vector<iges::Side>& sides = entry.uses.sides;
    const auto bare = [&](const iges::Side& side) {
      constexpr int kSplineSurface = 128;
      return side.pcurve == 0 && side.surface > 0 && records_.type(side.surface) == kSplineSurface;
    };
    Job job = {
        .id = id,
        .curve = entry.curve,
        .unit = entities_.global().UnitValue() * entry.uses.scale,
        .uncertainty = uncertainty(),
        .has_pcurves = std::ranges::any_of(sides, [&](const iges::Side& side) { return may_follow(side); }),
        .lacks_pcurve = std::ranges::any_of(sides, bare),
        .seam = entry.uses.seam,
        .in_model = true,
        .obstacle = entry.uses.obstacle};
    if (options.keep_tolerances && job.uncertainty > 0 && job.obstacle.empty()) {
      double gap = 0;
      for (const iges::Side& side : sides)
        gap =
            std::max(gap, entities_.chart(side.surface).gap(transformed(entry.curve, to_millimetres(side))));
      job.room = job.uncertainty - kUnseenGap * gap;
    }
    return job;
  }

  iges::Records records_;
  iges::Entities entities_;
  std::vector<Entry> entries_;
};

}  // namespace

std::unique_ptr<CurveFile> open_iges(const Input& input) { return std::make_unique<IgesFile>(input); }

}  // namespace reparam::occt
