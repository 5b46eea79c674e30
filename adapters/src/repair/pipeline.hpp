// The one loop of `clean` and `heal`: steps propose changes with their proofs, a trial checks the model as
// the user would get it, and what does harm is withdrawn.
#pragma once

#include <Message_ProgressRange.hxx>
#include <functional>

#include "repair/edge.hpp"
#include "reparam/occt/files.hpp"

namespace reparam::occt {

/// Proposes a change of each free-form surface, or says why it stays. Its reports are in millimetres.
using SurfaceStep = std::vector<SurfaceRepair> (*)(const Workpiece& work,
                                                   const Message_ProgressRange& progress);

/// For such a step: runs on all threads. An Error is the reason why that surface stays.
std::vector<SurfaceRepair> repair_each_surface(const Workpiece& work, const Message_ProgressRange& progress,
                                               const std::function<SurfaceRepair(std::size_t)>& propose);

struct EdgeStep {
  /// Returns whether it has changed the edge. An Error from it ends the repair.
  bool (*propose)(Edge& edge);
  /// Steps are withdrawn from the last to the first, and then the surfaces. Such a step goes after those.
  bool last_to_go = false;
};

struct Recipe {
  Scope scope;
  SurfaceStep surface_step;  ///< May be null.
  std::vector<EdgeStep> edge_steps;
};

struct Suspects {
  std::set<std::size_t> curves = {};
  std::set<std::size_t> surfaces = {};
};

/// A fault that the changes bring, or a change that does no good.
struct Harm {
  Diagnostic reason;
  /// From the likeliest to the least likely. One step is withdrawn from the first that has any left.
  std::vector<Suspects> suspects;
  bool forceable = true;  ///< `force` would accept it.
  /// Curves of which the trial has told the inventory more, so that the steps may now mend them.
  std::set<std::size_t> reconsider = {};
};

/// Checks the model with the changes in it. It is called until it finds no harm that can be withdrawn, and so
/// last with the changes that stay.
using Trial = std::function<std::vector<Harm>(const Changes&, const Message_ProgressRange&)>;

struct Repaired {
  Changes changes;
  Report report;  ///< With a line for each spline and each surface of the inventory.
  /// What the steps could mend, but the model could not take or the trial refused.
  BrepRepairs refused;
};

/// Without a trial, all that is proposed stays. Throws Error for bad options.
Repaired repair(Source& source, const Recipe& recipe, const CleanOptions& options, const Trial& trial,
                const Message_ProgressRange& progress);

}  // namespace reparam::occt
