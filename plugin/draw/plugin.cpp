// What `pload -ReparamPlugin REPARAM` loads: the commands with their help, and the reading of their words.
#include <fmt/core.h>

#include <Standard_Failure.hxx>
#include <algorithm>
#include <utility>

#include "commands.hpp"
#include "reparam/occt/healing.hpp"
#include "tcl_text.hpp"

namespace reparam::plugin {
namespace {

constexpr int kAny = 1 << 30;

struct Command {
  const char* name;
  Record (*run)(Call&);
  int fewest;  ///< Of the names.
  int most;
  const char* usage;
  const char* help;
};

#define FORM_OPTIONS                                                                            \
  "\n  -tolerance 1e-4  -speed-tolerance 0.01  -continuity 2  -max-degree 7  -corner-angle 0.5" \
  "\n  -method smooth|hermite|schoenberg|quasi|quadratic|linear|moebius-c0|moebius-c1|moebius-l2"
#define CLEAN_OPTIONS                                                               \
  FORM_OPTIONS                                                                      \
  "\n  -domain length|unit|keep  -simplify  -max-pieces N  -length-tolerance SHARE" \
  "\n  For shapes: -keep-tolerances  -threads N. savehistory gives the history."

constexpr std::array<Command, 8> kCommands = {{
    {"reparam_clean", draw_clean, 2, 2, "result curve|curve2d|shape",
     "Reparametrizes by arc length, within a proven tolerance." CLEAN_OPTIONS},
    {"reparam_cleandoc", draw_clean_document, 1, 1, "document",
     "Cleans the shapes of an XCAF document in place." CLEAN_OPTIONS},
    {"reparam_inspect", draw_inspect, 1, 1, "curve|curve2d|shape|document",
     "Measures the speed of each spline.\n  -tolerance 1e-4  -speed-tolerance 0.01  -continuity 2  "
     "-corner-angle 0.5"},
    {"reparam_removeknots", draw_remove_knots, 2, 2, "result curve|curve2d",
     "Removes knots, and keeps the parametrization.\n  -tolerance 1e-4  -corner-angle 0.5"},
    {"reparam_retime", draw_retime, 2, 2, "result curve|curve2d|edge|wire",
     "Makes a curve that follows a speed law.\n  -law smooth|constant-acceleration  -duration 1  -speeds {0 "
     "1}"
     "\n  or -times {...} with -distances {...} or -speeds {...}, and -stretch 1" FORM_OPTIONS},
    {"reparam_fit", draw_fit, 3, kAny, "result point|point2d|vertex ...",
     "Makes a curve through the points, or near them.\n  -degree 3  -poles N or -tolerance D  -closed  "
     "-control-points"
     "\n  -parameters centripetal|uniform|chord|correlation  -knots averaged|equal|piegl"},
    {"reparam_distance", draw_distance, 2, 2, "first second",
     "Bounds the Frechet distance of two curves, edges or wires.\n  -tolerance D  -as-given  -slope "
     "projection|fitting"},
    {"reparam_match", draw_match, 3, kAny, "result section section ...",
     "Makes the curves result_1, result_2... correspond on one knot vector, from curves, edges, wires or "
     "vertices."
     "\n  -by arc-length|closest|axis|radial  -axis {X Y Z}  -centre {X Y Z}  -pin-extreme {X Y Z}  -loft "
     "SHAPE  -ruled" FORM_OPTIONS},
}};

bool is_flag(std::string_view option) {
  Settings probe;
  probe.set(option, "");
  return std::ranges::any_of(
      std::array{"exact", "simplify", "keep-tolerances", "closed", "control-points", "as-given", "ruled"},
      [&](const char* flag) { return probe.has(flag); });
}

std::string run(const Command& command, Draw_Interpretor& interpreter, std::span<const char*> words) {
  Call call = {interpreter, {}, {}};
  for (std::size_t i = 0; i < words.size(); ++i) {
    std::string_view word = words[i];
    if (!word.starts_with('-')) {
      call.names.emplace_back(word);
      continue;
    }
    word.remove_prefix(1);
    if (!is_flag(word) && i + 1 == words.size()) throw Error(fmt::format("-{} needs a value", word));
    call.settings.set(word, is_flag(word) ? "1" : words[++i]);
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
    return fail(failure.GetMessageString());
  } catch (const std::exception& error) {
    return fail(error.what());
  }
}

template <std::size_t... Index>
void add_commands(Draw_Interpretor& interpreter, std::index_sequence<Index...> /*all*/) {
  const auto help = [](const Command& command) {
    return fmt::format("{} {} [options]\n  {}", command.name, command.usage, command.help);
  };
  (interpreter.Add(kCommands[Index].name, help(kCommands[Index]).c_str(), perform<Index>, "reparam"), ...);
}

}  // namespace
}  // namespace reparam::plugin

extern "C" {
REPARAM_API void PLUGINFACTORY(Draw_Interpretor& interpreter) {
  reparam::plugin::add_commands(interpreter, std::make_index_sequence<reparam::plugin::kCommands.size()>());
  reparam::occt::register_operator();
}
}
