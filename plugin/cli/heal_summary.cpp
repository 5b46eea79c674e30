#include "heal_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "figures.hpp"
#include "remedies.hpp"
#include "report_keys.hpp"
#include "summary.hpp"

namespace reparam::cli {
namespace {

using Lines = std::vector<std::string>;
using Counts = std::vector<std::pair<std::size_t, std::string>>;

/// Of each list of places or reasons. The report has the others.
constexpr std::size_t kListed = 5;

/// Such as "1 plane, 2 tori and 3 lines". Empty if all counts are zero.
std::string listed(Counts counts) {
  std::erase_if(counts, [](const auto& own) { return own.first == 0; });
  std::string text;
  for (const auto& own : counts) {
    const auto& [count, noun] = own;
    text += text.empty() ? "" : &own == &counts.back() ? " and " : ", ";
    text += count > 1 && noun == "torus"    ? fmt::format("{} tori", count)
            : count > 1 && noun == "vertex" ? fmt::format("{} vertices", count)
                                            : counted(count, noun);
  }
  return text;
}

void add_indented(const Lines& all, Lines& lines) {
  for (std::size_t i = 0; i < std::min(all.size(), kListed); ++i) lines.push_back("  " + all[i]);
}

void add_sewing(const occt::SewingReport& sewing, Lines& lines) {
  if (sewing.edges > 0) {
    lines.push_back(
        fmt::format("Sewing joined the faces along {}, at a tolerance of {:.3g} mm. It is proven that no gap "
                    "which it bridged is wider than {} mm.",
                    counted(sewing.edges, "edge"), sewing.tolerance, bound_text(sewing.gap)));
  }
  if (sewing.solids > 0) {
    lines.push_back(fmt::format("The faces now close {}{}.", counted(sewing.solids, "solid"),
                                sewing.voids > 0 ? ", with " + counted(sewing.voids, "void") : ""));
  }
  if (sewing.reoriented > 0)
    lines.push_back(
        fmt::format("Turning faces and boundaries the right way round made {} valid.",
                    sewing.reoriented == 1 ? "1 body" : fmt::format("{} bodies", sewing.reoriented)));
  if (!sewing.changed()) lines.emplace_back("There was nothing that could be sewn.");
  if (sewing.openings.empty()) return;
  lines.push_back(
      fmt::format("The model is still open in {}, so the faces there make no solid. If one is only a gap, "
                  "a --sew-tolerance above its width closes it.",
                  counted(sewing.openings.size(), "place")));
  Lines places;
  for (const auto& [part, place, width, length] : sewing.openings) {
    places.push_back(fmt::format("At ({:.6g}) mm{}: {:.3g} mm wide, with a rim of {:.4g} mm.",
                                 fmt::join(place, ", "), part.empty() ? "" : " in " + part, width, length));
  }
  add_indented(places, lines);
}

void add_forms(const std::vector<occt::FormReport>& forms, Lines& lines) {
  Counts counts;
  for (const char* form : {"plane", "cylinder", "cone", "sphere", "torus", "line", "circle"})
    counts.emplace_back(std::ranges::count(forms, form, &occt::FormReport::form), form);
  if (const std::string all = listed(counts); !all.empty())
    lines.push_back(fmt::format("Free-form surfaces and curves became {}.", all));
  Lines reasons;
  for (const occt::FormReport& line : forms) {
    if (line.form.empty()) reasons.push_back(fmt::format("{}: {}.", title_of(line.id), line.reason.text));
  }
  if (!reasons.empty())
    lines.push_back(fmt::format("{} that could be analytic had to stay free-form:", reasons.size()));
  add_indented(reasons, lines);
}

/// What became of the surfaces or of the curves.
struct Tally {
  void add(const occt::CurveName& id, Status status, const Diagnostic& reason) {
    mended += status == Status::kImproved || status == Status::kPartial ? 1 : 0;
    if (!reason.empty())
      remaining.push_back(fmt::format("{}: {}.", title_of(id), with_remedy(reason, option::kHeal)));
  }

  std::size_t mended = 0;
  Lines remaining;
};

void add_gap_repairs(const occt::GapRepairs& gaps, Lines& lines) {
  if (gaps.pcurves > 0)
    lines.push_back(
        fmt::format("In {}, an edge did not fit its face, and now does.", counted(gaps.pcurves, "place")));
  const std::string fitted = listed({{gaps.edges.raised + gaps.edges.lowered, "edge"},
                                     {gaps.vertices.raised + gaps.vertices.lowered, "vertex"}});
  if (!fitted.empty())
    lines.push_back(
        fmt::format("The tolerances of {} were too small or needlessly large, and now fit.", fitted));
  if (gaps.true_on_import > 0) {
    lines.push_back(fmt::format("{} would have failed the Boolean check once imported, and now {}.",
                                counted(gaps.true_on_import, "edge"),
                                gaps.true_on_import == 1 ? "passes" : "pass"));
  }
  if (gaps.uncertainty > 0) {
    lines.push_back(
        fmt::format("The file declared less than its gaps, so its uncertainty was raised to {:.2g} mm. "
                    "--keep-tolerances forbids that.",
                    gaps.uncertainty));
  }
}

}  // namespace

std::vector<std::string> heal_summary(const occt::FileReport& file) {
  const occt::Report& report = file.report;
  const occt::GapRepairs gaps = report.gaps.value_or(occt::GapRepairs{});
  Tally surfaces;
  Tally curves;
  for (const occt::SurfaceReport& line : report.surfaces)
    surfaces.add(line.id, line.status, line.reason_data);
  for (const occt::CurveReport& line : report.curves)
    curves.add(line.id, line.certificate.status, line.certificate.reason_data);
  Lines lines;
  if (report.sewing) add_sewing(*report.sewing, lines);
  add_forms(report.forms, lines);
  if (const std::string smoothed = listed({{surfaces.mended, "surface"}, {curves.mended, "curve"}});
      !smoothed.empty())
    lines.push_back(fmt::format("Joints that OCCT took for creases were made smooth in {}.", smoothed));
  if (const std::string added = listed({{report.new_faces, "face"}, {report.new_edges, "edge"}});
      !added.empty())
    lines.push_back(fmt::format("Splitting at creases and corners added {}.", added));
  add_gap_repairs(gaps, lines);
  if (const double moved = plugin::worse(plugin::deviation_of(report), report.pcurve_deviation); moved != 0) {
    lines.push_back(fmt::format("Proven: {}nothing moved more than {} mm (tolerance {:.3g} mm).",
                                report.sewing && report.sewing->edges > 0 ? "apart from the sewing, " : "",
                                bound_text(moved), report.tolerance));
  }
  if (gaps.unproven > 0)
    lines.push_back(
        fmt::format("The gap of {} could only be sampled, and not proven.", counted(gaps.unproven, "edge")));
  const std::string left =
      listed({{surfaces.remaining.size(), "surface"}, {curves.remaining.size(), "curve"}});
  if (!left.empty()) lines.push_back(fmt::format("{} could not be mended:", left));
  surfaces.remaining.insert(surfaces.remaining.end(), curves.remaining.begin(), curves.remaining.end());
  add_indented(surfaces.remaining, lines);
  const bool faulty = report.diagnosis && report.diagnosis->verdict >= occt::Verdict::kMendable;
  if (lines.empty()) lines.emplace_back(faulty ? "Nothing was changed." : "Nothing needed mending.");
  add_file_figures(file, lines);
  return lines;
}

}  // namespace reparam::cli
