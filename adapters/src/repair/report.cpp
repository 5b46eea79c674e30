#include "repair/report.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "geometry/knots.hpp"
#include "say.hpp"

namespace reparam::occt {
namespace {

CurveReport line_of(const SourceCurve& curve, const EdgeRepair& repair) {
  CurveReport line = {curve.id, repair.spline->certificate, curve.spline.value(), repair.spline->curve};
  Certificate& proof = line.certificate;
  proof.deviation = proof.changed() ? curve.unit * proof.deviation + curve.slack : 0;
  proof.length = length_in_model(curve, proof.length);
  line.spared = repair.spared;
  if (!proof.changed()) return line;
  const std::optional<Gap> gap = repair.gap();
  const bool sampled = gap && !gap->proven;
  line.gap_growth = sampled ? NAN : repair.gap_growth;
  line.projected = repair.from_feet;
  if (sampled || std::ranges::any_of(repair.faces, [](const FaceRepair& side) { return side.face.bare(); })) {
    line.gap_note_data = say(sampled ? "singular-surface" : "no-pcurve");
    line.gap_note = line.gap_note_data.text;
  } else if (gap) {
    line.gap = gap->width;
  }
  return line;
}

void count_gaps(const SourceCurve& curve, const EdgeRepair& repair, double tolerance, GapRepairs& gaps) {
  gaps.pcurves += repair.closed_gaps;
  gaps.uncertainty = std::max(gaps.uncertainty, repair.uncertainty);
  if (const std::optional<Gap> gap = repair.gap()) {
    gaps.wide += gap->width > tolerance ? 1 : 0;
    gaps.unproven += gap->proven ? 0 : 1;
  }
  gaps.edges.raised += repair.tolerance.value_or(curve.declared_gap) > curve.declared_gap ? 1 : 0;
  gaps.edges.lowered += repair.tolerance.value_or(curve.declared_gap) < curve.declared_gap ? 1 : 0;
}

}  // namespace

Length length_in_model(const SourceCurve& curve, Length length) {
  return {curve.unit * length.value, curve.unit * length.error + 2 * curve.slack};
}

Report report_of(const Workpiece& work, const std::vector<const EdgeRepair*>& edges, Scope scope) {
  Report report = {.tolerance = work.tolerance};
  for (const auto& surface : work.surfaces) report.surfaces.push_back(surface->report);
  if (scope == Scope::kAll) report.gaps.emplace();
  std::size_t kinked = 0;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const SourceCurve& curve = work.inventory.curves[i];
    const EdgeRepair& repair = *edges[i];
    if (repair.spline) report.curves.push_back(line_of(curve, repair));
    if (report.gaps) count_gaps(curve, repair, work.tolerance, *report.gaps);
    if (!repair.warning.empty()) add_warning(report, repair.warning);
    report.pcurve_deviation = std::max(report.pcurve_deviation, repair.trace_move);
    if (repair.changes_curve() && !repair.analytic && curve.in_model && c0_knots(*curve.spline).empty())
      kinked += c0_knots(repair.spline->curve).empty() ? 0 : 1;
  }
  if (kinked > 0) add_warning(report, say("new-c0-knots", kinked));
  return report;
}

std::vector<FormReport> forms_of(const Inventory& inventory, const Changes& changes, const Report& pass) {
  std::vector<FormReport> forms;
  for (std::size_t i = 0; i < pass.surfaces.size(); ++i) {
    const SurfaceReport& line = pass.surfaces[i];
    const auto changed = changes.surfaces.find(i);
    if (changed != changes.surfaces.end())
      forms.push_back(
          {line.id, true, std::string(form_of(changed->second->surface).value().name()), line.deviation});
    if (!line.reason.empty())
      forms.push_back({.id = line.id, .is_surface = true, .reason = line.reason_data});
  }
  for (const auto& [i, repair] : changes.curves) {
    if (!repair->analytic) continue;
    const SourceCurve& old = inventory.curves[i];
    forms.push_back({old.id, false, repair->curve.curve->IsPeriodic() ? "circle" : "line",
                     old.unit * repair->spline->certificate.deviation + old.slack});
  }
  for (const CurveReport& line : pass.curves) {
    if (!line.certificate.changed()) forms.push_back({.id = line.id, .reason = line.certificate.reason_data});
  }
  return forms;
}

void add_later_pass(const Report& later, Report& report) {
  const auto sum = [](const ToleranceChanges& a, const ToleranceChanges& b) {
    return ToleranceChanges{a.lowered + b.lowered, a.raised + b.raised};
  };
  const GapRepairs& first = report.gaps.value();
  const GapRepairs& second = later.gaps.value();
  report.gaps = GapRepairs{first.pcurves + second.pcurves,
                           second.wide,
                           std::max(first.unproven, second.unproven),
                           sum(first.edges, second.edges),
                           sum(first.vertices, second.vertices),
                           first.true_on_import + second.true_on_import,
                           std::max(first.uncertainty, second.uncertainty)};
  report.pcurve_deviation += later.pcurve_deviation;
  for (const Diagnostic& warning : later.warning_data) add_new_warning(report, warning);
}

void add_new_warning(Report& report, const Diagnostic& warning) {
  if (std::ranges::count(report.warning_data, warning.code, &Diagnostic::code) == 0)
    add_warning(report, warning);
}

void prepend_warnings(Report& report, std::vector<Diagnostic> warnings) {
  warnings.insert(warnings.end(), report.warning_data.begin(), report.warning_data.end());
  report.warning_data.clear();
  report.warnings.clear();
  add_warnings(report, warnings);
}

}  // namespace reparam::occt
