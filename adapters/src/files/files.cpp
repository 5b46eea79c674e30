// Picks the route from one format to another: an edit of the file itself, or a pass through OCCT's shapes.
#include "reparam/occt/files.hpp"

#include <fmt/core.h>

#include <BRep_Tool.hxx>
#include <Message_ProgressScope.hxx>

#include "batch/stopwatch.hpp"
#include "edit/warnings.hpp"
#include "files/heal_edit.hpp"
#include "files/open_file.hpp"
#include "geometry/transform.hpp"
#include "heal/shape_healer.hpp"
#include "heal/survey.hpp"
#include "io/gzip.hpp"
#include "json/joined_curves.hpp"
#include "json/json_file.hpp"
#include "reparam/occt/heal.hpp"
#include "shapes/document.hpp"
#include "shapes/shape_cleaner.hpp"
#include "text/encoding.hpp"
#include "verify/edit.hpp"
#include "verify/verify.hpp"

namespace reparam::occt {
namespace {

enum class Task { kClean, kHeal };

/// Whether the file itself is edited, as opposed to being imported and written anew.
bool is_edited(const Input& input, Format output, const FileOptions& options) {
  return input.format == Format::kJson ||
         (input.format == output && output != Format::kBrep && !options.rebuild);
}

std::vector<NamedCurve> curves_of(const Contents& contents) {
  std::vector<NamedCurve> curves;
  for (const Job& job : contents.jobs) curves.push_back({job.id.name, job.curve});
  return curves;
}

std::string curves_as(const std::vector<NamedCurve>& curves, Format format,
                      const Message_ProgressRange& progress) {
  return format == Format::kJson ? curves_as_json(curves) : export_curves(model_of(curves), format, progress);
}

/// The steps of a progress scope are rough shares of the time: an edit is nearly all fitting, while OCCT's
/// translators take more than half of a rebuild.
Output edit(const Input& input, Format format, const CleanOptions& options,
            const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, "Cleaning", 10);
  Stopwatch watch;
  const std::unique_ptr<CurveFile> file = open_file(input);
  Contents contents = file->read(options);
  Batch batch(std::move(contents.jobs), options, contents.diagonal);
  const double read = watch.lap();
  scope.Next().Close();
  const auto sides = [&](std::size_t i, double error) {
    return Sides{file->pcurves(i, error), file->bare_faces(i)};
  };
  batch.clean(sides, scope.Next(8));
  watch.lap();
  std::vector<std::string> warnings = warnings_of(contents, "stays as it is");
  std::ranges::move(file->review(batch), std::back_inserter(warnings));
  Output cleaned = {batch.report(), {}};
  cleaned.report.warnings.insert(cleaned.report.warnings.begin(), warnings.begin(), warnings.end());
  if (!options.keep_tolerances && (options.force || !options.scale_tolerance))
    warn_of_uncertainty(batch, cleaned.report);
  if (format == input.format) {
    cleaned.bytes = encode(file->written(batch), format == Format::kJson ? Encoding{} : input.text.encoding);
  } else {
    std::vector<NamedCurve> curves;
    for (std::size_t i = 0; i < batch.size(); ++i)
      curves.push_back({batch.job(i).id.name, batch.done(i).result.curve});
    cleaned.bytes = curves_as(curves, format, scope.Next());
    if (format == Format::kBrep)
      cleaned.report.warnings.emplace_back("this BREP output does not carry: names");
  }
  cleaned.report.seconds.read = read;
  cleaned.report.seconds.write = watch.lap();
  return cleaned;
}

Output join_curves(const Input& input, Format format, const CleanOptions& options,
                   const Message_ProgressRange& progress) {
  JoinedJson joined = join_json(input.text.content, options, progress);
  if (format == Format::kJson) return {std::move(joined.report), std::move(joined.text)};
  std::vector<NamedCurve> curves;
  for (const CurveReport& line : joined.report.curves) curves.push_back({line.id.name, line.after});
  if (format == Format::kBrep) joined.report.warnings.emplace_back("this BREP output does not carry: names");
  return {std::move(joined.report), curves_as(curves, format, {})};
}

Provenance provenance_of(const Model& model) {
  return {model.document.IsNull() ? PartNames{} : part_names(model.document), model.uncertainty};
}

/// Each distinct spline edge, where its first instance lies.
std::vector<NamedCurve> spline_edges(const Model& model) {
  const EdgeJobs found(model.whole(), {}, provenance_of(model));
  std::vector<NamedCurve> curves;
  for (std::size_t i = 0; i < found.jobs.size(); ++i) {
    const CurveName& id = found.jobs[i].id;
    TopLoc_Location location;
    Interval range;
    BRep_Tool::Curve(found.edges[i].edge, location, range.lower, range.upper);
    curves.push_back({id.part.empty() ? id.name : fmt::format("{} of {}", id.name, id.part),
                      transformed(found.jobs[i].curve, location.Transformation())});
  }
  return curves;
}

/// The translators drop a broken curve without a word, so our own readers look first.
Model checked_model(const Input& input, const Message_ProgressRange& progress) {
  const Contents contents = input.format == Format::kBrep ? Contents{} : open_file(input)->read({});
  const std::vector<std::string> warnings = warnings_of(contents, "is left out");
  Model model = import_model(input, progress);
  for (const Job& job : contents.jobs) {  // Parts may declare different ones.
    if (job.uncertainty > 0 && (model.uncertainty == 0 || job.uncertainty < model.uncertainty))
      model.uncertainty = job.uncertainty;
  }
  model.warnings.insert(model.warnings.begin(), warnings.begin(), warnings.end());
  return model;
}

/// A file has no use for the history that `clean` would build.
Report change_model(Model& model, Task task, const CleanOptions& options,
                    const Message_ProgressRange& progress) {
  const TopoDS_Shape before = model.whole();
  if (task == Task::kHeal) {
    HealedShape healed = heal_shape(before, options, provenance_of(model), progress);
    model.update(healed.successor);
    return std::move(healed.report);
  }
  CleanedShape cleaned = clean_edges(before, options, provenance_of(model), progress);
  model.update([&](const TopoDS_Shape& old) { return cleaned.rebuild.of(old); });
  return std::move(cleaned.report);
}

Output rebuild(const Input& input, Format format, Task task, const CleanOptions& options,
               const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, "Cleaning", 10);
  Stopwatch watch;
  Model model = checked_model(input, scope.Next(4));
  const double read = watch.lap();
  Report report = change_model(model, task, options, scope.Next(4));
  watch.lap();
  Export written = format == Format::kJson ? Export{curves_as_json(spline_edges(model)), {json_losses(model)}}
                                           : export_model(model, format, report.tolerance, scope.Next(2));
  Output cleaned = {std::move(report), std::move(written.bytes)};
  std::vector<std::string>& warnings = cleaned.report.warnings;
  warnings.insert(warnings.begin(), model.warnings.begin(), model.warnings.end());
  warnings.insert(warnings.end(), written.warnings.begin(), written.warnings.end());
  cleaned.report.seconds.read = read;
  cleaned.report.seconds.write = watch.lap();
  return cleaned;
}

