#include "match_inputs.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "platform/files.hpp"
#include "reporter.hpp"
#include "say.hpp"

namespace reparam::cli {
namespace {

namespace fs = std::filesystem;

occt::SectionOptions options_for(const Arguments& arguments, bool guides) {
  // A gap that is closed between two edges counts against the tolerance, of which the fit needs most.
  constexpr double kGapShare = 0.25;
  const bool takes_pins =
      arguments.match.by == MatchBy::kArcLength || arguments.match.by == MatchBy::kClosest;
  return {.curves = {.join = !arguments.no_join,
                     .gap = kGapShare * arguments.options.clean.curve.tolerance,
                     .holes = !guides,
                     .only_wires = guides},
          .table = arguments.table,
          .points = {.tolerance = arguments.fit.tolerance, .corner_angle = arguments.fit.corner_angle},
          // The user's own pins take the place of these.
          .pin_leading_edges = takes_pins && arguments.loft.guide_source.empty() && arguments.pins.empty() &&
                               arguments.match.extremes.empty(),
          .for_loft = !arguments.loft.target.empty(),
          .half_hull = arguments.loft.mirror && !guides};
}

bool is_tip(const occt::SectionFile& file) {
  const std::vector<Point>& poles = file.sections.front().curve.poles();
  return file.sections.size() == 1 && std::ranges::count(poles, poles.front()) == std::ssize(poles);
}

/// The curves get the file's name after theirs if there are other files.
occt::SectionFile read_file(const Arguments& arguments, const fs::path& path, bool guides,
                            MatchInputs& inputs) {
  occt::SectionFile file = occt::read_sections(path, options_for(arguments, guides));
  for (const fs::path& airfoil : file.airfoil_files) {
    for (const fs::path& written :
         {arguments.output, platform::to_path(arguments.loft.target), arguments.json, arguments.html}) {
      if (!written.empty() && same_file(written, airfoil))
        throw UsageError(fmt::format("{} would be replaced, but {} names it as an airfoil", written.string(),
                                     path.string()));
    }
  }
  for (const Diagnostic& warning : file.warning_data)
    inputs.warnings.push_back(path == arguments.inputs.front() ? warning
                                                               : say("named", path.string(), warning));
  if (!guides && !is_tip(file)) inputs.tolerance = std::min(inputs.tolerance, file.tolerance);
  inputs.only_tables = inputs.only_tables && file.from_table;
  inputs.any_table = inputs.any_table || file.from_table;
  if (arguments.inputs.size() == 1 && arguments.loft.guide_source.empty()) return file;
  for (Section& curve : file.sections) {
    curve.name += " of " + path.filename().string();
    for (Section& hole : curve.holes) hole.name += " of " + path.filename().string();
  }
  return file;
}

}  // namespace

MatchInputs read_match_inputs(const Arguments& arguments) {
  MatchInputs inputs;
  bool flat_before = false;
  bool all_pinned = true;
  for (const fs::path& path : arguments.inputs) {
    occt::SectionFile file = read_file(arguments, path, false, inputs);
    if (file.flat && file.sections.size() > 1 && !arguments.loft.target.empty())
      throw Error(fmt::format("{}: its stations all lie in one plane; give each point an x, a y and a z",
                              path.string()));
    if (file.from_table && file.airfoil_files.empty() && file.sections.size() == 1 &&
        arguments.inputs.size() == 1)
      throw Error(
          fmt::format("{}: its points make one curve, but matching needs two or more. A section table has "
                      "the header file,chord,x,y,z,twist and a row for each airfoil; an offset table has the "
                      "header station,x,y,z and a row for each point",
                      path.string()));
    if (file.flat && flat_before)
      throw Error(
          fmt::format("{}: these points have no place in space, so all sections would lie in one plane. Name "
                      "the airfoils in "
                      "a section table and match that: a CSV file with the header file,chord,x,y,z,twist and "
                      "a row such as "
                      "{},200,0,500,0,2 for each",
                      path.string(), path.filename().string()));
    flat_before = file.flat;
    // A curve from elsewhere has no leading edge to pair with those of a table. A lone point needs none.
    all_pinned = all_pinned && (is_tip(file) || !file.airfoil_files.empty());
    std::ranges::move(file.sections, std::back_inserter(inputs.sections));
  }
  for (Section& section : inputs.sections) {
    if (!all_pinned) section.pins.clear();
  }
  if (!arguments.loft.guide_source.empty())
    inputs.guides =
        read_file(arguments, platform::to_path(arguments.loft.guide_source), true, inputs).sections;
  if (!inputs.any_table &&
      (arguments.fit.tolerance > 0 || !arguments.table.columns.empty() || arguments.table.decimal_mark != 0))
    throw UsageError("--fit-tolerance, --columns and --decimal are for tables, but no file is one");
  return inputs;
}

}  // namespace reparam::cli
