// What `pload -ReparamPlugin REPARAM` loads: the commands with their help, and the reading of their words.
#include <fmt/core.h>

#include <Standard_Failure.hxx>
#include <array>
#include <limits>
#include <utility>

#include "commands.hpp"
#include "option_table.hpp"
#include "platform/occt_version.hpp"
#include "reparam/occt/healing.hpp"
#include "reparam/occt/report.hpp"
#include "tcl_text.hpp"

namespace reparam::plugin {
namespace {

constexpr int kAny = std::numeric_limits<int>::max();

struct Command {
  const char* name;
  option::Command id;
  Record (*run)(Call&);
  int fewest;  ///< Of the names.
  int most;
  const char* usage;
  const char* help;
};

constexpr std::array<Command, 10> kCommands = {{
    {"reparam_clean", option::kClean, draw_clean, 2, 2, "result curve|curve2d|shape",
     "Reparametrizes by arc length, within a proven tolerance. For a shape, savehistory gives the history."},
    {"reparam_cleandoc", option::kClean, draw_clean_document, 1, 1, "document",
     "Cleans the shapes of an XCAF document in place. savehistory gives the history."},
    {"reparam_heal", option::kHeal, draw_heal, 2, 2, "result shape",
     "Mends C0 surfaces and curves, gaps and tolerances. savehistory gives the history."},
    {"reparam_healdoc", option::kHeal, draw_heal_document, 1, 1, "document",
     "Heals the shapes of an XCAF document in place. savehistory gives the history."},
    {"reparam_inspect", option::kInspect, draw_inspect, 1, 1, "curve|curve2d|shape|document",
     "Measures the speed of each spline."},
    {"reparam_removeknots", option::kRemoveKnots, draw_remove_knots, 2, 2, "result curve|curve2d",
     "Removes knots, and keeps the parametrization."},
    {"reparam_retime", option::kRetime, draw_retime, 2, 2, "result curve|curve2d|edge|wire",
     "Makes a curve that follows a speed law."},
    {"reparam_fit", option::kFit, draw_fit, 3, kAny, "result point|point2d|vertex ...",
     "Makes a curve through the points, or near them."},
    {"reparam_distance", option::kDistance, draw_distance, 2, 2, "first second",
     "Bounds the Frechet distance of two curves, edges or wires."},
    {"reparam_match", option::kMatch, draw_match, 3, kAny, "result section section ...",
     "Makes the curves result_1, result_2... correspond on one knot vector, from curves, edges, wires, "
     "faces or vertices."},
}};

/// Every option that DRAW has, with the defaults of one command. It is only looked at, and sets nothing.
struct Catalogue {
  explicit Catalogue(const Command& command) : table(option::kDraw, command.id) {
    if (command.id == option::kMatch) model.curve = match.curve;
    option::add_law_options(table, law);
    option::add_match_options(table, match);
    option::add_loft_options(table, loft);
    option::add_model_options(table, model);
    option::add_fit_options(table, fit);
    option::add_distance_options(table, distance);
  }

  LawOptions law;
  MatchOptions match;
  LoftOptions loft;
  occt::CleanOptions model;
  FitOptions fit;
  DistanceOptions distance;
  option::Table table;
};

/// How the option's value is written, with a space before it. Tcl has lists in braces.
std::string value_form(const option::Option& row) {
  if (row.form == option::Form::kFlag) return "";
  std::string form;
  for (const std::string_view word : row.words) form.append(form.empty() ? " " : "|").append(word);
  if (!form.empty()) return form;
  for (const char c : row.placeholder) form += c == ',' ? ' ' : c;
  return form == row.placeholder ? " " + form : " {" + form + "}";
}

std::string help_of(const Command& command) {
  std::string help = fmt::format("{} {} [options]\n  {}", command.name, command.usage, command.help);
  Catalogue catalogue(command);
  catalogue.table.keep_offered();
  for (const option::Option& row : catalogue.table.rows()) {
    help += fmt::format("\n  -{}{}: {}", row.name, value_form(row), row.help);
    if (!row.usual.empty()) help += fmt::format(" [{}]", row.usual);
  }
  return help;
}

std::string run(const Command& command, Draw_Interpretor& interpreter, std::span<const char*> words) {
  const Catalogue catalogue(command);
  Call call = {interpreter, {}, Settings(option::kDraw)};
  for (std::size_t i = 0; i < words.size(); ++i) {
    std::string_view word = words[i];
    if (!word.starts_with('-')) {
      call.names.emplace_back(word);
      continue;
    }
    word.remove_prefix(1);
    const option::Option* known = catalogue.table.find(word);
    const bool flag = known != nullptr && known->form == option::Form::kFlag;
    if (!flag && i + 1 == words.size()) throw Error(fmt::format("-{} needs a value", word));
    call.settings.set(word, flag ? "1" : words[++i]);
  }
  if (std::cmp_less(call.names.size(), command.fewest) || std::cmp_greater(call.names.size(), command.most))
    throw Error(fmt::format("use it as: {} {} [options]", command.name, command.usage));
  return tcl_text(command.run(call));
}

/// DRAW wants a plain function for each command, under whatever name it is called.
template <std::size_t Index>
int perform(Draw_Interpretor& interpreter, int count, const char** words) {
  const Command& command = kCommands[Index];
  const auto fail = [&](const char* cause) {
    interpreter << fmt::format("{}: {} (see: help {})", command.name, cause, command.name).c_str();
    return 1;
  };
  try {
    const std::string result = run(command, interpreter, std::span(words, count).subspan(1));
    interpreter.Reset();
    interpreter << result.c_str();
    return 0;
  } catch (const Standard_Failure& failure) {
    return fail(platform::message_of(failure));
  } catch (const std::exception& error) {
    return fail(error.what());
  }
}

template <std::size_t... Index>
void add_commands(Draw_Interpretor& interpreter, std::index_sequence<Index...> /*all*/) {
  (interpreter.Add(kCommands[Index].name, help_of(kCommands[Index]).c_str(), perform<Index>, "reparam"), ...);
}

}  // namespace
}  // namespace reparam::plugin

extern "C" {
REPARAM_EXPORT void PLUGINFACTORY(Draw_Interpretor& interpreter) {
  reparam::plugin::add_commands(interpreter, std::make_index_sequence<reparam::plugin::kCommands.size()>());
  reparam::occt::register_operator();
}
}
