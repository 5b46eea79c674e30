// The commands that relate curves to each other: distance and match.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <numbers>

#include "commands.hpp"
#include "figures.hpp"
#include "loft_drawing.hpp"
#include "match_inputs.hpp"
#include "platform/files.hpp"
#include "remedies.hpp"
#include "reparam/occt/sections.hpp"
#include "report_keys.hpp"
#include "reporter.hpp"
#include "say.hpp"
#include "summary.hpp"

namespace reparam::cli {
namespace {

/// By its name, or else by its number from 1.
std::size_t index_of(const std::vector<Section>& sections, const std::string& wanted) {
  const auto named = std::ranges::find(sections, wanted, &Section::name);
  std::size_t number = 0;
  const bool numeric = std::from_chars(wanted.data(), wanted.data() + wanted.size(), number).ptr ==
                       wanted.data() + wanted.size();
  if (named != sections.end()) return named - sections.begin();
  if (!numeric || number < 1 || number > sections.size())
    throw UsageError(
        fmt::format("none of the {} curves has the name or number \"{}\"", sections.size(), wanted));
  return number - 1;
}

std::vector<Section> picked(const Arguments& arguments, std::size_t side) {
  std::vector<Section> all = occt::read_curves(arguments.inputs[side], {.join = !arguments.no_join});
  return arguments.picks[side].empty() ? all : std::vector{all[index_of(all, arguments.picks[side])]};
}

std::string sentence_of(const Distance& found, double tolerance) {
  const std::string lower = bound_text(found.lower, false);
  std::string text = std::isfinite(found.upper)
                         ? fmt::format("the distance is from {} to {} mm", lower, bound_text(found.upper))
                         : fmt::format("the distance is at least {} mm, with no upper bound", lower);
  if (found.reversed) text += ", with the second reversed";
  if (found.answer == Answer::kWithin) return fmt::format("proven within {:g} mm; {}", tolerance, text);
  if (found.answer == Answer::kUndecided)
    return with_remedy(say("distance-undecided", found.reason_data, text), option::kDistance);
  if (found.answer == Answer::kBracketed || !found.witness) return text;
  const Point& at = found.witness->point;
  return fmt::format("proven beyond {:g} mm, as no walk gets past ({:.6g}, {:.6g}, {:.6g}) on the first; {}",
                     tolerance, at[0], at[1], at[2], text);
}

void add_pins(const Arguments& arguments, std::vector<Section>& sections) {
  for (const auto& [owner, pin] : arguments.pins) {
    for (Section& section :
         owner.empty() ? std::span(sections) : std::span(sections).subspan(index_of(sections, owner), 1))
      section.pins.push_back(pin);
  }
}

/// The mismatch is claimed only of sections that were all matched.
void tell_mismatch(const Matching& matching, MatchBy by, Reporter& reporter) {
  bool changed = false;
  for (const MatchedSection& section : matching.sections) {
    if (section.result.certificate.status == Status::kSkipped) return;
    changed = changed || section.result.certificate.changed();
  }
  if (!changed || !std::isfinite(matching.mismatch)) return;
  if (by == MatchBy::kAxis)
    reporter.say(fmt::format("  Proven: along the axis, each is within {} mm of where it should be.",
                             bound_text(matching.mismatch)));
  if (by == MatchBy::kRadial)
    reporter.say(fmt::format("  Proven: neighbours differ by at most {} degrees.",
                             bound_text(matching.mismatch * 180 / std::numbers::pi)));
}

/// What is written and reported of each matched section.
struct MatchedCurves {
  occt::FileReport file;
  std::vector<occt::NamedCurve> curves = {};
  std::vector<Record> extras = {};

  void add(const Section& input, const MatchedSection& section) {
    file.report.curves.push_back(report_of(input, section.result));
    extras.push_back(plugin::keys_of(section));
    curves.push_back({input.name, section.result.curve});
  }

