#include "models/shapes.hpp"

#include <Message_ProgressScope.hxx>
#include <algorithm>
#include <functional>
#include <memory>

#include "batch/stopwatch.hpp"
#include "creases/creases.hpp"
#include "models/diagnosis.hpp"
#include "repair/report.hpp"
#include "reparam/occt/heal.hpp"
#include "say.hpp"
#include "shapes/document.hpp"
#include "shapes/joined_edges.hpp"
#include "shapes/regroup.hpp"
#include "shapes/shape_trial.hpp"
#include "shapes/topology.hpp"
#include "steps/steps.hpp"

namespace reparam::occt {
namespace {

RepairedShape apply(const Recipe& recipe, const TopoDS_Shape& shape, const CleanOptions& options,
                    const Provenance& provenance, const JoinedEdges* joined,
                    const Message_ProgressRange& progress) {
  Stopwatch watch;
  const bool heals = recipe.scope == Scope::kAll;
  ShapeSource source(shape, options, provenance, recipe.scope,
                     [&](const TopoDS_Edge& edge) { return joined != nullptr && joined->holds(edge); });
  ShapeTrial trial(source, options.threads, heals || !options.force);
  auto [changes, report, refused] =
      repair(source, recipe, options, std::bind_front(&ShapeTrial::examine, &trial), progress);
  ToleranceChanges vertices;
  const auto rebuild = std::make_shared<Rebuild>(source.rebuilt(changes, vertices));
  source.add_to(report, changes);
  if (recipe.surface_step == analytic_surfaces) report.forms = forms_of(source.inventory, changes, report);
  if (heals) {
    report.gaps.value().vertices = vertices;
    const auto fitted = std::ranges::count_if(
        changes.curves, [](const auto& change) { return change.second->fits_vertices; });
    if (const auto left = std::ssize(source.edges.edges) - fitted; left > 0)
      add_warning(report, say("edges-keep-false-tolerances", left));
  }
  add_warnings(report, trial.warnings());
  if (joined != nullptr) {
    joined->apply(*rebuild);
    joined->add_to(report, source.edges.edges);
  }
  report.seconds.model = watch.lap() - report.seconds.curves - report.seconds.pcurves;
  return {std::bind_front(&Rebuild::of, rebuild), std::bind_front(&Rebuild::heir, rebuild),
          std::move(report)};
}

RepairedShape join_and_clean(const TopoDS_Shape& shape, const CleanOptions& options,
                             const Provenance& provenance, const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, "Joining edges", 2);
  Stopwatch watch;
  const double tolerance = tolerance_for(options, options.scale_tolerance ? diagonal_of(shape) : 0);
  const JoinedEdges joined(shape, options, provenance, tolerance, scope.Next());
  const double seconds = watch.lap();
  RepairedShape cleaned = apply(cleaning(), shape, options, provenance, &joined, scope.Next());
  cleaned.report.seconds.curves += seconds;
  return cleaned;
}

/// The lambda holds the shape between the two, which the second refers to.
Successor one_after_another(const Successor& first, const TopoDS_Shape& between, const Successor& second) {
  return [first, between, second](const TopoDS_Shape& old) { return second(first(old)); };
}

/// The same names, for what the edges of a shape have become.
PartNames followed(const TopoDS_Shape& shape, const Successor& successor, const PartNames& parts) {
  PartNames found;
  for (const TopoDS_Shape& edge : parts.empty() ? std::vector<TopoDS_Shape>{} : all_of(shape, TopAbs_EDGE)) {
    const auto part = parts.find(edge.TShape().get());
    if (part == parts.end()) continue;
    for (const TopoDS_Shape& piece : all_of(successor(edge), TopAbs_EDGE))
      found.emplace(piece.TShape().get(), part->second);
  }
  return found;
}

/// Splits, and makes the tolerances of the pieces true. A valid face whose pieces are not stays whole.
/// Nothing if there is nothing to split.
std::optional<RepairedShape> split_and_heal(const TopoDS_Shape& shape, const CleanOptions& options,
                                            const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, nullptr, 1);
  for (FaceSet whole;;) {
    const Successor split = split_creases(shape, whole);
    const TopoDS_Shape pieces = split(shape);
    if (pieces.IsSame(shape)) return {};
    RepairedShape healed = apply(healing_edges(), pieces, options, {}, nullptr, scope.Next());
    healed.successor = one_after_another(split, pieces, healed.successor);
    const std::size_t known = whole.size();
    for (const NamedFace& face : distinct_faces(shape, {})) {
      if (is_c0(face.face) && !is_valid(healed.successor(face.face)) && is_valid(face.face))
        whole.insert(face.face.TShape().get());
    }
    if (whole.size() == known) return healed;
  }
}

/// Such an edge may be a piece of one that has moved already.
void add_changed_pieces(const Report& pieces, Report& report) {
  double moved = 0;
  for (const CurveReport& line : report.curves) moved = std::max(moved, line.certificate.deviation);
  for (const CurveReport& line : pieces.curves) {
    if (!line.certificate.changed()) continue;
    CurveReport& added = report.curves.emplace_back(line);
    added.id.name += " after splitting";
    added.certificate.deviation += moved;
  }
}

