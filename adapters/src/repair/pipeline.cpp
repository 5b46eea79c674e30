#include "repair/pipeline.hpp"

#include <Message_ProgressScope.hxx>
#include <algorithm>
#include <cmath>
#include <utility>

#include "batch/parallel.hpp"
#include "batch/stopwatch.hpp"
#include "repair/report.hpp"
#include "reparam/reparametrize.hpp"
#include "say.hpp"

namespace reparam::occt {
namespace {

class Pipeline {
 public:
  Pipeline(Source& source, const Recipe& recipe, const CleanOptions& options)
      : work_(source, options), recipe_(recipe), curves_(source.inventory.curves.size()) {}

  Repaired run(const Trial& trial, const Message_ProgressRange& progress) {
    Message_ProgressScope scope(progress, "Repairing", 8);
    if (recipe_.surface_step != nullptr) propose_surfaces(scope.Next());
    Changes found;
    for (bool again = true; again;) {
      while (std::ranges::any_of(curves_, &CurveState::open)) propose_edges(scope.Next(4));
      found = changes();
      Stopwatch watch;
      again = trial && withdraw(trial(found, scope.Next(2)));
      seconds_.model += watch.lap();
    }
    std::vector<const EdgeRepair*> edges;
    edges.reserve(curves_.size());
    for (std::size_t i = 0; i < curves_.size(); ++i) {
      const EdgeRepair& repair = *edges.emplace_back(curves_[i].repair.get());
      refused_.pcurves += std::max(curves_[i].most_closed_gaps - repair.closed_gaps, 0) + repair.open_gaps;
      const bool forbidden = !curves_[i].refusal.empty() || !work_.inventory.curves[i].obstacle.empty();
      if (forbidden && repair.spline && repair.spline->certificate.status == Status::kSkipped)
        ++refused_.curves;
    }
    Report report = report_of(work_, edges, recipe_.scope);
    report.seconds = seconds_;
    return {std::move(found), std::move(report), refused_};
  }

 private:
  using Steps = std::set<std::size_t>;

  struct CurveState {
    bool open = true;  ///< Its repair is out of date.
    Steps withdrawn = {};
    Steps effective = {};  ///< Those that have changed it.
    std::shared_ptr<const EdgeRepair> repair = {};
    std::optional<BlockedSurface> blocked = {};
    /// Why a new curve was withdrawn, if one was.
    Diagnostic refusal = {};
    bool forceable = false;
    int most_closed_gaps = 0;
  };

  void keep_surface(std::size_t i, Diagnostic reason) {
    if (!work_.surfaces[i]->changed()) return;
    auto kept = std::make_shared<SurfaceRepair>(*work_.surfaces[i]);
    kept->decline(std::move(reason));
    work_.surfaces[i] = std::move(kept);
    ++refused_.surfaces;
    for (const std::size_t curve : work_.curves_on[i]) curves_[curve].open = true;
  }

  /// A surface and all that depend on it change as one, or not at all.
  [[nodiscard]] Diagnostic objection_to_surface(std::size_t i) const {
    const SourceSurface& old = work_.inventory.surfaces[i];
    if (!old.obstacle.empty()) return old.obstacle;
    if (work_.surfaces[i]->form && !old.stays_free_form.empty()) return old.stays_free_form;
    if (work_.surfaces[i]->map.moves() || work_.surfaces[i]->form) {
      if (!old.pinned.empty()) return old.pinned;
      std::map<EntityId, std::string> unknown = old.pcurves;
      for (const EdgeOnFace& face : work_.edges_on(i)) unknown.erase(face.entity);
      if (!unknown.empty()) return say("surface-has-unknown-pcurve", unknown.begin()->second);
    }
    return work_.source.surface_objection(work_.surfaces[i]->surface);
  }