  /// Wall by wall, in the order of the loft.
  void add(const std::vector<Section>& inputs, const Loft& loft) {
    for (const Wall& wall : loft.walls) {
      for (std::size_t k = 0; k < loft.order.size(); ++k) {
        const Section& input = inputs[loft.order[k]];
        const bool outer = &wall == loft.walls.data();
        add(outer ? input : *std::ranges::find(input.holes, wall.names[k], &Section::name),
            wall.matching.sections[k]);
      }
    }
  }
};

void tell_loft(const Loft& loft, const Arguments& arguments, Reporter& reporter) {
  reporter.say(fmt::format("  The {} is in {}. {}", loft.solid ? "solid" : "loft", arguments.loft.target,
                           loft.faults.empty() ? "No fold or self-intersection was found."
                                               : "It is not sound: see the warnings."));
  if (const double bound = plugin::distance_bound(loft); std::isfinite(bound))
    reporter.say(
        fmt::format("  Proven: the surface is within {} mm of every section and guide.", bound_text(bound)));
  if (!loft.faults.empty()) reporter.miss();
  if (!arguments.html.empty()) reporter.page().add_figure(drawing_of(loft));
}

}  // namespace

Exit distance(const Arguments& arguments) {
  Reporter reporter(arguments, {});
  const std::vector<Section> first = picked(arguments, 0);
  const std::vector<Section> second = picked(arguments, 1);
  if (first.size() != second.size()) {
    throw UsageError(fmt::format(
        "the files hold {} and {} curves, which cannot be paired; pick one of each with --first and --second",
        first.size(), second.size()));
  }
  double lower = 0;
  double upper = 0;
  std::optional<Distance> worst;
  for (std::size_t i = 0; i < first.size(); ++i) {
    Distance found = reparam::distance(first[i], second[i], arguments.distance);
    reporter.say(fmt::format("{} and {}: {}.", first[i].name, second[i].name,
                             sentence_of(found, arguments.distance.tolerance)));
    Record entry;
    entry.set("first", first[i].name).set("second", second[i].name).update(plugin::keys_of(found));
    reporter.add_curve(std::move(entry), found.answer == Answer::kWithin || found.answer == Answer::kBracketed
                                             ? Status::kUnchanged
                                             : Status::kPartial);
    lower = std::max(lower, found.lower);
    upper = plugin::worse(upper, found.upper);
    const auto rank = [](const Distance& d) {
      return std::tuple(d.answer == Answer::kBeyond, d.answer == Answer::kUndecided,
                        plugin::sortable(d.upper));
    };
    if (!worst || rank(found) > rank(*worst)) worst = std::move(found);
  }
  worst->lower = lower;
  worst->upper = upper;
  reporter.add_keys(plugin::keys_of(*worst));
  return reporter.finish();
}

Exit match(const Arguments& arguments) {
  const std::filesystem::path loft_file = platform::to_path(arguments.loft.target);
  const Method method = arguments.options.clean.curve.method;
  if (method != Method::kSmooth && !is_exact(method))
    throw UsageError("sections are matched by the smooth method or an exact one");
  if ((!arguments.pins.empty() || !arguments.match.extremes.empty()) &&
      (arguments.match.by == MatchBy::kAxis || arguments.match.by == MatchBy::kRadial))
    throw UsageError("pins need --by arc-length or closest; an axis or a centre leaves no freedom");
  std::vector<std::filesystem::path> outputs = {arguments.output};
  if (!loft_file.empty()) outputs.push_back(loft_file);
  Reporter reporter(arguments, outputs);
  MatchInputs inputs = read_match_inputs(arguments);
  add_pins(arguments, inputs.sections);
  const std::vector<Section>& sections = inputs.sections;
  MatchOptions options = arguments.match;
  options.curve = arguments.options.clean.curve;
  options.curve.tolerance = tolerance_of(arguments, sections);
  // A loft that followed the rounding of a table would have many times the poles, and be no better.
  const bool by_decimals = !loft_file.empty() && arguments.options.clean.scale_tolerance &&
                           std::isfinite(inputs.tolerance) && inputs.tolerance > options.curve.tolerance;
  if (by_decimals) options.curve.tolerance = inputs.tolerance;
  // The angle has picked a table's corners from its points. The curves may turn by less there.
  if (inputs.only_tables)
    options.curve.corner_angle = std::min(options.curve.corner_angle, Options{}.corner_angle);
  LoftOptions loft_options = arguments.loft;
  loft_options.guides = std::move(inputs.guides);
  std::optional<Loft> loft;
  Matching matching;
  try {
    if (!loft_file.empty()) loft = reparam::loft(sections, options, loft_options);
    matching = loft ? loft->walls.front().matching : reparam::match(sections, options);
  } catch (const Error&) {
    reporter.warn(arguments.inputs.front(), inputs.warnings);  // They may name the cause.
    throw;
  }

  MatchedCurves matched = {{{.tolerance = options.curve.tolerance}}};
  occt::Report& report = matched.file.report;
  add_warnings(report, inputs.warnings);
  add_warnings(report, loft ? plugin::warnings_of(*loft) : matching.warning_data);
  std::string shape;
  if (loft) {
    matched.add(sections, *loft);
    add_warnings(report, loft->fault_data);
    if (is_exact(method)) add_warning(report, say("exact-loft-has-c0-knots"));
    shape = occt::file_content(loft_file, occt::to_shape(*loft), "loft");
  } else {
    for (std::size_t k = 0; k < sections.size(); ++k) matched.add(sections[k], matching.sections[k]);
  }
  const std::vector<occt::NamedCurve>& curves = matched.curves;
  write(arguments.output, occt::file_content(arguments.output, curves));
  if (loft) occt::write_file(loft_file, shape);

  reporter.page().keep_order();
  reporter.add(arguments.inputs.front(), arguments.output, matched.file, matched.extras, false);
  if (arguments.inputs.size() > 1)
    reporter.say(fmt::format("  The sections come from that file and {} more.", arguments.inputs.size() - 1));
  reporter.say(fmt::format(
      "  They share degree {} and {} poles, in {} smooth stretch{}. The longest ruling is {:.5g} mm.",
      curves.front().curve.degree(), curves.front().curve.distinct_poles(), matching.corners.size() - 1,
      matching.corners.size() > 2 ? "es" : "", matching.longest_ruling));
  if (arguments.fit.tolerance > 0)
    reporter.say(
        fmt::format("  Before matching, the points of tables were fitted with a tolerance of {:g} mm.",
                    arguments.fit.tolerance));
  if (by_decimals) reporter.say("  The tolerance suits the decimals of the table; --tolerance sets another.");
  tell_mismatch(matching, options.by, reporter);
  if (loft) tell_loft(*loft, arguments, reporter);
  reporter.add_keys(loft ? plugin::keys_of(*loft) : plugin::keys_of(matching));
  return reporter.finish();
}

}  // namespace reparam::cli
