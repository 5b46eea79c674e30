#include "iges/iges_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "edit/pcurve_policy.hpp"
#include "edit/warnings.hpp"
#include "geometry/knots.hpp"
#include "geometry/transform.hpp"
#include "iges/source.hpp"
#include "iges/splines.hpp"

namespace reparam::occt {
namespace {

class IgesFile final : public CurveFile {
 public:
  IgesFile(std::string_view text, TranslatorLock lock) : source_(text, std::move(lock)) {}

  Contents read(const CleanOptions& options) override {
    Contents contents = {.warnings = source_.warnings()};
    iges::Holders holders(entities_);
    for (int entity = 1; entity <= records_.size(); ++entity) {
      if (records_.type(entity) != iges::kSpline) continue;
      iges::Uses uses = iges::uses_of(entities_, holders, entity);
      const CurveName id = source_.name(entity, uses.part);
      contents.try_reading(id, [&] {
        StandIn spline = iges::read_curve(records_, entity, 3);
        if (uses.in_parameter_space) return;
        source_.add_own_traits(entity, uses);
        contents.jobs.push_back(job_for(id, std::move(spline), source_.usage_of(uses), options));
        entries_.push_back({entity, std::move(uses), contents.jobs.back().curve});
      });
    }
    left_behind_.resize(entries_.size());
    contents.diagonal = diagonal_of(contents.jobs);
    return contents;
  }

  std::vector<Pcurve> pcurves(std::size_t job, double /*error*/) override {
    Entry& entry = entries_[job];
    std::vector<Pcurve> found;
    for (const iges::Side& side : entry.uses.sides) {
      if (side.pcurves.empty()) continue;
      std::optional<Pairing> pairing = pair(entry, side);
      if (!pairing) {
        entry.unpaired.push_back(side);
        left_behind_[job] = iges::name_of(side.pcurves[side.counterpart.value_or(0)].entity);
        continue;
      }
      const int entity = pairing->paired.entity;
      if (std::ranges::count(entry.pcurves, entity, &PairedPcurve::entity) > 0) continue;
      if (iges::is_shared(entities_, entity) || !owners_.emplace(entity, job).second)
        throw shared_pcurve(entities_.label(entity));
      pairing->pcurve.opening = opening_at(side, entity, entry.uses);
      pairing->pcurve.master = side.master;
      found.push_back(std::move(pairing->pcurve));
      entry.pcurves.push_back(pairing->paired);
    }
    return found;
  }

  std::vector<BareFace> bare_faces(std::size_t job) override {
    const Entry& entry = entries_[job];
    std::vector<iges::Side> sides = entry.unpaired;
    std::ranges::copy_if(entry.uses.sides, std::back_inserter(sides),
                         [](const iges::Side& side) { return side.pcurves.empty(); });
    std::vector<BareFace> faces;
    faces.reserve(sides.size());
    for (const iges::Side& side : sides)
      faces.push_back({source_.chart_of(side, {}, entry.uses), source_.to_millimetres(side)});
    return faces;
  }

  std::vector<std::string> review(Batch& batch) override {
    decline_unimportable(batch);
    std::vector<std::string> warnings;
    warn_of_unpaired_pcurves(batch, left_behind_, warnings);
    return warnings;
  }

  [[nodiscard]] std::string written(const Batch& batch) const override {
    std::map<int, iges::Replacement> replacements;
    for (std::size_t i = 0; i < batch.size(); ++i) {
      const Done& done = batch.done(i);
      if (!done.changed()) continue;
      replacements[entries_[i].entity] = iges::replacement(records_, entries_[i].entity, done.result.curve);
      for (std::size_t k = 0; k < done.pcurves.size(); ++k) {
        const auto [entity, reversed] = entries_[i].pcurves[k];
        const Interval range = done.pcurves[k].domain();
        replacements[entity] = iges::replacement(
            records_, entity,
            reversed ? rescaled(done.pcurves[k], range.upper, range.lower) : done.pcurves[k]);
      }
    }
    return records_.with(replacements);
  }

 private:
  /// A pcurve that is to follow, and whether it runs against its curve.
  struct PairedPcurve {
    int entity;
    bool reversed;
  };
  struct Pairing {
    PairedPcurve paired;
    Pcurve pcurve;
  };
  struct Entry {
    int entity;
    iges::Uses uses;
    Curve curve;
    std::vector<PairedPcurve> pcurves = {};
    std::vector<iges::Side> unpaired = {};  ///< Those whose pcurves stay as they are.
  };

