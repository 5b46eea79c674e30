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

/// Two or three numbers with commas between them, or one of x, y and z with an optional sign.
Point point_of(const std::string& text, const std::string& option) {
  Point point{};
  const std::size_t axis =
      text.empty() || text.size() > 2 ? std::string::npos : std::string("xyzXYZ").find(text.back());
  if (axis != std::string::npos && (text.size() == 1 || text[0] == '-' || text[0] == '+')) {
    point[axis % 3] = text[0] == '-' ? -1 : 1;
    return point;
  }
  const std::vector<std::string> fields = CLI::detail::split(text, ',');
  bool good = fields.size() == 2 || fields.size() == 3;
  for (std::size_t i = 0; good && i < fields.size(); ++i)
    good = CLI::detail::lexical_cast(CLI::detail::trim_copy(fields[i]), point[i]) && std::isfinite(point[i]);
  if (!good) throw CLI::ValidationError(option, "\"" + text + "\" is not of the form X,Y,Z");
  return point;
}

/// An option that may be given several times, with one value each time.
void add_repeated(CLI::App& command, const std::string& name,
                  const std::function<void(const std::string&)>& take, const std::string& help) {
  const auto all = [take](const std::vector<std::string>& values) { std::ranges::for_each(values, take); };
  command.add_option_function<std::vector<std::string>>(name, all, help)
      ->allow_extra_args(false)
      ->type_name("X,Y,Z");
}

CLI::App& add_command(CLI::App& app, const std::string& name, const std::string& help, Arguments& arguments,
                      const std::string& input, int count) {
  CLI::App& command = *app.add_subcommand(name, help);
  CLI::Option* files =
      command
          .add_option(input, arguments.inputs,
                      name == "fit"                               ? "CSV, XYZ or an airfoil's .dat"
                      : name == "invert" || name == "standardize" ? "Curve JSON"
                                                                  : "STEP, IGES, BREP or curve JSON")
          ->required()
          ->type_name("FILE");
  if (count > 0) files->expected(count);
  command.add_option("--json", arguments.json, "Write the full report as JSON; - is standard output")
      ->type_name("FILE");
  if (name == "inspect" || name == "clean" || name == "match" || name == "retime") {
    command
        .add_option("--html", arguments.html, "Write a page with a table and drawings; - is standard output")
        ->type_name("FILE");
  }
  if (name == "inspect" || name == "clean")
    command.add_flag("--progress", arguments.progress,
                     "Write lines such as \"progress 40\" to standard error, for a program to read");
  command.add_flag("--verbose", arguments.verbose, "Show OCCT's own messages");
  command.add_flag("--strict", arguments.strict, "Exit with 3 if a target is missed");
  command.add_option("--threads", arguments.options.clean.threads,
                     "Threads for a model's curves; 0 is all cores [0]");
  return command;
}

void add_tolerance(
    CLI::App& command, Arguments& arguments,
    const std::string& help = "Largest deviation in mm [1e-4, or 1e-5 of the diagonal if that is less]") {
  occt::CleanOptions& clean = arguments.options.clean;
  clean.scale_tolerance = true;
  const auto fix = [&clean](double tolerance) {
    clean.curve.tolerance = tolerance;
    clean.scale_tolerance = false;
  };
  command.add_option_function<double>("--tolerance", fix, help);
}

void add_measuring(CLI::App& command, Arguments& arguments) {
  Options& options = arguments.options.clean.curve;
  add_tolerance(command, arguments);
  command.add_option("--speed-tolerance", options.speed_tolerance,
                     "Largest relative departure from the mean speed [0.01]");
  command.add_option("--continuity", options.continuity,
                     "Continuous derivatives of a result, except at corners: 0 to 4 [2]");
  command.add_option("--corner-angle", options.corner_angle,
                     "A joint that turns by more degrees stays a corner [0.5]");
}