TopoDS_Shape shape_of(const Input& input, const Message_ProgressRange& progress) {
  return (input.format == Format::kJson ? model_of(curves_of(open_file(input)->read({})))
                                        : import_model(input, progress))
      .whole();
}

FileReport change_file(const std::filesystem::path& input, const std::filesystem::path& output, Task task,
                       const FileOptions& options, const Message_ProgressRange& progress) {
  validate(options.clean.curve);
  Message_ProgressScope scope(progress, nullptr, options.verify ? 3 : 1);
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
    const bool heals = task == Task::kHeal;
    const bool new_topology = heals ? options.clean.split_creases : options.clean.join;
    const bool edits = is_edited(*source, format, options) && !new_topology;
    cleaned = new_topology && source->format == Format::kJson
                  ? join_curves(*source, format, options.clean, scope.Next())
              : !edits ? rebuild(*source, format, task, options.clean, scope.Next())
              : heals  ? heal_by_edit(*source, options.clean, scope.Next())
                       : edit(*source, format, options.clean, scope.Next());
    if (!options.verify) return;
    const Input result(input, format, cleaned.bytes);
    if (edits && heals)
      verify_edit(*open_model(*source), *open_model(result), options.clean, cleaned.report.tolerance);
    if (edits && !heals && format == source->format)
      verify_edit(*open_file(*source), *open_file(result), options.clean, cleaned.report.tolerance);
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

/// The importer's faults are only a warning here, as the file's own curves have been measured.
void add_faults_on_import(const Input& input, const CleanOptions& options,
                          const Message_ProgressRange& progress, Survey& survey) {
  Message_ProgressScope scope(progress, nullptr, 2);
  try {
    const Model model = import_model(input, scope.Next());
    survey_faults(model.whole(), options, provenance_of(model).parts, scope.Next(), survey);
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& error) {
    survey.warnings.push_back(fmt::format("its faces were not measured: {}", error.what()));
  }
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
    Message_ProgressScope scope(progress, "Inspecting", 3);
    if (is_edited(source, source.format, options)) {
      Contents contents = open_file(source)->read(options.clean);
      survey = Batch(std::move(contents.jobs), options.clean, contents.diagonal).inspect(scope.Next());
      survey.warnings = warnings_of(contents, "is not listed");
      if (source.format != Format::kJson) add_faults_on_import(source, options.clean, scope.Next(2), survey);
    } else {
      const Model model = checked_model(source, scope.Next());
      survey = inspect_edges(model.whole(), options.clean, provenance_of(model), scope.Next());
      survey.warnings = model.warnings;
      survey_faults(model.whole(), options.clean, provenance_of(model).parts, scope.Next(), survey);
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
  });
  return packed_for(path, std::move(bytes));
}

}  // namespace reparam::occt
