#include "files/edit.hpp"

#include <Message_ProgressScope.hxx>
#include <algorithm>
#include <functional>

#include "batch/stopwatch.hpp"
#include "edit/warnings.hpp"
#include "files/open_file.hpp"
#include "files/parts.hpp"
#include "repair/margins.hpp"
#include "repair/report.hpp"
#include "say.hpp"
#include "steps/steps.hpp"

namespace reparam::occt {
namespace {

class Editor {
 public:
  Editor(const Input& input, const CleanOptions& options, bool thorough = true)
      : input_(input),
        options_(options),
        trial_(input.text.content, std::bind_front(import_parts, input.format), options.threads, thorough) {}

  Output clean(const Message_ProgressRange& progress) {
    Stopwatch watch;
    const std::unique_ptr<FileSource> file = open_file(input_, options_, Scope::kSplines);
    const double read = watch.lap();
    Repaired cleaned =
        repair(*file, cleaning(), options_, options_.force ? Trial{} : trial_of(*file), progress);
    watch.lap();
    Report& report = cleaned.report;
    add_warnings_of(*file, cleaned.changes, report);
    if (!options_.keep_tolerances && (options_.force || !options_.scale_tolerance))
      warn_of_uncertainty(file->inventory, report);
    std::string bytes = encode(file->written(cleaned.changes),
                               input_.format == Format::kJson ? Encoding{} : input_.text.encoding);
    report.seconds.read = read;
    report.seconds.write = watch.lap();
    return {std::move(report), std::move(bytes)};
  }

  // A pcurve that was withdrawn along with a neighbour may help once that is settled. So passes over the gaps
  // follow until one changes nothing, and healing the result again then changes nothing either.
  Output heal(const Recipe& first, const Recipe& later, const Message_ProgressRange& progress) {
    constexpr int kMaxPasses = 8;  // Real models settle in two or three.
    Message_ProgressScope scope(progress, "Healing", 10);
    Stopwatch watch;
    std::unique_ptr<FileSource> file = open_file(input_, options_, Scope::kAll);
    import_all(scope.Next(2));
    const double read = watch.lap();
    const std::size_t false_before = false_tolerances();
    Repaired pass = heal_once(*file, first, scope.Next(6));
    Report report = std::move(pass.report);
    BrepRepairs left = pass.refused;
    add_warnings_of(*file, pass.changes, report);
    std::map<std::size_t, std::pair<double, double>> spent;
    for (int count = 1; !pass.changes.empty(); ++count) {
      for (const auto& [i, repair] : pass.changes.curves) spent[i] = {repair->trace_move, repair->gap_growth};
      file.reset();
      trial_.accept();
      file = open_file(input_.format, trial_.text(), options_, Scope::kAll);
      for (const auto& [i, amounts] : spent) {
        SourceCurve& curve = file->inventory.curves.at(i);
        std::tie(curve.trace_move, curve.gap_growth) = amounts;
      }
      pass = heal_once(*file, later, scope.Next());
      left.pcurves = pass.refused.pcurves;
      if (count < kMaxPasses || pass.changes.empty()) {
        report.pcurve_deviation = 0;  // That of the later pass includes it.
        add_later_pass(pass.report, report);
      } else {
        add_warning(report, say("healing-again-helps"));
        break;
      }
    }
    count_edges(report, left);
    report.gaps->true_on_import = false_before - std::min(false_before, left.edges.raised);
    report.seconds.read = read;
    report.seconds.model = watch.lap() - report.seconds.curves - report.seconds.pcurves;
    return {std::move(report), encode(trial_.text(), input_.text.encoding), left};
  }

