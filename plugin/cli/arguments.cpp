#include "arguments.hpp"

#include <CLI/CLI.hpp>

namespace reparam::cli {
namespace {

/// An option that takes one of some words, in any letter case.
template <class T>
CLI::Option* add_choice(CLI::App& command, const std::string& name, T& target,
                        const std::vector<std::pair<std::string, T>>& choices, const std::string& help) {
  std::vector<std::string> words;
  words.reserve(choices.size());
  for (const auto& choice : choices) words.push_back(choice.first);
  const auto take = [&target, choices](const std::string& word) {
    target = std::ranges::find(choices, word, &std::pair<std::string, T>::first)->second;
  };
  return command.add_option_function<std::string>(name, take, help)
      ->transform(CLI::IsMember(words, CLI::ignore_case));
}

void add_reporting(CLI::App& command, Arguments& arguments) {
  command.add_option("--json", arguments.json, "Write the full report as JSON; - is standard output")
      ->type_name("FILE");
  command.add_flag("--verbose", arguments.verbose, "Show OCCT's own messages");
}

void add_measuring(CLI::App& command, Arguments& arguments) {
  occt::CleanOptions& clean = arguments.options.clean;
  clean.scale_tolerance = true;
  const auto fix = [&clean](double tolerance) {
    clean.curve.tolerance = tolerance;
    clean.scale_tolerance = false;
  };
  command.add_option_function<double>(
      "--tolerance", fix, "Largest deviation in mm [1e-4, or 1e-5 of the model's diagonal if that is less]");
  command.add_option("--speed-tolerance", clean.curve.speed_tolerance,
                     "Largest relative departure from the mean speed [0.01]");
  command.add_option("--continuity", clean.curve.continuity,
                     "Continuous derivatives of a result, except at corners: 0 to 4 [2]");
  command.add_option("--corner-angle", clean.curve.corner_angle,
                     "A joint that turns by more degrees stays a corner [0.5]");
  command.add_option("--threads", clean.threads, "Threads to use; 0 is all cores [0]");
  add_reporting(command, arguments);
}

void add_output(CLI::App& command, Arguments& arguments, const std::string& help) {
  command.add_option("-o,--output", arguments.output, help)->type_name("OUT");
  command.add_flag("--in-place", arguments.in_place, "Allow an input to be replaced; without -o, each is");
}

void add_form(CLI::App& command, Arguments& arguments) {
  Options& options = arguments.options.clean.curve;
  command.add_option("--max-degree", options.max_degree, "Highest degree of a refitted curve [7]");
  command.add_option("--max-pieces", options.max_pieces,
                     "Budget of polynomial pieces for one curve [200000]");
  add_choice(command, "--domain", options.domain,
             {{"length", Domain::kLength}, {"unit", Domain::kUnit}, {"keep", Domain::kKeep}},
             "Parameter range of a changed curve");
  command.add_flag("--strict", arguments.strict, "Exit with 3 if a curve is partial or skipped");
}

void add_inspect(CLI::App& app, Arguments& arguments) {
  CLI::App& command = *app.add_subcommand("inspect", "Tell what is wrong with each spline curve");
  command.add_option("MODEL", arguments.inputs, "STEP, IGES, BREP or curve JSON")
      ->required()
      ->type_name("FILE");
  command.add_flag("--all", arguments.all, "List every curve, not just the worst");
  command.add_flag("--rebuild", arguments.options.rebuild,
                   "Look at the edges that OCCT imports, not at the file's own curves");
  add_measuring(command, arguments);
}

void add_clean(CLI::App& app, Arguments& arguments) {
  CLI::App& command = *app.add_subcommand("clean", "Reparametrize by arc length and remove needless knots");
  command.add_option("MODEL", arguments.inputs, "STEP, IGES, BREP or curve JSON")
      ->required()
      ->type_name("FILE");
  add_output(command, arguments, "The file to write, or a folder for several models");
  add_choice<std::string>(command, "--format", arguments.format,
                          {{"step", ".step"}, {"iges", ".iges"}, {"brep", ".brep"}, {"json", ".json"}},
                          "Format of the files in an output folder [each input's]");
  add_measuring(command, arguments);
  add_form(command, arguments);
  occt::FileOptions& options = arguments.options;
  command.add_flag("--keep-tolerances", options.clean.keep_tolerances,
                   "Let no gap grow past what the model declares");
  command.add_flag("--simplify", options.clean.curve.simplify,
                   "Also shrink curves whose speed is already good");
  command.add_flag("--rebuild", options.rebuild,
                   "Pass STEP or IGES through OCCT's shapes instead of editing the file");
  command.add_flag("--verify", options.verify,
                   "Import the input and the output with OCCT, and compare them before writing");
}

}  // namespace

std::optional<Arguments> parse(int count, const char* const* words) {
  Arguments arguments;
  CLI::App app("Gives NURBS curves a good parametrization, with a proven bound on how far they moved.",
               "reparam");
  app.set_version_flag("--version", "reparam " REPARAM_VERSION);
  app.require_subcommand(0, 1);
  add_inspect(app, arguments);
  add_clean(app, arguments);
  try {
    app.parse(count, words);
    validate(arguments.options.clean.curve);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return {};
  } catch (const std::runtime_error& error) {
    throw UsageError(error.what());
  }
  if (app.get_subcommands().empty())
    throw UsageError("a command is needed, such as: reparam clean part.step -o part_clean.step");
  if (arguments.options.clean.threads < 0) throw UsageError("--threads must be 0 (all cores) or more");
  arguments.command = app.get_subcommands().front()->get_name();
  return arguments;
}

}  // namespace reparam::cli
