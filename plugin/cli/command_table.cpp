// The program's commands, and the options of each.
#include <array>

#include "commands.hpp"
#include "option_table.hpp"

namespace reparam::cli {
namespace {

constexpr const char* kAnyFormat = "STEP, IGES, BREP or curve JSON";
constexpr const char* kModels = "STEP, IGES, BREP or curve JSON, or a folder of them";
constexpr int kOneOrMore = 0;

constexpr std::array<Command, 10> kCommands = {{
    {"inspect", option::kInspect, inspect, "Tell what is wrong with each spline curve", "MODEL", kModels,
     kOneOrMore},
    {"clean", option::kClean, clean, "Reparametrize by arc length and remove needless knots", "MODEL",
     kModels, kOneOrMore},
    {"heal", option::kHeal, heal, "Mend C0 surfaces and curves, gaps and tolerances", "MODEL",
     "STEP, IGES or BREP, or a folder of them", kOneOrMore},
    {"retime", option::kRetime, retime, "Follow a feed, a speed profile or any monotone change of parameter",
     "CURVES", kAnyFormat, 1},
    {"sample", option::kSample, sample, "Write points and tangents at equal steps of length or time as CSV",
     "CURVES", kAnyFormat, 1},
    {"invert", option::kInvert, invert, "Invert a monotone scalar NURBS function", "FUNCTION", "Curve JSON",
     1},
    {"standardize", option::kStandardize, standardize,
     "Turn a rational function into a NURBS with positive weights", "RATIONAL", "Curve JSON", 1},
    {"fit", option::kFit, fit, "Interpolate or approximate points", "POINTS",
     "CSV, XYZ, an offset table or an airfoil's .dat", 1},
    {"distance", option::kDistance, distance, "Bound the Fréchet distance between curves", "CURVES",
     kAnyFormat, 2},
    {"match", option::kMatch, match, "Make sections correspond, and loft through them", "SECTIONS",
     "STEP, IGES, BREP, curve JSON, a section table or an offset table", kOneOrMore},
}};

}  // namespace

std::span<const Command> commands() { return kCommands; }

option::Table options_of(const Command& command, Arguments& arguments) {
  arguments.command = &command;
  if (command.id == option::kMatch) arguments.options.clean.curve = arguments.match.curve;
  option::Table table(option::kProgram, command.id);
  option::add_law_options(table, arguments.law);
  option::add_sample_options(table, arguments.sampling);
  option::add_inverse_options(table, arguments.metric);
  option::add_match_options(table, arguments.match);
  option::add_loft_options(table, arguments.loft);
  option::add_file_options(table, arguments.options);
  option::add_fit_options(table, arguments.fit);
  option::add_distance_options(table, arguments.distance);
  option::add_table_options(table, arguments.table);
  option::add_program_options(table, arguments);
  table.keep_offered();
  // The default suits the joints of curves. Among a table's points it would make every one a corner.
  if (command.id == option::kMatch)
    table.when_given("corner-angle",
                     [&arguments](const option::Text& text) { text.read(arguments.fit.corner_angle); });
  return table;
}

}  // namespace reparam::cli
