// Picks the route from one format to another: an edit of the file itself, or a pass through OCCT's shapes.
#include "reparam/occt/files.hpp"

#include <fmt/core.h>

#include <BRep_Tool.hxx>
#include <Message_ProgressScope.hxx>

#include "batch/stopwatch.hpp"
#include "edit/warnings.hpp"
#include "files/edit.hpp"
#include "files/open_file.hpp"
#include "geometry/transform.hpp"
#include "io/gzip.hpp"
#include "json/joined_curves.hpp"
#include "json/json_file.hpp"
#include "models/diagnosis.hpp"
#include "repair/report.hpp"
#include "reparam/occt/heal.hpp"
#include "say.hpp"
#include "shapes/document.hpp"
#include "shapes/shape_source.hpp"
#include "steps/steps.hpp"
#include "text/encoding.hpp"
#include "verify/edit.hpp"
#include "verify/verify.hpp"

namespace reparam::occt {
namespace {

/// Whether the file itself is edited, as opposed to being imported and written anew.
bool is_edited(const Input& input, Format output, const FileOptions& options) {
  return input.format == Format::kJson ||
         (input.format == output && output != Format::kBrep && !options.rebuild);
}

std::vector<NamedCurve> curves_of(const Inventory& inventory) {
  std::vector<NamedCurve> curves;
  for (const SourceCurve& curve : inventory.curves) curves.push_back({curve.id.name, curve.spline.value()});
  return curves;
}

std::string curves_as(const std::vector<NamedCurve>& curves, Format format,
                      const Message_ProgressRange& progress) {
  return format == Format::kJson ? curves_as_json(curves) : export_curves(model_of(curves), format, progress);
}

Output clean_json(const Input& input, Format format, const CleanOptions& options,
                  const Message_ProgressRange& progress) {
  Output cleaned;
  if (options.join) {
    JoinedJson joined = join_json(input.text.content, options, progress);
    cleaned = {std::move(joined.report), std::move(joined.text)};
  } else {
    cleaned = edit_file(input, Task::kClean, options, progress);
  }
  if (format == Format::kJson) return cleaned;
  std::vector<NamedCurve> curves;
  for (const CurveReport& line : cleaned.report.curves) curves.push_back({line.id.name, line.after});
  if (format == Format::kBrep)
    add_warning(cleaned.report, say("output-does-not-carry", name_of(format), "names"));
  cleaned.bytes = curves_as(curves, format, {});
  return cleaned;
}

Provenance provenance_of(const Model& model) {
  Provenance found = model.document.IsNull() ? Provenance{} : occt::provenance_of(model.document);
  found.uncertainty = model.uncertainty;
  return found;
}

/// Each distinct spline edge, where its first instance lies.
std::vector<NamedCurve> spline_edges(const Model& model) {
  const ShapeSource found(model.whole(), {}, provenance_of(model), Scope::kSplines);
  std::vector<NamedCurve> curves;
  for (std::size_t i = 0; i < found.inventory.curves.size(); ++i) {
    const CurveName& id = found.inventory.curves[i].id;
    TopLoc_Location location;
    Interval range;
    BRep_Tool::Curve(found.edges.edges[i].edge, location, range.lower, range.upper);
    curves.push_back({id.part.empty() ? id.name : fmt::format("{} of {}", id.name, id.part),
                      transformed(found.inventory.curves[i].spline.value(), location.Transformation())});
  }
  return curves;
}

/// The translators drop a broken curve without a word, so our own readers look first.
Model checked_model(const Input& input, bool to_sew, const Message_ProgressRange& progress) {
  const Inventory inventory =
      input.format == Format::kBrep ? Inventory{} : std::move(open_file(input)->inventory);
  const std::vector<Diagnostic> warnings = warnings_of(inventory, say("curve-left-out"));
  Model model = import_model(input, progress);
  if (to_sew) import_invalid_faces_again(input, model);
  for (const SourceCurve& curve : inventory.curves) {  // Parts may declare different ones.
    if (curve.uncertainty > 0 && (model.uncertainty == 0 || curve.uncertainty < model.uncertainty))
      model.uncertainty = curve.uncertainty;
  }
  model.warnings.insert(model.warnings.begin(), warnings.begin(), warnings.end());
  return model;
}

/// Writing has lost the tolerances of a healed shape. The edit has what the healing has left of the
/// tolerance.
void keep_true_tolerances(Output& healed, Format format, CleanOptions options,
                          const Message_ProgressRange& progress) {
  Report& report = healed.report;
  double spent = report.pcurve_deviation;
  for (const CurveReport& line : report.curves) spent = std::max(spent, line.gap_growth);
  for (const SurfaceReport& line : report.surfaces) spent = std::max(spent, line.deviation);
  for (const FormReport& line : report.forms) spent = std::max(spent, line.deviation);
  options.curve.tolerance = report.tolerance - spent;
  options.scale_tolerance = options.analytic = false;
  if (!(options.curve.tolerance > 0)) return;
  Output edited = with_true_tolerances(format, std::move(healed.bytes), options, progress);
  edited.report.gaps.value().wide = report.gaps.value().wide;
  add_later_pass(edited.report, report);
  healed.bytes = std::move(edited.bytes);
  healed.left_for_brep = BrepRepairs{.edges = {.raised = edited.left_for_brep.value().edges.raised}};
}

/// The steps of the progress scope are rough shares of the time: OCCT's translators take more than half.
/// A file that `can_be_edited` is edited after all if it has nothing to sew.
Output rebuild(const Input& input, Format format, Task task, const CleanOptions& options, bool can_be_edited,
               const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, "Cleaning", task == Task::kHeal ? 13 : 10);
  Stopwatch watch;
  Model model = checked_model(input, task == Task::kHeal && options.sew, scope.Next(4));
  const double read = watch.lap();
  const TopoDS_Shape before = model.whole();
  const Provenance provenance = provenance_of(model);
  std::optional<SewnShape> sewn;
  if (task == Task::kHeal && options.sew) sewn = sew(before, options, provenance, true, scope.Next());
  if (sewn && can_be_edited && !sewn->report.changed()) {
    Output edited = edit_file(input, task, options, scope.Next(8));
    edited.report.sewing = sewn->report;
    return edited;
  }
  RepairedShape repaired = sewn ? heal_sewn(*sewn, before, options, provenance, scope.Next(3))
                                : repair_shape(before, task, options, provenance, scope.Next(4));
  model.document.IsNull() ? model.update(repaired.successor)
                          : update_document(model.document, before, repaired);
  Report& report = repaired.report;
  watch.lap();
  Export written = format == Format::kJson ? Export{curves_as_json(spline_edges(model)), {json_losses(model)}}
                                           : export_model(model, format, report.tolerance, scope.Next(2));
  Output cleaned = {std::move(report), std::move(written.bytes)};
  if (task == Task::kHeal && (format == Format::kStep || format == Format::kIges))
    keep_true_tolerances(cleaned, format, options, scope.Next(3));
  prepend_warnings(cleaned.report, model.warnings);
  add_warnings(cleaned.report, written.warnings);
  cleaned.report.seconds.read = read;
  cleaned.report.seconds.write = watch.lap();
  return cleaned;
}

TopoDS_Shape shape_of(const Input& input, const Message_ProgressRange& progress) {
  return (input.format == Format::kJson ? model_of(curves_of(open_file(input)->inventory))
                                        : import_model(input, progress))
      .whole();
}

/// A failure is only a warning, as the work has been done.
void unless_it_fails(const std::function<void()>& check, const Message_ProgressRange& progress,
                     const auto& warning_of, auto& report) {
  const Diagnostic failure = failure_of(check);
  if (progress.UserBreak()) throw Cancelled();
  if (!failure.empty()) add_warning(report, warning_of(failure));
}

Diagnostic no_verdict(const Diagnostic& cause) { return say("no-verdict", cause); }
Diagnostic faces_not_measured(const Diagnostic& cause) { return say("faces-not-measured", cause); }

/// On the file as OCCT reads it back.
void add_verdict(const Input& healed, const CleanOptions& options, const Message_ProgressRange& progress,
                 Report& report) {
  const auto check = [&] {
    const Model model = import_model(healed, {});
    report.diagnosis = diagnose(model.whole(), options, provenance_of(model),
                                {.stores_tolerances = healed.format == Format::kBrep}, progress);
  };
  unless_it_fails(check, progress, no_verdict, report);
}

FileReport change_file(const std::filesystem::path& input, const std::filesystem::path& output, Task task,
                       const FileOptions& options, const Message_ProgressRange& progress) {
  validate(options.clean.curve);
  const bool diagnoses = task == Task::kHeal && options.clean.diagnose;
  Message_ProgressScope scope(progress, nullptr, 1 + (diagnoses ? 1 : 0) + (options.verify ? 2 : 0));
  std::optional<Input> source;
  about_file(input, [&] { source.emplace(input); });
  check_writable(output);
  const bool same_unknown_extension = !format_of(output) && output.extension() == input.extension();
  const Format format = same_unknown_extension ? source->format : output_format(output, source->format);
  Output cleaned;
  std::vector<Comparison> verified;
  about_file(input, [&] {
    if (task == Task::kHeal && source->format == Format::kJson)
      throw Error("curve JSON holds no model to heal");
    const bool new_topology = task == Task::kHeal ? options.clean.split_creases : options.clean.join;
    const bool sews = task == Task::kHeal && options.clean.sew;
    const bool forms = task == Task::kHeal && options.clean.analytic;
    const bool edits =
        is_edited(*source, format, options) && !new_topology && !(forms && format == Format::kIges);
    if (source->format == Format::kJson) {
      cleaned = clean_json(*source, format, options.clean, scope.Next());
    } else {
      cleaned = edits && !sews ? edit_file(*source, task, options.clean, scope.Next())
                               : rebuild(*source, format, task, options.clean, edits, scope.Next());
    }
    if (!options.verify && !diagnoses) return;
    const Input result(input, format, cleaned.bytes);
    if (diagnoses && format != Format::kJson)
      add_verdict(result, options.clean, scope.Next(), cleaned.report);
    if (!options.verify) return;
    if (const Scope listed = task == Task::kHeal ? Scope::kAll : Scope::kSplines;
        edits && format == source->format && !forms && !sews) {
      verify_edit(*open_file(*source, options.clean, listed), *open_file(result, options.clean, listed),
                  cleaned.report.tolerance);
    }
    const TopoDS_Shape before = shape_of(*source, scope.Next());
    verified = verify(before, shape_of(result, scope.Next()), options.clean, cleaned.report);
  });
  if (scope.UserBreak()) throw Cancelled();
  Stopwatch watch;
  std::error_code unknown;
  const std::uintmax_t size = std::filesystem::file_size(input, unknown);
  const std::string bytes = packed_for(output, std::move(cleaned.bytes));
  write_file(output, bytes);
  cleaned.report.seconds.write += watch.lap();
  return {std::move(cleaned.report), std::move(verified), unknown ? 0 : size, bytes.size(),
          cleaned.left_for_brep};
}

void add_faults(const Input& input, const Model& model, const CleanOptions& options,
                const Message_ProgressRange& progress, Survey& survey) {
  Message_ProgressScope scope(progress, nullptr, options.diagnose ? 5 : 1);
  const TopoDS_Shape shape = model.whole();
  const Provenance provenance = provenance_of(model);
  survey_faults(shape, options, provenance.parts, scope.Next(), survey);
  if (!options.diagnose) return;
  const auto edit_changes = [&] {
    return edit_file(input, Task::kHeal, plain_healing(options), {}).bytes !=
           encode(input.text.content, input.text.encoding);
  };
  const Prospects prospects =
      input.format == Format::kBrep ? prospects_of(shape, options) : Prospects{edit_changes, false};
  const auto check = [&] {
    survey.diagnosis = diagnose(shape, options, provenance, prospects, scope.Next(4));
  };
  unless_it_fails(check, progress, no_verdict, survey);
}

}  // namespace