  void propose_surfaces(const Message_ProgressRange& progress) {
    Stopwatch watch;
    std::vector<SurfaceRepair> repairs = recipe_.surface_step(work_, progress);
    std::vector<Diagnostic> objections(repairs.size());
    for_each_job(std::vector<double>(objections.size(), 1), work_.options.threads, {}, [&](std::size_t i) {
      repairs[i].report.id = work_.inventory.surfaces[i].id;
      work_.surfaces[i] = std::make_shared<SurfaceRepair>(std::move(repairs[i]));
      if (work_.surfaces[i]->changed()) objections[i] = objection_to_surface(i);
    });
    for (std::size_t i = 0; i < objections.size(); ++i) {
      if (!objections[i].empty()) keep_surface(i, std::move(objections[i]));
    }
    seconds_.curves += watch.lap();
  }

  /// Returns the seconds that went to pcurves.
  double propose_edge(std::size_t i) {
    CurveState& state = curves_[i];
    Edge edge(work_, i);
    state.effective.clear();
    if (!state.refusal.empty()) edge.keep_curve(state.refusal, state.forceable);
    try {
      for (std::size_t k = 0; k < recipe_.edge_steps.size(); ++k) {
        if (!state.withdrawn.contains(k) && recipe_.edge_steps[k].propose(edge)) state.effective.insert(k);
      }
      if (edge.on_changed_surface()) std::ignore = edge.faces();
    } catch (BlockedSurface& blocked) {
      state.blocked = std::move(blocked);
    }
    state.most_closed_gaps = std::max(state.most_closed_gaps, edge.repair.closed_gaps);
    state.repair = std::make_shared<EdgeRepair>(std::move(edge.repair));
    return edge.pcurve_seconds;
  }

  /// A result's poles grow like a low root of its size over the tolerance.
  [[nodiscard]] double cost_of(const SourceCurve& curve) const {
    if (!curve.spline) return 1;
    const double size = smallest_tolerance(*curve.spline) * curve.unit / work_.tolerance;
    return static_cast<double>(curve.spline->poles().size()) * (1 + 50 * std::pow(size, 0.2));
  }

  void propose_edges(const Message_ProgressRange& progress) {
    std::vector<std::size_t> open;
    std::vector<double> costs;
    for (std::size_t i = 0; i < curves_.size(); ++i) {
      if (!std::exchange(curves_[i].open, false)) continue;
      open.push_back(i);
      costs.push_back(cost_of(work_.inventory.curves[i]));
    }
    Stopwatch watch;
    std::vector<Times> spent(open.size());
    for_each_job(costs, work_.options.threads, progress, [&](std::size_t k) {
      Stopwatch own;
      naming(work_.inventory.curves[open[k]].id, [&] { spent[k].pcurves = propose_edge(open[k]); });
      spent[k].curves = own.lap() - spent[k].pcurves;
    });
    share_out(watch.lap(), spent);
    for (const std::size_t i : open) {
      if (const std::optional<BlockedSurface> blocked = std::exchange(curves_[i].blocked, {})) {
        keep_surface(blocked->surface,
                     say("surface-pcurve-cannot-follow", work_.inventory.curves[i].id.name, blocked->cause));
        curves_[i].open = true;
      }
    }
  }

  /// Shares out the time of a parallel loop as its threads have spent it.
  void share_out(double seconds, const std::vector<Times>& spent) {
    double curves = std::numeric_limits<double>::min();
    double pcurves = 0;
    for (const Times& one : spent)
      std::tie(curves, pcurves) = std::pair(curves + one.curves, pcurves + one.pcurves);
    seconds_.curves += seconds * curves / (curves + pcurves);
    seconds_.pcurves += seconds * pcurves / (curves + pcurves);
  }

  [[nodiscard]] Changes changes() const {
    Changes found;
    for (std::size_t i = 0; i < work_.surfaces.size(); ++i) {
      if (!work_.surfaces[i]->changed()) continue;
      found.surfaces.emplace(i, work_.surfaces[i]);
      for (const std::size_t curve : work_.curves_on[i]) found.curves.emplace(curve, curves_[curve].repair);
    }
    for (std::size_t i = 0; i < curves_.size(); ++i) {
      if (!curves_[i].effective.empty()) found.curves.emplace(i, curves_[i].repair);
    }
    return found;
  }

