#include "heal_summary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "figures.hpp"
#include "remedies.hpp"
#include "summary.hpp"

namespace reparam::cli {
namespace {

/// What became of the surfaces or of the curves.
struct Tally {
  void add(const occt::CurveName& id, Status status, const Diagnostic& reason, double bound) {
    const bool changed = status == Status::kImproved || status == Status::kPartial;
    mended += changed ? 1 : 0;
    if (changed) deviation = plugin::worse(deviation, bound);
    creased = creased || (!reason.empty() && status != Status::kSkipped);
    if (!reason.empty())
      remaining.push_back(fmt::format("{}: {}.", title_of(id), with_remedy(reason, option::kHeal)));
  }

  std::size_t mended = 0;
  double deviation = 0;
  bool creased = false;  ///< Some have a true crease or corner, as opposed to a repair that failed.
  std::vector<std::string> remaining;
};

void add_gap_repairs(const occt::GapRepairs& gaps, double tolerance, std::vector<std::string>& lines) {
  const auto add = [&](const occt::ToleranceChanges& changes, std::string_view one, std::string_view many) {
    const std::size_t count = changes.raised + changes.lowered;
    if (count == 0) return;
    lines.push_back(fmt::format(
        "The tolerance of {} {} now fits: {} false ones were raised, and {} inflated ones lowered.", count,
        count == 1 ? one : many, changes.raised, changes.lowered));
  };
  add(gaps.edges, "edge", "edges");
  add(gaps.vertices, "vertex", "vertices");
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
  if (gaps.wide > 0)
    lines.push_back(
        fmt::format("Still more than {:.3g} mm from a face: {}.", tolerance, counted(gaps.wide, "edge")));
  if (gaps.unproven > 0)
    lines.push_back(fmt::format("Only sampled, not proven: the gap of {}.", counted(gaps.unproven, "edge")));
}

void add_left_for_brep(const occt::BrepRepairs& rest, std::vector<std::string>& lines) {
  std::vector<std::string> parts;
  for (const auto& [count, noun] : {std::pair{rest.surfaces, "surface"},
                                    {rest.curves, "curve"},
                                    {rest.pcurves, "pcurve"},
                                    {rest.edges.raised, "false edge tolerance"}}) {
    if (count > 0) parts.push_back(counted(count, noun));
  }
  if (!parts.empty())
    lines.push_back(
        fmt::format("This format cannot take every repair. Healing to a BREP would mend besides: {}.",
                    fmt::join(parts, ", ")));
}

template <class Lines, class Test>
std::size_t count_of(const Lines& lines, const Test& test) {
  return static_cast<std::size_t>(std::ranges::count_if(lines, test));
}

}  // namespace

std::vector<std::string> heal_summary(const occt::FileReport& file) {
  constexpr std::size_t kListed = 5;  // Reasons. The report has the others.
  const occt::Report& report = file.report;
  const occt::GapRepairs gaps = report.gaps.value_or(occt::GapRepairs{});
  Tally surfaces;
  Tally curves;
  for (const occt::SurfaceReport& line : report.surfaces)
    surfaces.add(line.id, line.status, line.reason_data, line.deviation);
  for (const occt::CurveReport& line : report.curves)
    curves.add(line.id, line.certificate.status, line.certificate.reason_data, line.certificate.deviation);
  std::vector<std::string> lines;
  if (surfaces.mended + curves.mended + gaps.pcurves > 0) {
    lines.push_back(fmt::format("Mended: {}, {} and {} out of step.", counted(surfaces.mended, "surface"),
                                counted(curves.mended, "curve"), counted(gaps.pcurves, "pcurve")));
  }
  if (surfaces.mended + curves.mended > 0 || report.pcurve_deviation > 0) {
    lines.push_back(fmt::format("Proven: none moved more than {} mm (tolerance {:.3g} mm).",
                                bound_text(plugin::worse(plugin::worse(surfaces.deviation, curves.deviation),
                                                         report.pcurve_deviation)),
                                report.tolerance));
  }
  if (report.new_faces + report.new_edges > 0)
    lines.push_back(fmt::format("Splitting at creases and corners added {} and {}.",
                                counted(report.new_faces, "face"), counted(report.new_edges, "edge")));
  add_gap_repairs(gaps, report.tolerance, lines);
  std::vector<std::string> remaining = surfaces.remaining;
  remaining.insert(remaining.end(), curves.remaining.begin(), curves.remaining.end());
  if (!remaining.empty()) {
    lines.push_back(fmt::format(
        "Not mended: {} and {}.{}", counted(surfaces.remaining.size(), "surface"),
        counted(curves.remaining.size(), "curve"),
        surfaces.creased || curves.creased ? " --split-creases splits at true creases and corners." : ""));
    for (std::size_t i = 0; i < std::min(remaining.size(), kListed); ++i)
      lines.push_back("  " + remaining[i]);
  }
  if (file.left_for_brep) add_left_for_brep(*file.left_for_brep, lines);
  if (lines.empty()) lines.emplace_back("Nothing needed mending.");
  add_file_figures(file, lines);
  return lines;
}

std::vector<std::string> fault_summary(const occt::Survey& survey) {
  std::vector<std::string> lines;
  const auto add = [&](std::size_t count, std::string_view noun, std::string_view rest) {
    if (count > 0) lines.push_back(fmt::format("{} {}", counted(count, noun), rest));
  };
  const std::size_t creased = count_of(survey.c0_faces, [](const auto& face) { return face.creases > 0; });
  add(survey.c0_faces.size() - creased, "face",
      "with C0 knots but no crease: the Boolean check, offsets and shells fail. `reparam heal` mends that.");
  add(creased, "face",
      "with a crease: the Boolean check, offsets and shells fail. `reparam heal --split-creases` splits "
      "there.");
  const std::size_t false_ones =
      count_of(survey.gaps, [](const auto& edge) { return edge.gap > edge.declared; });
  add(false_ones, "edge",
      "further from a face than declared: the Boolean check fails, and cuts may. `reparam heal` mends that.");
  add(survey.gaps.size() - false_ones, "edge",
      "loose on a face, but declared so: cuts nearby may fail. `reparam heal` closes the gaps that a pcurve "
      "causes.");
  return lines;
}

}  // namespace reparam::cli