FileReport clean_file(const std::filesystem::path& input, const std::filesystem::path& output,
                      const FileOptions& options, const Message_ProgressRange& progress) {
  return change_file(input, output, Task::kClean, options, progress);
}

FileReport heal_file(const std::filesystem::path& input, const std::filesystem::path& output,
                     const FileOptions& options, const Message_ProgressRange& progress) {
  return change_file(input, output, Task::kHeal, options, progress);
}

Survey inspect_file(const std::filesystem::path& input, const FileOptions& options,
                    const Message_ProgressRange& progress) {
  validate(options.clean.curve);
  Survey survey;
  about_file(input, [&] {
    const Input source(input);
    Message_ProgressScope scope(progress, "Inspecting", 6);
    if (is_edited(source, source.format, options)) {
      const Inventory inventory = std::move(open_file(source, options.clean)->inventory);
      survey = inspect_speeds(inventory, options.clean, scope.Next());
      add_warnings(survey, warnings_of(inventory, say("curve-not-listed")));
      const auto check = [&] {
        const Model model = import_model(source, scope.Next());
        add_faults(source, model, options.clean, scope.Next(4), survey);
      };
      if (source.format != Format::kJson) unless_it_fails(check, progress, faces_not_measured, survey);
    } else {
      const Model model = checked_model(source, false, scope.Next());
      survey = inspect_edges(model.whole(), options.clean, provenance_of(model), scope.Next());
      add_warnings(survey, model.warnings);
      add_faults(source, model, options.clean, scope.Next(4), survey);
    }
  });
  return survey;
}

std::string file_content(const std::filesystem::path& path, const std::vector<NamedCurve>& curves) {
  std::string bytes;
  const Format format = output_format(path, Format::kJson);
  about_file(path, [&] { bytes = curves_as(curves, format, {}); });
  return packed_for(path, std::move(bytes));
}

std::string file_content(const std::filesystem::path& path, const TopoDS_Shape& shape,
                         const std::string& name) {
  std::string bytes;
  const Format format = output_format(path, Format::kBrep);
  about_file(path, [&] {
    if (format == Format::kJson) throw Error("curve JSON cannot hold a surface; write STEP, IGES or BREP");
    Model model = {format == Format::kBrep ? nullptr : new_document(), shape};
    if (format != Format::kBrep) add_shape(model.document, shape, name);
    Export written = export_model(model, format, Options{}.tolerance, {});
    if (written.lacks_shapes) throw Error(written.warnings.back());
    bytes = std::move(written.bytes);
    if (format != Format::kBrep) bytes = with_true_tolerances(format, std::move(bytes), {}, {}).bytes;
  });
  return packed_for(path, std::move(bytes));
}

}  // namespace reparam::occt