CLI::Option* add_output(CLI::App& command, Arguments& arguments,
                        const std::string& help = "The file to write") {
  command.add_flag("--in-place", arguments.in_place, "Allow an input to be replaced");
  return command.add_option("-o,--output", arguments.output, help)->type_name("OUT");
}

CLI::Option* add_method(CLI::App& command, Arguments& arguments, const std::string& help) {
  Options& options = arguments.options.clean.curve;
  command
      .add_option("--max-pieces", options.max_pieces,
                  "Budget of pieces for one curve; 1 gives a single map [200000]")
      ->check(CLI::PositiveNumber);
  return add_choice(command, "--method", options.method,
                    {{"smooth", Method::kSmooth},
                     {"hermite", Method::kHermite},
                     {"schoenberg", Method::kSchoenberg},
                     {"quasi", Method::kQuasi},
                     {"quadratic", Method::kQuadratic},
                     {"linear", Method::kLinear},
                     {"moebius-c0", Method::kMoebiusC0},
                     {"moebius-c1", Method::kMoebiusC1},
                     {"moebius-l2", Method::kMoebiusL2}},
                    help);
}

void add_form(CLI::App& command, Arguments& arguments) {
  Options& options = arguments.options.clean.curve;
  add_measuring(command, arguments);
  CLI::Option* method =
      add_method(command, arguments,
                 command.get_name() == "match" ? "smooth, or one of the last five, which are exact [smooth]"
                                               : "The first four refit, and the others are exact [smooth]");
  command
      .add_flag_callback(
          "--exact", [&options] { options.method = Method::kMoebiusC1; }, "The same as --method moebius-c1")
      ->excludes(method);
  command.add_option("--max-degree", options.max_degree, "Highest degree of a refitted curve [7]");
}

void add_domain(CLI::App& command, Arguments& arguments, const std::string& usual) {
  add_choice(command, "--domain", arguments.options.clean.curve.domain,
             {{"length", Domain::kLength}, {"unit", Domain::kUnit}, {"keep", Domain::kKeep}},
             "Parameter range of a changed curve [" + usual + "]");
}

void add_table(CLI::App& command, Arguments& arguments) {
  command.add_option("--columns", arguments.table.columns, "The columns of the table to read, such as 2,3,4")
      ->delimiter(',')
      ->allow_extra_args(false);
  add_choice(command, "--decimal", arguments.table.decimal_mark, {{"point", '.'}, {"comma", ','}},
             "The table's decimal mark, if its numbers leave a doubt");
}

void add_no_join(CLI::App& command, Arguments& arguments) {
  command.add_flag("--no-join", arguments.no_join, "Take each edge alone, not each wire");
}

void add_model_commands(CLI::App& app, Arguments& arguments) {
  occt::FileOptions& options = arguments.options;
  CLI::App& inspect =
      add_command(app, "inspect", "Tell what is wrong with each spline curve", arguments, "MODEL", 0);
  inspect.add_flag("--all", arguments.all, "List every curve, not just the worst");
  inspect.add_flag("--rebuild", options.rebuild,
                   "Look at the edges that OCCT imports, not at the file's own curves");
  add_measuring(inspect, arguments);

  CLI::App& clean = add_command(app, "clean", "Reparametrize by arc length and remove needless knots",
                                arguments, "MODEL", 0);
  add_output(clean, arguments,
             "The file to write, or a folder for several models; with --in-place and no -o, each input");
  add_choice<std::string>(clean, "--format", arguments.format,
                          {{"step", ".step"}, {"iges", ".iges"}, {"brep", ".brep"}, {"json", ".json"}},
                          "Format of the files in an output folder [each input's]");
  add_form(clean, arguments);
  add_domain(clean, arguments, "length");
  clean.add_option(
      "--length-tolerance", options.clean.curve.length_tolerance,
      "Exact methods: stop when the parameter is within this share of the length of the arc length");
  clean.add_flag("--keep-tolerances", options.clean.keep_tolerances,
                 "Let no gap grow past what the model declares");
  clean.add_flag("--simplify", options.clean.curve.simplify,
                 "Also shrink curves whose speed is already good");
  clean.add_flag("--rebuild", options.rebuild,
                 "Pass STEP or IGES through OCCT's shapes instead of editing the file");
  clean.add_flag("--verify", options.verify,
                 "Import the input and the output with OCCT, and compare them before writing");
}