  /// The range of a pcurve need not be that of its curve, nor its direction.
  std::optional<Pairing> in_step(const Entry& entry, const iges::Side& side, const iges::Member& member,
                                 const Curve& placed, bool own_pace = false) {
    const int type = records_.type(member.entity);
    if (type != iges::kSpline && type != iges::kLine) return {};
    const Chart chart = source_.chart_of(side, member.placement, entry.uses);
    const auto [lower, upper] = entry.curve.domain();
    const StandIn& own = entities_.pcurve(member.entity);
    for (const bool reversed : {false, true}) {
      Curve pcurve = reversed ? rescaled(own.curve, upper, lower) : rescaled(own.curve, lower, upper);
      const bool same_range = !reversed && own.curve.domain() == entry.curve.domain();
      if (own_pace ? !spans_curve({pcurve, chart}, placed)
                   : !chart.keeps_up(pcurve, placed, source_.uncertainty()) &&
                         !(same_range && side.pcurves.size() == 1 && runs_abreast({pcurve, chart}, placed)))
        continue;
      if (!iges::ambiguity_of(records_, member.entity).empty())
        throw tied_pcurve(entities_.label(member.entity));
      return Pairing{{member.entity, reversed},
                     {{std::move(pcurve), own.error}, chart, source_.to_millimetres(side)}};
    }
    return {};
  }

  /// How far the ends of a pcurve are from the nearest ends of the two beside it in its row.
  double opening_at(const iges::Side& side, int entity, const iges::Uses& uses) {
    const auto ends_of = [&](std::size_t k) {
      const iges::Member& member = side.pcurves[k % side.pcurves.size()];
      const Chart chart = source_.chart_of(side, member.placement, uses);
      const Curve& pcurve = entities_.pcurve(member.entity).curve;
      const auto at = [&](double t) {
        const gp_XY uv = chart.uv(pcurve.point(t));
        return chart.surface->Value(uv.X(), uv.Y()).Scaled({}, chart.unit);
      };
      return std::array{at(pcurve.domain().lower), at(pcurve.domain().upper)};
    };
    const auto own = static_cast<std::size_t>(std::ranges::find(side.pcurves, entity, &iges::Member::entity) -
                                              side.pcurves.begin());
    double opening = 0;
    try {
      for (const gp_Pnt& end : ends_of(own)) {
        double nearest = INFINITY;
        for (const std::size_t neighbour : {own + 1, own + side.pcurves.size() - 1}) {
          for (const gp_Pnt& other : ends_of(neighbour)) nearest = std::min(nearest, end.Distance(other));
        }
        opening = std::max(opening, nearest);
      }
    } catch (const Error&) {
      return 0;  // A neighbour of another kind.
    }
    return opening;
  }

  /// The pcurve on this side that is to get the curve's parameter. Nothing if they all keep their own. Throws
  /// Error if they can neither follow nor be left.
  std::optional<Pairing> pair(const Entry& entry, const iges::Side& side) {
    if (entities_.chart(side.surface).surface.IsNull()) {
      throw Error(side.surface == 0
                      ? "its surface is missing"
                      : entities_.label(side.surface) + " is a surface that reparam cannot evaluate");
    }
    const Curve placed = transformed(entry.curve, source_.to_millimetres(side));
    if (side.counterpart) {
      if (auto pairing = in_step(entry, side, side.pcurves[*side.counterpart], placed)) return pairing;
    }
    // The two rows may be cut or ordered differently. Two matches are the sides of a seam, and which of
    // them is this curve's cannot be told.
    std::vector<Pairing> matches;
    std::vector<PcurvePiece> pieces;
    for (const iges::Member& member : side.pcurves) {
      if (auto pairing = in_step(entry, side, member, placed)) matches.push_back(std::move(*pairing));
      pieces.push_back(
          {entities_.pcurve(member.entity).curve, source_.chart_of(side, member.placement, entry.uses)});
    }
    if (matches.size() == 1) return std::move(matches.front());
    if (matches.empty() && has_own_parameter(pieces, placed, source_.uncertainty()))
      return side.counterpart ? in_step(entry, side, side.pcurves[*side.counterpart], placed, true)
                              : std::nullopt;
    throw tied_pcurve(entities_.label(side.pcurves[side.counterpart.value_or(0)].entity));
  }

  iges::Source source_;
  const iges::Records& records_ = source_.records;
  iges::Entities& entities_ = source_.entities;
  std::vector<Entry> entries_;
  std::map<int, std::size_t> owners_;     ///< The job that each pcurve follows.
  std::vector<std::string> left_behind_;  ///< As for `warn_of_unpaired_pcurves`.
};

}  // namespace

std::unique_ptr<CurveFile> open_iges(std::string_view text, TranslatorLock lock) {
  return std::make_unique<IgesFile>(text, std::move(lock));
}

}  // namespace reparam::occt