  // Whether an analytic form does harm shows only once its edges have been healed. So each set of forms is
  // written and healed, and then compared with what healing alone makes of the file.
  Output heal_with_forms(const Message_ProgressRange& progress) {
    Message_ProgressScope scope(progress, "Healing", 7);
    const std::unique_ptr<FileSource> file = open_file(input_, options_, Scope::kAll);
    import_all(scope.Next());
    trial_.annotate_surfaces(file->inventory);
    options_.analytic = false;
    const Output without = heal(healing(), healing_gaps(), scope.Next(2));
    Output healed;
    InterferenceGuard guard(options_.threads);
    const auto trial = [&](const Changes& changes, const Message_ProgressRange& range) {
      healed = without;
      if (changes.empty()) return std::vector<Harm>{};
      const Input edited("", input_.format, encode(file->written(changes), input_.text.encoding));
      Message_ProgressScope steps(range, nullptr, 2);
      const auto harms = [&](bool thorough) {
        Editor editor(edited, options_, thorough);
        healed = editor.heal(healing(), healing_gaps(), steps.Next());
        return trial_.compare(editor.trial_, file->inventory, options_.curve.tolerance, changes, guard, {});
      };
      // The comparison searches for self-intersections. So the healing has to only if it brings any by
      // itself.
      std::vector<Harm> found = harms(false);
      return found.empty() && trial_.found_interference() ? harms(true) : found;
    };
    const Repaired pass = repair(*file, analytic_file(), options_, trial, scope.Next(4));
    healed.report.forms = forms_of(file->inventory, pass.changes, pass.report);
    healed.report.pcurve_deviation += pass.report.pcurve_deviation;
    for (const Diagnostic& warning : file->warnings_about(pass.changes))
      add_new_warning(healed.report, warning);
    for (const Diagnostic& warning : guard.warnings()) add_new_warning(healed.report, warning);
    return healed;
  }

 private:
  void import_all(const Message_ProgressRange& progress) {
    trial_.import_all(progress);
    options_.curve.tolerance = tolerance_for(options_, options_.scale_tolerance ? trial_.diagonal() : 0);
    options_.scale_tolerance = false;
  }

  Trial trial_of(FileSource& file) {
    return std::bind_front(&ImportTrial::examine, &trial_, std::ref(file),
                           tolerance_for(options_, file.inventory.diagonal));
  }

  Repaired heal_once(FileSource& file, const Recipe& recipe, const Message_ProgressRange& progress) {
    trial_.annotate(file.inventory);
    return repair(file, recipe, options_, trial_of(file), progress);
  }

  void add_warnings_of(const FileSource& file, const Changes& changes, Report& report) const {
    prepend_warnings(report, file.warnings_about(changes));
    prepend_warnings(report, warnings_of(file.inventory, say("curve-stays")));
    add_warnings(report, trial_.warnings());
  }

  [[nodiscard]] std::size_t false_tolerances() const {
    return std::ranges::count_if(trial_.edges(),
                                 [](const EdgeFigures& edge) { return edge.gap > edge.tolerance; });
  }

  /// From the last import: the gaps that remain, and the tolerances that a BREP could make true.
  void count_edges(Report& report, BrepRepairs& left) const {
    left.edges.raised = false_tolerances();
    std::size_t& wide = report.gaps.value().wide = 0;
    for (const auto& [gap, declared, range] : trial_.edges()) {
      const double fitting = true_tolerance(declared, gap, gap, report.tolerance, true);
      wide += gap > report.tolerance ? 1 : 0;
      left.edges.lowered += fitting < declared ? 1 : 0;
    }
  }

  const Input& input_;
  CleanOptions options_;
  ImportTrial trial_;
};

}  // namespace

Output edit_file(const Input& input, Task task, const CleanOptions& options,
                 const Message_ProgressRange& progress) {
  Editor editor(input, options);
  if (task == Task::kClean) return editor.clean(progress);
  return options.analytic ? editor.heal_with_forms(progress)
                          : editor.heal(healing(), healing_gaps(), progress);
}

Output with_true_tolerances(Format format, std::string bytes, const CleanOptions& options,
                            const Message_ProgressRange& progress) {
  const Input written("", format, std::move(bytes));
  return Editor(written, options).heal(showing_gaps(), showing_gaps(), progress);
}

}  // namespace reparam::occt