void add_retime(CLI::App& app, Arguments& arguments) {
  Arguments::Retime& asked = arguments.retime;
  CLI::App& command = add_command(app, "retime", "Follow a speed profile or any monotone change of parameter",
                                  arguments, "CURVES", 1);
  add_output(command, arguments)->required();
  command
      .add_option("--law", asked.law,
                  "constant-acceleration, smooth (start and stop), a table, or a function in curve JSON")
      ->required();
  add_choice<std::optional<occt::Quantity>>(
      command, "--by", asked.by,
      {{"parameter", occt::Quantity::kParameter},
       {"distance", occt::Quantity::kDistance},
       {"speed", occt::Quantity::kSpeed}},
      "What the file gives for each time [its header; parameter for JSON]");
  command.add_flag_callback(
      "--stretch", [&asked] { asked.stretch = true; },
      "Scale the law to run the whole curve [for distances and speeds]");
  command.add_flag_callback(
      "--no-stretch", [&asked] { asked.stretch = false; }, "Take its values as they are [for parameters]");
  command.add_option_function<double>(
      "--duration", [&asked](double value) { asked.duration = value; }, "Of a ready law [1]");
  command
      .add_option("--speeds", asked.speeds,
                  "At the start and the end of constant-acceleration; their ratio counts [0,1]")
      ->delimiter(',')
      ->expected(2);
  add_form(command, arguments);
  add_table(command, arguments);
  add_no_join(command, arguments);
}

void add_function_commands(CLI::App& app, Arguments& arguments) {
  CLI::App& invert =
      add_command(app, "invert", "Invert a monotone scalar NURBS function", arguments, "FUNCTION", 1);
  add_output(invert, arguments)->required();
  add_tolerance(invert, arguments, "Largest error [1e-4, or 1e-5 of the range if that is less]");
  add_choice(invert, "--metric", arguments.metric,
             {{"residual", Metric::kResidual}, {"inverse", Metric::kInverse}},
             "Bound |c(r(y)) - y|, or the distance from the true inverse [residual]");
  add_method(invert, arguments, "The kind of spline, by the exact method that uses it [quadratic]");
  add_output(add_command(app, "standardize", "Turn a rational function into a NURBS with positive weights",
                         arguments, "RATIONAL", 1),
             arguments)
      ->required();
}

void add_fit(CLI::App& app, Arguments& arguments) {
  PointOptions& options = arguments.points;
  CLI::App& command = add_command(app, "fit", "Interpolate or approximate points", arguments, "POINTS", 1);
  add_output(command, arguments)->required();
  command.add_option("--degree", options.degree, "Of the curve [3]");
  CLI::Option* poles =
      command.add_option("--poles", options.poles, "Least squares with so many poles [through every point]")
          ->check(CLI::PositiveNumber);
  command
      .add_option("--tolerance", options.tolerance,
                  "Least squares with as few as keep each point this near, in mm")
      ->check(CLI::PositiveNumber)
      ->excludes(poles);
  add_choice(command, "--parameters", options.spacing,
             {{"uniform", Spacing::kUniform},
              {"chord", Spacing::kChord},
              {"centripetal", Spacing::kCentripetal},
              {"correlation", Spacing::kCorrelation}},
             "The points' parameters [centripetal]");
  add_choice(command, "--knots", options.knots,
             {{"equal", KnotRule::kEqual}, {"averaged", KnotRule::kAveraged}, {"piegl", KnotRule::kPiegl}},
             "The knots [averaged]");
  command.add_flag("--closed", options.closed, "Make the curve periodic");
  command.add_flag("--control-points", arguments.control_points,
                   "Take the points as poles, and only choose the knots");
  add_table(command, arguments);
}

