#include "models/diagnosis.hpp"

#include <fmt/core.h>

#include <BRep_Tool.hxx>
#include <Message_ProgressScope.hxx>
#include <algorithm>
#include <array>
#include <map>

#include "batch/parallel.hpp"
#include "models/faults.hpp"
#include "say.hpp"
#include "sewing/sew.hpp"
#include "shapes/shape_source.hpp"
#include "shapes/topology.hpp"
#include "steps/steps.hpp"

namespace reparam::occt {
namespace {

/// A factor on the budget of a repair's own checks. With it, few bodies of real models are left unchecked.
constexpr double kPatience = 3;

std::string noun_of(const TopoDS_Shape& body) {
  constexpr std::array kNouns = {"solid", "shell", "face", "wire", "edge"};
  return kNouns.at(body.ShapeType() - TopAbs_SOLID);
}

class Diagnoser {
 public:
  Diagnoser(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& provenance,
            const Prospects& prospects)
      : shape_(shape),
        given_(options),
        options_(plain_healing(options)),
        provenance_(provenance),
        prospects_(prospects) {
    options_.curve.tolerance = tolerance_for(options, options.scale_tolerance ? diagonal_of(shape) : 0);
    options_.scale_tolerance = false;
    std::map<std::string, int> counts;
    for (const Body& body : bodies_of(shape)) {
      bodies_.push_back(body.shape);
      const std::string noun = noun_of(body.shape);
      found_.bodies.push_back(
          {{fmt::format("{} {}", noun, ++counts[noun]), part_of(body.shape, provenance.parts)}});
    }
  }

  // The search for self-intersections takes nine tenths of the time, and false tolerances mislead it. So it
  // is left out for a body that has other faults.
  Diagnosis run(const Message_ProgressRange& progress) {
    Message_ProgressScope scope(progress, "Checking", 8);
    std::vector<BodyFaults> faults =
        check_bodies(bodies_, {.interference = false, .patience = kPatience}, options_.threads, scope.Next());
    std::vector<TopoDS_Shape> clear;
    const auto is_clear = [](const BodyFaults& own) { return own && own->empty(); };
    for (std::size_t i = 0; i < faults.size(); ++i) {
      if (is_clear(faults[i])) clear.push_back(bodies_[i]);
    }
    const std::vector<BodyFaults> interferences =
        check_bodies(clear, {.validity = false, .geometry = false, .patience = kPatience}, options_.threads,
                     scope.Next(6));
    auto next = interferences.begin();
    std::vector<FaultList> lists(faults.size());
    for (std::size_t i = 0; i < faults.size(); ++i) {
      if (is_clear(faults[i])) faults[i] = *next++;
      if (faults[i] && !faults[i]->empty()) lists[i] = list_faults(bodies_[i], *faults[i], options_.curve);
      parametric_ += lists[i].parametric;
    }
    for (std::size_t i = 0; i < faults.size(); ++i) {
      BodyReport& body = found_.bodies[i];
      body.verdict = !faults[i]                       ? Verdict::kUnchecked
                     : faults[i]->empty()             ? Verdict::kSound
                     : can_mend(bodies_[i], lists[i]) ? Verdict::kMendable
                                                      : Verdict::kBroken;
      body.faults = std::move(lists[i].messages);
      found_.verdict = std::max(found_.verdict, body.verdict);
      if (scope.UserBreak()) throw Cancelled();
    }
    if (!(healed() && given_.sew)) add_sewing_hint(scope.Next());
    if (!(healed() && given_.analytic)) add_analytic_hint();
    return std::move(found_);
  }

 private:
  [[nodiscard]] bool healed() const { return !prospects_.would_change; }

  bool would_change() {
    // Healing leaves a few of these faults. With more than both of these, there is no need to try it.
    constexpr std::size_t kFew = 32;
    constexpr std::size_t kEdgesForOne = 20;
    if (!would_change_) {
      would_change_ =
          !healed() && (parametric_ > std::max(kFew, all_of(shape_, TopAbs_EDGE).size() / kEdgesForOne) ||
                        prospects_.would_change());
    }
    return *would_change_;
  }

  bool needs(const char* option) {
    if (std::ranges::count(found_.needs, option) == 0) found_.needs.emplace_back(option);
    return true;
  }

