// A file stores no tolerances, and an importer replaces some of its pcurves. So whether a change helps is
// seen only by importing the result, and what does not help is taken back.
#include "files/heal_edit.hpp"

#include <fmt/core.h>

#include <Message_ProgressScope.hxx>

#include "batch/stopwatch.hpp"
#include "edit/warnings.hpp"
#include "files/open_file.hpp"
#include "heal/shape_healer.hpp"
#include "verify/import_trial.hpp"

namespace reparam::occt {
namespace {

/// A file, and what OCCT imports from it.
struct Version {
  std::string bytes;
  Model model;
};

struct Pass {
  Report report;
  std::optional<Version> result = {};  ///< None if nothing changed.
};

/// The tolerance of the options is final.
Pass run_pass(const Input& input, const Model& model, const CleanOptions& options, bool splines_too,
              const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, nullptr, 3);
  const std::unique_ptr<ModelFile> file = open_model(input);
  const Inventory inventory = file->read(options);
  ImportTrial trial(model.whole(), model.origins, inventory, options.curve.tolerance, options.threads);
  FileHealer healer(*file, inventory, options, [&](const Topology& edges) { return trial.gap(edges); });
  if (splines_too) healer.heal_splines(scope.Next());
  const auto outcome_of = [&](const Topology& topology) { return trial.outcome(topology); };
  std::optional<Version> result;
  do {
    if (scope.UserBreak()) throw Cancelled();
    result.reset();
    const Changes changes = healer.changes(scope.Next());
    if (changes.surfaces.empty() && changes.curves.empty()) break;
    std::string bytes = encode(file->written(changes), input.text.encoding);
    Model edited = import_model({input.path, input.format, bytes}, scope.Next());
    trial.compare(edited.whole(), edited.origins, healer.touched_faces());
    result = {std::move(bytes), std::move(edited)};
  } while (healer.restrain(outcome_of) ||
           (trial.finds_interference(scope.Next()) && healer.restrain(outcome_of)));
  Pass pass = {healer.report(), std::move(result)};
  pass.report.gaps.value().wide = trial.loose_edges();
  pass.report.warnings = warnings_of(inventory.contents, "stays as it is");
  trial.guard().report(pass.report.warnings);
  if (pass.result) std::ranges::copy(inventory.warnings_if_changed, std::back_inserter(pass.report.warnings));
  return pass;
}

BrepRepairs left_for_brep(const Model& model, CleanOptions options, const Message_ProgressRange& progress) {
  options.curve.simplify = false;
  const TopoDS_Shape shape = model.whole();
  const Report rest = heal_shape(shape, options, {}, progress, false).report;
  const GapRepairs gaps = rest.gaps.value_or(GapRepairs{});
  BrepRepairs found = {.pcurves = gaps.pcurves, .edges = gaps.edges};
  for (const SurfaceReport& line : rest.surfaces)
    found.surfaces += line.status == Status::kImproved || line.status == Status::kPartial ? 1 : 0;
  for (const CurveReport& line : rest.curves) found.curves += line.certificate.changed() ? 1 : 0;
  return found;
}

}  // namespace

// A pcurve that was taken back along with a neighbour may help once that is settled. So passes over the
// pcurves follow until one changes nothing, and healing the result again then changes nothing either.
Output heal_by_edit(const Input& input, const CleanOptions& options, const Message_ProgressRange& progress) {
  constexpr int kMaxPasses = 8;  // Real models settle in two or three.
  Message_ProgressScope scope(progress, "Healing", 10);
  Stopwatch watch;
  Version current = {encode(input.text.content, input.text.encoding), import_model(input, scope.Next())};
  const double read = watch.lap();
  CleanOptions fixed = options;
  fixed.curve.tolerance =
      tolerance_for(options, options.scale_tolerance ? diagonal_of(current.model.whole()) : 0);
  fixed.scale_tolerance = false;
  Pass pass = run_pass(input, current.model, fixed, true, scope.Next(5));
  Report report = std::move(pass.report);
  GapRepairs& gaps = report.gaps.value();
  for (int count = 1; pass.result; ++count) {
    current = std::move(*pass.result);
    pass = run_pass({input.path, input.format, current.bytes}, current.model, fixed, false, scope.Next());
    const GapRepairs& more = pass.report.gaps.value();
    gaps.wide = more.wide;
    if (pass.result && count == kMaxPasses) {
      report.warnings.emplace_back("healing the result again would close more gaps");
      break;
    }
    gaps.pcurves += more.pcurves;
    report.pcurve_deviation += pass.report.pcurve_deviation;
    gaps.unproven += more.unproven;
  }
  report.seconds = {.read = read, .pcurves = watch.lap()};
  std::optional<BrepRepairs> rest;
  try {
    rest = left_for_brep(current.model, fixed, scope.Next(2));
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& error) {
    report.warnings.push_back(fmt::format("what a BREP would mend besides is not known: {}", error.what()));
  }
  report.seconds.model = watch.lap();
  return {std::move(report), std::move(current.bytes), rest};
}

}  // namespace reparam::occt