void add_distance(CLI::App& app, Arguments& arguments) {
  DistanceOptions& options = arguments.distance;
  CLI::App& command =
      add_command(app, "distance", "Bound the Fréchet distance between curves", arguments, "CURVES", 2);
  command
      .add_option("--tolerance", options.tolerance, "Only decide whether the distance is within this, in mm")
      ->check(CLI::PositiveNumber);
  command.add_option("--first", arguments.picks[0],
                     "The name or number of a curve of the first file [all, in pairs]");
  command.add_option("--second", arguments.picks[1], "And of the second");
  command.add_flag_callback(
      "--as-given", [&options] { options.align = false; },
      "Do not reverse the second curve or move its seam");
  add_choice(command, "--slope", options.slope,
             {{"projection", SlopeEstimate::kProjection}, {"fitting", SlopeEstimate::kFitting}},
             "How the map's slope is estimated [projection]");
  add_no_join(command, arguments);
}

void add_match(CLI::App& app, Arguments& arguments) {
  MatchOptions& options = arguments.match;
  CLI::App& command =
      add_command(app, "match", "Make sections correspond, on one knot vector", arguments, "SECTIONS", 0);
  command.preparse_callback(
      [&arguments](std::size_t /*count*/) { arguments.options.clean.curve.domain = Domain::kUnit; });
  add_output(command, arguments)->required();
  add_choice(command, "--by", options.by,
             {{"arc-length", MatchBy::kArcLength},
              {"closest", MatchBy::kClosest},
              {"axis", MatchBy::kAxis},
              {"radial", MatchBy::kRadial}},
             "What points of equal parameter share [arc-length]");
  add_repeated(
      command, "--axis", [&options](const std::string& text) { options.axis = point_of(text, "--axis"); },
      "For --by axis: a direction, or x, y or z [x]");
  add_repeated(
      command, "--centre,--center",
      [&options](const std::string& text) { options.centre = point_of(text, "--centre"); },
      "For --by radial [each section's centroid]");
  const auto pin = [&arguments](const std::string& text) {
    const std::size_t colon = text.rfind(':');
    arguments.pins.emplace_back(colon == std::string::npos ? "" : text.substr(0, colon),
                                point_of(text.substr(colon + 1), "--pin"));
  };
  add_repeated(command, "--pin", pin,
               "Pin the nearest point of each section, or with NAME:X,Y,Z or NUMBER:X,Y,Z of one");
  add_repeated(
      command, "--pin-extreme",
      [&options](const std::string& text) { options.extremes.push_back(point_of(text, "--pin-extreme")); },
      "Pin the point of each that lies furthest in a direction: -1,0,0 for a leading edge");
  command.add_option("--loft", arguments.loft, "Also write the surface through the sections")
      ->type_name("FILE");
  command.add_flag("--ruled", arguments.ruled, "Make that surface ruled");
  add_form(command, arguments);
  add_domain(command, arguments, "unit");
  add_no_join(command, arguments);
  command.callback([&command, &options] {
    if (command.count("--axis") > 0 && options.by != MatchBy::kAxis)
      throw CLI::ValidationError("--axis", "it needs --by axis");
    if (options.centre && options.by != MatchBy::kRadial)
      throw CLI::ValidationError("--centre", "it needs --by radial");
  });
}

}  // namespace

std::optional<Arguments> parse(int count, const char* const* words) {
  Arguments arguments;
  CLI::App app("Gives NURBS curves a good parametrization, with a proven bound on how far they moved.",
               "reparam");
  app.set_version_flag("--version", "reparam " REPARAM_VERSION);
  app.require_subcommand(0, 1);
  for (const auto add :
       {add_model_commands, add_retime, add_function_commands, add_fit, add_distance, add_match})
    add(app, arguments);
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
  if (arguments.json == "-" && arguments.html == "-")
    throw UsageError("only one report can go to standard output");
  arguments.command = app.get_subcommands().front()->get_name();
  return arguments;
}

}  // namespace reparam::cli