  /// Of a body that is healed as a shape. Empty if that fails.
  [[nodiscard]] Report rehearsed(const TopoDS_Shape& body, bool split_creases) const {
    CleanOptions options = options_;
    options.split_creases = split_creases;
    Report report = {.gaps = GapRepairs{}};
    std::ignore = failure_of([&] { report = repair_shape(body, Task::kHeal, options, {}, {}).report; });
    return report;
  }

  bool can_mend(const TopoDS_Shape& body, FaultList& list) {
    bool mendable = false;
    if (list.invalid && !(healed() && given_.sew)) {
      std::ignore = failure_of([&] {
        const SewnShape sewn = sew(body, options_, {}, false, {});
        const bool closed = body.ShapeType() != TopAbs_SOLID || sewn.report.openings.empty();
        mendable = sewn.report.changed() && closed && is_valid(sewn.successor(body)) && needs("sew");
      });
    }
    if (list.creases > 0 && !(healed() && given_.split_creases)) {
      const Report split = rehearsed(body, true);
      mendable = (split.new_faces + split.new_edges > 0 && needs("split-creases")) || mendable;
    }
    bool inflated = false;
    if (list.interferes && !(healed() && prospects_.stores_tolerances)) {
      const GapRepairs gaps = rehearsed(body, false).gaps.value();
      inflated = gaps.edges.lowered + gaps.vertices.lowered > 0;
    }
    if (inflated)
      list.messages.insert(list.messages.begin(),
                           say("fault-inflated", BRep_Tool::MaxTolerance(body, TopAbs_VERTEX)));
    if (list.parametric == 0 && !inflated) return mendable;
    return would_change() || (!prospects_.stores_tolerances && needs("brep")) || mendable;
  }

  void add_sewing_hint(const Message_ProgressRange& progress) {
    std::ignore = failure_of([&] {  // A part that is too large to sew gets no hint.
      const SewingReport sewn = sew(shape_, options_, provenance_, false, progress).report;
      if (sewn.solids > 0) found_.hints.push_back(say("hint-sew-solids", sewn.solids));
      if (sewn.solids == 0 && sewn.edges > 0) found_.hints.push_back(say("hint-sew-edges", sewn.edges));
    });
    if (progress.UserBreak()) throw Cancelled();
  }

  void add_analytic_hint() {
    CleanOptions options = options_;
    options.analytic = true;
    const ShapeSource source(shape_, options, {}, Scope::kAll);
    const auto count = [&](const auto& all, const auto& test) {
      std::vector<char> disguised(all.size());
      for_each_job(std::vector<double>(all.size(), 1), options.threads, {}, [&](std::size_t i) {
        std::ignore = failure_of([&] { disguised[i] = test(all[i], options.curve.tolerance / all[i].unit); });
      });
      return std::ranges::count(disguised, true);
    };
    const auto surfaces = count(source.inventory.surfaces, [](const SourceSurface& own, double tolerance) {
      return own.used && is_disguised(*own.used, tolerance);
    });
    const auto curves = count(source.inventory.curves, [](const SourceCurve& own, double tolerance) {
      // An importer makes seams of its own, which no edit of the file can change.
      return own.spline && !own.seam && is_disguised(*own.spline, tolerance);
    });
    if (surfaces > 0) found_.hints.push_back(say("hint-analytic-faces", surfaces));
    if (curves > 0) found_.hints.push_back(say("hint-analytic-edges", curves));
  }

  const TopoDS_Shape& shape_;
  const CleanOptions& given_;
  CleanOptions options_;
  const Provenance& provenance_;
  const Prospects& prospects_;
  std::vector<TopoDS_Shape> bodies_;
  std::size_t parametric_ = 0;
  std::optional<bool> would_change_;
  Diagnosis found_;
};

}  // namespace

CleanOptions plain_healing(CleanOptions options) {
  options.split_creases = options.sew = options.analytic = options.diagnose = options.curve.simplify = false;
  return options;
}

Prospects prospects_of(const TopoDS_Shape& shape, const CleanOptions& options) {
  return {[shape, options = plain_healing(options)] {
    return !repair_shape(shape, Task::kHeal, options, {}, {}).successor(shape).IsSame(shape);
  }};
}

Diagnosis diagnose(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& provenance,
                   const Prospects& prospects, const Message_ProgressRange& progress) {
  return Diagnoser(shape, options, provenance, prospects).run(progress);
}

}  // namespace reparam::occt
