#include "summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "figures.hpp"
#include "remarks.hpp"
#include "remedies.hpp"
#include "report_keys.hpp"

namespace reparam::cli {
namespace {

bool missed(const occt::CurveReport& curve) {
  return curve.certificate.status == Status::kPartial || curve.certificate.status == Status::kSkipped;
}

std::string figure_text(double figure, int digits) {
  return std::isfinite(figure) ? fmt::format("{:.{}g}", figure, digits) : "none";
}

std::string size_text(std::size_t bytes) {
  const auto size = static_cast<double>(bytes);
  if (size < 1e4) return counted(bytes, "byte");
  return size < 1e7 ? fmt::format("{:.0f} kB", size / 1e3) : fmt::format("{:.1f} MB", size / 1e6);
}

void add_gaps(const std::vector<occt::CurveReport>& curves, std::vector<std::string>& lines) {
  std::size_t proven = 0;
  double widest = 0;
  double growth = 0;
  std::map<std::string, std::size_t> notes;
  for (const occt::CurveReport& curve : curves) {
    if (!curve.gap_note.empty()) ++notes[curve.gap_note];
    if (!curve.gap) continue;
    ++proven;
    widest = std::max(widest, *curve.gap);
    growth = std::max(growth, curve.gap_growth);
  }
  if (proven > 0) {
    lines.push_back(
        fmt::format("Proven for {}: the gap to its faces is at most {} mm, and grew by at most {} mm.",
                    counted(proven, "edge"), bound_text(widest), bound_text(growth)));
  }
  for (const auto& [note, count] : notes)
    lines.push_back(
        fmt::format("Not proven for {}: the gap to its faces, as {}.", counted(count, "edge"), note));
}

void add_joins(const std::vector<occt::CurveReport>& curves, std::vector<std::string>& lines) {
  std::size_t before = 0;
  std::size_t after = 0;
  for (const occt::CurveReport& curve : curves) {
    before += curve.joined > 1 ? curve.joined : 0;
    after += curve.joined > 1 ? 1 : 0;
  }
  if (after > 0) lines.push_back(fmt::format("Joined {} into {}.", counted(before, "curve"), after));
}

void add_changes(const std::vector<occt::CurveReport>& curves, double tolerance, bool even,
                 std::vector<std::string>& lines) {
  std::size_t before = 0;
  std::size_t after = 0;
  double deviation = 0;
  double speed = 0;
  for (const occt::CurveReport& curve : curves) {
    if (!curve.certificate.changed()) continue;
    before += curve.before.distinct_poles();
    after += curve.after.distinct_poles();
    deviation = plugin::worse(deviation, curve.certificate.deviation);
    speed = plugin::worse(speed, curve.certificate.speed_bound());
  }
  if (before == 0) return;
  lines.push_back(fmt::format("The changed curves had {} poles and have {}.", before, after));
  const std::string speeds =
      even && std::isfinite(speed)
          ? fmt::format(", and their speed is within {}% of its mean", bound_text(100 * speed))
          : "";
  lines.push_back(std::isfinite(deviation)
                      ? fmt::format("Proven: none moved more than {} mm (tolerance {:.3g} mm){}.",
                                    bound_text(deviation), tolerance, speeds)
                      : "There is no bound on how far they moved.");
  if (even && !std::isfinite(speed)) lines.emplace_back("There is no bound on the speed of some.");
  add_gaps(curves, lines);
}

void add_notes(const std::vector<occt::CurveReport>& curves, option::Command command,
               std::vector<std::string>& lines) {
  const auto noted = [](const occt::CurveReport& curve) { return !curve.certificate.note.empty(); };
  const auto first = std::ranges::find_if(curves, noted);
  if (first == curves.end()) return;
  const Certificate& found = first->certificate;
  lines.push_back(fmt::format("{} with a note, such as {}: {}.",
                              counted(std::ranges::count_if(curves, noted), "curve"), title_of(first->id),
                              with_remedy(as_clauses(found.note_data), command)));
}

}  // namespace

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string title_of(const occt::CurveName& id) {
  return id.part.empty() ? id.name : fmt::format("{} of {}", id.name, id.part);
}

void add_file_figures(const occt::FileReport& file, std::vector<std::string>& lines) {
  if (!file.report.gaps && file.report.pcurve_deviation > 0) {
    lines.push_back(fmt::format("Proven: the edges that the file gives by a pcurve moved by at most {} mm.",
                                bound_text(file.report.pcurve_deviation)));
  }
  if (file.bytes_before > 0 && file.bytes_after > 0)
    lines.push_back(fmt::format("The file had {} and has {}.", size_text(file.bytes_before),
                                size_text(file.bytes_after)));
  std::string verified;
  for (const auto& [name, before, after] : file.verified) {
    const bool both = before != after && std::isfinite(before) && name != "sampled_deviation";
    verified += fmt::format("{}{} {}{}", verified.empty() ? "Verified with OCCT: " : ", ", name,
                            both ? figure_text(before, 6) + " -> " : "", figure_text(after, 6));
  }
  std::ranges::replace(verified, '_', ' ');
  if (!verified.empty()) lines.push_back(verified + ".");
}

std::string bound_text(double bound, bool upper) {
  constexpr double kTiny = 1e-300;  // Below it, the step of the last digit would underflow.
  if (!(bound > kTiny) || std::isinf(bound)) return figure_text(bound, 3);
  const double step = std::pow(10, std::floor(std::log10(bound)) - 2);
  return fmt::format("{:.3g}", (upper ? std::ceil(bound / step) : std::floor(bound / step)) * step);
}

std::vector<std::string> summary(const occt::FileReport& file, bool even, option::Command command) {
  constexpr std::size_t kListed = 5;  // Reasons repeat, and a batch has such a list for each file.
  const std::vector<occt::CurveReport>& curves = file.report.curves;
  const auto count = [&](Status status) {
    return std::ranges::count(curves, status, [](const auto& curve) { return curve.certificate.status; });
  };
  std::vector<std::string> lines = {
      curves.empty()
          ? "No spline curves, so nothing to change."
          : fmt::format("{}: {} improved, {} unchanged, {} partial, {} skipped.",
                        counted(curves.size(), even ? "spline curve" : "curve"), count(Status::kImproved),
                        count(Status::kUnchanged), count(Status::kPartial), count(Status::kSkipped))};
  add_joins(curves, lines);
  add_changes(curves, file.report.tolerance, even, lines);
  if (even && count(Status::kImproved) + count(Status::kPartial) > 0) add_notes(curves, command, lines);
  if (const auto spared = std::ranges::count_if(curves, &occt::CurveReport::spared); spared > 0) {
    lines.push_back(
        fmt::format("Left to avoid harm: {}, which --force would change.", counted(spared, "curve")));
  }
  std::size_t misses = 0;
  for (const occt::CurveReport& curve : curves) {
    if (!missed(curve) || ++misses > kListed) continue;
    const Certificate& found = curve.certificate;
    lines.push_back(fmt::format("{} is {}: {}.", title_of(curve.id), to_string(found.status),
                                with_remedy(found.reason_data, command)));
  }
  if (misses > kListed)
    lines.push_back(fmt::format("--json gives the reasons for {} more.", misses - kListed));
  add_file_figures(file, lines);
  return lines;
}

std::string speed_summary(const occt::Survey& survey) {
  std::size_t to_clean = 0;
  std::size_t blocked = 0;
  for (const occt::CurveSurvey& curve : survey.curves) {
    to_clean += curve.inspection.needs_cleaning ? 1 : 0;
    blocked += curve.inspection.needs_cleaning && !curve.obstacle.empty() ? 1 : 0;
  }
  if (survey.curves.empty()) return "No spline curves.";
  return fmt::format("{}: {} to clean{}.{}", counted(survey.curves.size(), "spline curve"), to_clean,
                     blocked > 0 ? fmt::format(", of which the model holds {} in place", blocked) : "",
                     survey.diagnosis && to_clean > 0
                         ? " An uneven speed is no fault, and matters only if you build on that curve."
                         : "");
}

std::vector<std::string> speed_table(const occt::Survey& survey, bool all) {
  constexpr std::size_t kListed = 20;  // With its other lines, the table fits a terminal of 25.
  if (survey.curves.empty()) return {};
  std::vector<const occt::CurveSurvey*> rows;
  rows.reserve(survey.curves.size());
  for (const occt::CurveSurvey& curve : survey.curves) rows.push_back(&curve);
  std::ranges::stable_sort(rows, std::greater(), [](const auto* row) {
    return std::pair(row->inspection.needs_cleaning, plugin::sortable(row->inspection.p));
  });
  if (!all) rows.resize(std::min(rows.size(), kListed));
  std::vector<std::string> lines;
  constexpr std::string_view kRow = "{:>9} {:>9} {:>9} {:>6} {:>6} {:>8} {:>11}  {}";
  lines.push_back(fmt::format(kRow, "p", "q", "J", "degree", "poles", "C0 knots", "zero speeds", "curve"));
  for (const occt::CurveSurvey* row : rows) {
    const Inspection& found = row->inspection;
    lines.push_back(fmt::format(kRow, figure_text(found.p, 3), figure_text(found.q, 4),
                                figure_text(found.j, 5), row->curve.degree(), row->curve.distinct_poles(),
                                found.c0_knots.size(), found.zero_speeds.size(), title_of(row->id)));
  }
  if (rows.size() < survey.curves.size())
    lines.push_back(fmt::format("--all lists {} more.", survey.curves.size() - rows.size()));
  lines.emplace_back(
      "At constant speed, p (largest departure from the mean) is 0; q (longest over shortest step) and J "
      "(energy) are 1.");
  return lines;
}

}  // namespace reparam::cli
