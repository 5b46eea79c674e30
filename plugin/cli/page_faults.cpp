#include "page_faults.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "summary.hpp"

namespace reparam::cli {

std::vector<Fault> faults_of(const occt::Report& report) {
  std::vector<Fault> faults;
  for (const occt::SurfaceReport& surface : report.surfaces) {
    const bool remains = !surface.reason.empty();
    if (surface.status == Status::kUnchanged && !remains) continue;
    faults.push_back(
        {surface.id, remains ? "not mended" : "mended",
         remains ? surface.reason
                 : fmt::format("Its surface had {} poles and has {}, and moved at most {} mm.",
                               surface.poles_before, surface.poles_after, bound_text(surface.deviation)),
         remains});
  }
  for (const occt::FormReport& line : report.forms) {
    if (line.form.empty()) continue;
    faults.push_back({line.id, "now a " + line.form,
                      fmt::format("It moved at most {} mm.", bound_text(line.deviation)), false});
  }
  return faults;
}

std::vector<Fault> faults_of(const occt::Survey& survey) {
  std::vector<Fault> faults;
  for (const occt::SurfaceSurvey& face : survey.c0_faces) {
    faults.push_back({face.id, face.creases > 0 ? "creased" : "C0",
                      fmt::format("Its surface has {} and {}.", counted(face.c0_knots, "C0 knot"),
                                  counted(face.creases, "crease")),
                      true});
  }
  std::vector<occt::GapSurvey> gaps = survey.gaps;
  std::ranges::stable_sort(gaps, std::greater(), &occt::GapSurvey::gap);
  for (const occt::GapSurvey& edge : gaps) {
    if (edge.gap <= edge.declared) continue;
    faults.push_back(
        {edge.id, "false tolerance",
         fmt::format("It lies {} {} mm from a face, and declares {:.3g} mm.",
                     edge.proven ? "at most" : "by samples", bound_text(edge.gap), edge.declared),
         true});
  }
  return faults;
}

}  // namespace reparam::cli