RepairedShape heal_and_split(const TopoDS_Shape& shape, CleanOptions options, const Provenance& provenance,
                             const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, nullptr, 2);
  RepairedShape healed = apply(healing(), shape, options, provenance, nullptr, scope.Next());
  const TopoDS_Shape smooth = healed.successor(shape);
  options.curve.tolerance = healed.report.tolerance;
  options.scale_tolerance = false;
  if (const std::optional<RepairedShape> split = split_and_heal(smooth, options, scope.Next())) {
    healed.heir = healed.successor = one_after_another(healed.successor, smooth, split->successor);
    add_later_pass(split->report, healed.report);
    add_changed_pieces(split->report, healed.report);
  }
  note_splitting(shape, healed.successor(shape), healed.report);
  return healed;
}

/// Heals what an earlier stage has made of a shape.
RepairedShape heal_after(const Successor& stage, const TopoDS_Shape& shape, const CleanOptions& options,
                         Provenance provenance, const Message_ProgressRange& progress) {
  const TopoDS_Shape between = stage(shape);
  provenance.parts = followed(shape, stage, provenance.parts);
  RepairedShape healed = repair_shape(between, Task::kHeal, options, provenance, progress);
  healed.heir = healed.successor = one_after_another(stage, between, healed.successor);
  return healed;
}

RepairedShape heal_with_forms(const TopoDS_Shape& shape, CleanOptions options, const Provenance& provenance,
                              const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, nullptr, 2);
  RepairedShape formed = apply(analytic_shape(), shape, options, provenance, nullptr, scope.Next());
  options.curve.tolerance = formed.report.tolerance;
  options.scale_tolerance = options.analytic = false;
  RepairedShape healed = heal_after(formed.successor, shape, options, provenance, scope.Next());
  add_later_pass(healed.report, formed.report);
  healed.report.gaps = formed.report.gaps;
  healed.report.pcurve_deviation = formed.report.pcurve_deviation;
  healed.report.forms = std::move(formed.report.forms);
  return healed;
}

ShapeResult result_of(const TopoDS_Shape& shape, Task task, const CleanOptions& options,
                      const Provenance& provenance, RepairedShape& repaired) {
  const TopoDS_Shape after = repaired.successor(shape);
  if (task == Task::kHeal && options.diagnose) {
    const Provenance same = {followed(shape, repaired.successor, provenance.parts)};
    repaired.report.diagnosis = diagnose(after, options, same, {}, {});
  }
  return {after, history_of(shape, repaired.heir), repaired.report};
}

ShapeResult change_shape(const TopoDS_Shape& shape, Task task, const CleanOptions& options,
                         const Message_ProgressRange& progress) {
  RepairedShape repaired = repair_shape(shape, task, options, {}, progress);
  return result_of(shape, task, options, {}, repaired);
}

ShapeResult change_document(const Handle(TDocStd_Document) & document, Task task, const CleanOptions& options,
                            const Message_ProgressRange& progress) {
  const TopoDS_Shape before = free_shapes(document);
  const Provenance provenance = provenance_of(document);
  RepairedShape repaired = repair_shape(before, task, options, provenance, progress);
  ShapeResult result = result_of(before, task, options, provenance, repaired);
  update_document(document, before, repaired);
  return result;
}

}  // namespace

void update_document(const Handle(TDocStd_Document) & document, const TopoDS_Shape& whole,
                     const RepairedShape& repaired) {
  const std::optional<SewingReport>& sewing = repaired.report.sewing;
  sewing && sewing->changed() ? regroup_shapes(document, whole, repaired.successor)
                              : update_shapes(document, repaired.successor);
}

RepairedShape heal_sewn(const SewnShape& sewn, const TopoDS_Shape& shape, CleanOptions options,
                        const Provenance& provenance, const Message_ProgressRange& progress) {
  options.sew = false;
  RepairedShape healed = heal_after(sewn.successor, shape, options, provenance, progress);
  healed.report.sewing = sewn.report;
  return healed;
}

RepairedShape repair_shape(const TopoDS_Shape& shape, Task task, const CleanOptions& options,
                           const Provenance& provenance, const Message_ProgressRange& progress) {
  if (shape.IsNull()) throw Error("the shape is null");
  if (task == Task::kClean && options.join) return join_and_clean(shape, options, provenance, progress);
  if (task == Task::kHeal && options.sew) {
    Message_ProgressScope scope(progress, nullptr, 2);
    const SewnShape sewn = sew(shape, options, provenance, true, scope.Next());
    return heal_sewn(sewn, shape, options, provenance, scope.Next());
  }
  if (task == Task::kHeal && options.analytic) return heal_with_forms(shape, options, provenance, progress);
  if (task == Task::kHeal && options.split_creases)
    return heal_and_split(shape, options, provenance, progress);
  return apply(task == Task::kHeal ? healing() : cleaning(), shape, options, provenance, nullptr, progress);
}

ShapeResult clean(const TopoDS_Shape& shape, const CleanOptions& options,
                  const Message_ProgressRange& progress) {
  return change_shape(shape, Task::kClean, options, progress);
}

ShapeResult clean(const Handle(TDocStd_Document) & document, const CleanOptions& options,
                  const Message_ProgressRange& progress) {
  return change_document(document, Task::kClean, options, progress);
}

ShapeResult heal(const TopoDS_Shape& shape, const CleanOptions& options,
                 const Message_ProgressRange& progress) {
  return change_shape(shape, Task::kHeal, options, progress);
}

ShapeResult heal(const Handle(TDocStd_Document) & document, const CleanOptions& options,
                 const Message_ProgressRange& progress) {
  return change_document(document, Task::kHeal, options, progress);
}

}  // namespace reparam::occt