  /// A step that some curves are to lose, and surfaces that are to stay as they are.
  struct Withdrawal {
    std::size_t step = 0;
    Suspects from = {};

    [[nodiscard]] bool empty() const { return from.curves.empty() && from.surfaces.empty(); }
  };

  [[nodiscard]] Withdrawal last_step(const std::set<std::size_t>& curves, bool last_to_go) const {
    for (std::size_t step = recipe_.edge_steps.size(); step-- > 0;) {
      Withdrawal found = {step};
      for (const std::size_t i : curves) {
        if (recipe_.edge_steps[step].last_to_go == last_to_go && curves_[i].effective.contains(step))
          found.from.curves.insert(i);
      }
      if (!found.empty()) return found;
    }
    return {};
  }

  [[nodiscard]] Withdrawal next_withdrawal(const Suspects& suspects) const {
    Withdrawal found = last_step(suspects.curves, false);
    const auto add_changed = [&](const std::set<std::size_t>& surfaces) {
      for (const std::size_t i : surfaces) {
        if (work_.surfaces[i]->changed()) found.from.surfaces.insert(i);
      }
    };
    if (found.empty()) add_changed(suspects.surfaces);
    if (!found.empty()) return found;
    // An edge that loses even such a step is as it was, and so have all of its surfaces to be.
    found = last_step(suspects.curves, true);
    for (const std::size_t i : found.from.curves) add_changed(work_.inventory.curves[i].surfaces);
    return found;
  }

  /// False if nothing is left to withdraw. All is decided first, so that an edge between two faults loses one
  /// step, and not two.
  bool withdraw(const std::vector<Harm>& harms) {
    std::vector<std::pair<const Harm*, Withdrawal>> decided;
    for (const Harm& harm : harms) {
      for (const std::size_t i : harm.reconsider) curves_[i].open = true;
      Withdrawal found;
      for (auto next = harm.suspects.begin(); next != harm.suspects.end() && found.empty(); ++next)
        found = next_withdrawal(*next);
      if (!found.empty()) decided.emplace_back(&harm, std::move(found));
    }
    for (const auto& [harm, withdrawal] : decided) {
      for (const std::size_t i : withdrawal.from.surfaces) keep_surface(i, harm->reason);
      for (const std::size_t i : withdrawal.from.curves) {
        CurveState& state = curves_[i];
        // The later steps may do better without it.
        state.withdrawn.erase(state.withdrawn.upper_bound(withdrawal.step), state.withdrawn.end());
        state.withdrawn.insert(withdrawal.step);
        state.open = true;
        // Only its first step can have given an edge a new curve.
        if (state.repair->changes_curve() && withdrawal.step == *state.effective.begin())
          std::tie(state.refusal, state.forceable) = std::pair(harm->reason, harm->forceable);
      }
    }
    return std::ranges::any_of(curves_, &CurveState::open);
  }

  Workpiece work_;
  const Recipe& recipe_;
  std::vector<CurveState> curves_;
  BrepRepairs refused_;
  Times seconds_;
};

}  // namespace

std::vector<SurfaceRepair> repair_each_surface(const Workpiece& work, const Message_ProgressRange& progress,
                                               const std::function<SurfaceRepair(std::size_t)>& propose) {
  std::vector<SurfaceRepair> repairs(work.surfaces.size());
  for_each_job(std::vector<double>(repairs.size(), 1), work.options.threads, progress, [&](std::size_t i) {
    const Diagnostic failure = failure_of([&] { repairs[i] = propose(i); });
    if (!failure.empty()) repairs[i].decline(say("surface-cannot-be-mended", failure));
  });
  return repairs;
}

Repaired repair(Source& source, const Recipe& recipe, const CleanOptions& options, const Trial& trial,
                const Message_ProgressRange& progress) {
  return Pipeline(source, recipe, options).run(trial, progress);
}

}  // namespace reparam::occt
