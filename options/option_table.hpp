// The table of options: the one place where an option is declared, besides its field and its use.
//
// A row is a name, the field that it sets, the commands that offer it, and its help. From the rows come the
// program's flags and help, DRAW's, the names that C and Python take, `set_option`, and the resources of the
// ShapeProcess operator. There is a section for each struct of options, and a front end takes the sections of
// the structs that it fills. They are templates, so that this file depends on none of the layers that use it.
#pragma once

#include <cmath>

#include "option.hpp"
#include "reparam/distance.hpp"
#include "reparam/laws.hpp"
#include "reparam/points.hpp"
#include "reparam/standard_form.hpp"

namespace reparam::option {

/// The commands that reparametrize curves, those that also only measure them, and those that write a file.
inline constexpr Commands kChanging = kClean | kRetime | kMatch;
inline constexpr Commands kMeasuring = kChanging | kInspect;
/// Those that change whole models.
inline constexpr Commands kMending = kClean | kHeal;
inline constexpr Commands kWriting = kChanging | kHeal | kInvert | kStandardize | kFit | kSample;
inline constexpr Commands kEveryCommand = kWriting | kInspect | kDistance;

/// Of `Options`, whose ranges `validate` checks.
void add_curve_options(Table& table, auto& curve) {
  const bool inverts = table.is(kInvert);
  Option& tolerance = table.add("tolerance", curve.tolerance, kMeasuring | kHeal | kInvert | kRemoveKnots,
                                inverts ? "Largest error" : "Largest deviation in mm");
  if (table.front_end() == kProgram)
    tolerance.by_default(inverts ? "1e-4, or 1e-5 of the range if that is less"
                                 : "1e-4, or 1e-5 of the diagonal if that is less");
  table.add("speed-tolerance", curve.speed_tolerance, kMeasuring,
            "Largest relative departure from the mean speed");
  table
      .add_custom("curvature-tolerance", Form::kValue, kClean | kRetime,
                  "Largest change of curvature by the smooth method, as a share of its largest; or none",
                  [&curve](const Text& text) {
                    curve.curvature_tolerance = folded(text.value) == "none" ? INFINITY : text.as<double>();
                  })
      .shown_as("NUMBER")
      .by_default("0.05");
  table.add("continuity", curve.continuity, kMeasuring,
            "Continuous derivatives of a result, except at corners: 0 to 4");
  table.add("corner-angle", curve.corner_angle, kMeasuring | kHeal | kRemoveKnots,
            "A joint that turns by more degrees stays a corner");
  table.add("max-pieces", curve.max_pieces, kChanging | kInvert,
            "Budget of pieces for one curve; 1 gives a single map");
  Option& method = table.add("method", curve.method, kChanging | kInvert,
                             inverts            ? "The kind of spline, by the exact method that uses it"
                             : table.is(kMatch) ? "smooth, or one of the last five, which are exact"
                                                : "The first four refit, and the others are exact",
                             {{"smooth", Method::kSmooth},
                              {"hermite", Method::kHermite},
                              {"schoenberg", Method::kSchoenberg},
                              {"quasi", Method::kQuasi},
                              {"quadratic", Method::kQuadratic},
                              {"linear", Method::kLinear},
                              {"moebius-c0", Method::kMoebiusC0},
                              {"moebius-c1", Method::kMoebiusC1},
                              {"moebius-l2", Method::kMoebiusL2}});
  if (inverts) method.by_default("quadratic");
  table
      .add_custom("exact", Form::kFlag, kChanging, "The same as the method moebius-c1",
                  [&curve](const Text& text) {
                    if (text.as<bool>()) curve.method = Method::kMoebiusC1;
                  })
      .excludes("method");
  table.add("max-degree", curve.max_degree, kChanging, "Highest degree of a refitted curve");
  table.add("domain", curve.domain, kClean | kMatch, "Parameter range of a changed curve",
            {{"length", Domain::kLength}, {"unit", Domain::kUnit}, {"keep", Domain::kKeep}});
  table.add("length-tolerance", curve.length_tolerance, kClean,
            "Exact methods: stop when the parameter is within this share of the length of the arc length");
  table.add("simplify", curve.simplify, kMending,
            table.is(kHeal) ? "Also remove needless knots from surfaces"
                            : "Also shrink curves whose speed is already good");
}

/// Of `occt::CleanOptions`, with those of its curves. Only a tolerance that is not given is scaled to the
/// model.
void add_model_options(Table& table, auto& model) {
  add_curve_options(table, model.curve);
  model.scale_tolerance = true;
  table.when_given("tolerance", [&model](const Text& /*text*/) { model.scale_tolerance = false; });
  table.add("keep-tolerances", model.keep_tolerances, kClean | kHeal,
            "Let no gap grow past what the model declares; with heal, raise no file's uncertainty");
  table.add("force", model.force, kClean, "Even out every curve, also where that harms the model");
  table.add("join", model.join, kClean,
            "Merge each smooth stretch of free edges, or of a polyline, into one");
  table.add("split-creases", model.split_creases, kHeal, "Split faces and edges at true creases and corners");
  table.add("sew", model.sew, kHeal, "Join loose faces and open shells, and make solids of those that close");
  table.add("sew-tolerance", model.sew_tolerance, kHeal, "The widest gap that sewing may bridge, in mm")
      .by_default("the least that closes the model")
      .not_negative()
      .needs("sew");
  table.add("analytic", model.analytic, kHeal,
            "Turn splines into lines, circles, planes, cylinders, cones, spheres and tori where they are");
  table
      .add("threads", model.threads, table.front_end() == kProgram ? kEveryCommand : kMending | kInspect,
           "Threads for a model's curves")
      .by_default("0: all cores")
      .not_negative();
}

/// Of `occt::FileOptions`, with those of its model.
void add_file_options(Table& table, auto& file) {
  add_model_options(table, file.clean);
  table.add("rebuild", file.rebuild, kMending | kInspect,
            table.is(kInspect) ? "Look at the edges that OCCT imports, not at the file's own curves"
                               : "Pass STEP or IGES through OCCT's shapes instead of editing the file");
  table.add("verify", file.verify, kMending,
            "Import the input and the output with OCCT, and compare them before writing");
}

/// Of `occt::TableOptions`.
void add_table_options(Table& table, auto& reading) {
  table.add("columns", reading.columns, kRetime | kFit | kMatch,
            "The columns of the table to read, such as 2,3,4");
  table.add("decimal", reading.decimal_mark, kRetime | kFit | kMatch,
            "The table's decimal mark, if its numbers leave a doubt", {{"point", '.'}, {"comma", ','}});
}

/// Of `plugin::LawOptions`.
void add_law_options(Table& table, auto& law) {
  using Quantity = typename decltype(law.by)::value_type;
  const bool files = table.front_end() == kProgram;
  table
      .add("law", law.name, kRetime,
           files ? "constant-acceleration, smooth (start and stop), a table, or a function in curve JSON"
                 : "constant-acceleration, or smooth (start and stop)")
      .shown_as("LAW");
  table
      .add("feed", law.feed, kRetime,
           files
               ? "Run at this speed, such as 1200mm/min, or at a table's, and derive the duration; with a "
                 "law, its top speed"
               : "Run at this speed, such as 1200mm/min, and derive the duration; with a law, its top speed")
      .shown_as("SPEED")
      .excludes("duration");
  // As from a variable that is not set. Beside a law, it would otherwise pass for no feed at all.
  table.when_given("feed", [](const Text& text) {
    if (text.value.empty()) text.refuse("a speed, such as 1200mm/min");
  });
  table.add("keep-speeds", law.keep_speeds, kRetime, "Keep the law's speeds, and derive the duration")
      .excludes("duration");
  table
      .add("by", law.by, kRetime, "What the file gives for each time",
           {{"parameter", Quantity::kParameter},
            {"distance", Quantity::kDistance},
            {"speed", Quantity::kSpeed}})
      .by_default("its header; parameter for JSON")
      .only_in(kProgram | kLibrary);
  table
      .add("stretch", law.stretch, kRetime,
           "Scale the law to run the whole curve, or take its values as they are")
      .by_default("on for distances and speeds, off for parameters");
  table.add("duration", law.duration, kRetime, "Of a ready law").by_default("1");
  table
      .add("speeds", law.speeds, kRetime,
           "At the start and the end of constant-acceleration; their ratio counts, unless they are kept")
      .shown_as("A,B")
      .numbers(2)
      .by_default("0,1");
  table.add("times", law.times, kRetime, "In place of a ready law, with as many speeds or distances")
      .only_in(kLibrary | kDraw)
      .excludes("law");
  table.add("distances", law.distances, kRetime, "Along the curve, at those times or with as many speeds")
      .only_in(kLibrary | kDraw);
}

/// Of `plugin::Sampling`.
void add_sample_options(Table& table, auto& sampling) {
  using By = typename decltype(sampling.asked_by)::value_type;
  table
      .add("step", sampling.step, kSample, "Between the points: a length or a time, such as 0.5, 2in or 10ms")
      .shown_as("STEP")
      .excludes("count");
  table.add("count", sampling.count, kSample, "Points on each curve, with both ends");
  table
      .add("by", sampling.asked_by, kSample, "Equal steps of arc length, or of the parameter",
           {{"length", By::kLength}, {"time", By::kTime}})
      .by_default("length, unless the step is a time");
}

void add_inverse_options(Table& table, auto& metric) {
  table.add("metric", metric, kInvert, "Bound |c(r(y)) - y|, or the distance from the true inverse",
            {{"residual", Metric::kResidual}, {"inverse", Metric::kInverse}});
}

/// Of `Rational`. A file says these itself.
void add_rational_options(Table& table, auto& rational) {
  table.add("dimension", rational.dimension, kStandardize, "Coordinates of each coefficient")
      .only_in(kLibrary);
  table
      .add("basis", rational.basis, kStandardize, "Of the coefficients",
           {{"power", Rational::Basis::kPower}, {"bernstein", Rational::Basis::kBernstein}})
      .only_in(kLibrary);
}

/// Of `plugin::FitOptions`, and so of `PointOptions`.
void add_fit_options(Table& table, auto& fit) {
  table.add("dimension", fit.dimension, kFit, "Coordinates of each point").only_in(kLibrary);
  table.add("degree", fit.degree, kFit, "Of the curve");
  table.add("poles", fit.poles, kFit, "Least squares with so many poles")
      .by_default("through every point")
      .positive_or_unset();
  table.add("tolerance", fit.tolerance, kFit, "Least squares with as few as keep each point this near, in mm")
      .positive_or_unset()
      .excludes("poles");
  table.add("parameters", fit.spacing, kFit,
            "The points' parameters; auto is centripetal, or foot points with a tolerance",
            {{"auto", Spacing::kAutomatic},
             {"uniform", Spacing::kUniform},
             {"chord", Spacing::kChord},
             {"centripetal", Spacing::kCentripetal},
             {"correlation", Spacing::kCorrelation}});
  table.add("knots", fit.knots, kFit, "The knots; auto is averaged, or by error with a tolerance",
            {{"auto", KnotRule::kAutomatic},
             {"equal", KnotRule::kEqual},
             {"averaged", KnotRule::kAveraged},
             {"piegl", KnotRule::kPiegl}});
  table
      .add("corner-angle", fit.corner_angle, kFit,
           "Keep a sharp corner where the points turn by more degrees")
      .by_default("no corners");
  table.add("closed", fit.closed, kFit, "Make the curve periodic");
  table.add("control-points", fit.control_points, kFit,
            "Take the points as poles, and only choose the knots");
}

/// Of `DistanceOptions`.
void add_distance_options(Table& table, auto& distance) {
  table
      .add("tolerance", distance.tolerance, kDistance,
           "Only decide whether the distance is within this, in mm")
      .positive_or_unset();
  table.add_custom("as-given", Form::kFlag, kDistance, "Do not reverse the second curve or move its seam",
                   [&distance](const Text& text) { distance.align = !text.as<bool>(); });
  table.add("slope", distance.slope, kDistance, "How the map's slope is estimated",
            {{"projection", SlopeEstimate::kProjection}, {"fitting", SlopeEstimate::kFitting}});
}

/// Of `MatchOptions`, without those of its curves.
void add_match_options(Table& table, auto& match) {
  table.add("by", match.by, kMatch, "What points of equal parameter share",
            {{"arc-length", MatchBy::kArcLength},
             {"closest", MatchBy::kClosest},
             {"axis", MatchBy::kAxis},
             {"radial", MatchBy::kRadial}});
  table.add("axis", match.axis, kMatch, "For matching by axis: a direction, or x, y or z")
      .by_default("x")
      .needs("by", "axis");
  table.add("centre", match.centre, kMatch, "For radial matching")
      .also_named("center")
      .by_default("each section's centroid")
      .needs("by", "radial");
  table.add("pin-extreme", match.extremes, kMatch,
            "Pin the point of each that lies furthest in a direction: -1,0,0 for a leading edge");
}

/// Of `plugin::LoftOptions`, and so of `LoftOptions`. A library has an operation of its own for a loft.
void add_loft_options(Table& table, auto& loft) {
  const bool draw = table.front_end() == kDraw;
  const std::string_view needed = table.front_end() == kLibrary ? "" : "loft";
  if (!needed.empty()) {
    table.add("loft", loft.target, kMatch, "Also make the surface through the sections")
        .shown_as(draw ? "SHAPE" : "FILE");
    table
        .add("guides", loft.guide_source, kMatch, "Curves that cross the sections, for the surface to follow")
        .shown_as(draw ? "CURVE,..." : "FILE")
        .needs(needed);
  }
  table.add("ruled", loft.ruled, kMatch, "Make that surface ruled").needs(needed);
  table.add("solid", loft.solid, kMatch, "Cap it, and make a solid").needs(needed);
  table.add("ring", loft.ring, kMatch, "Close it from the last section back to the first").needs(needed);
  table.add("mirror", loft.mirror, kMatch, "Add its mirror image in y = 0; a solid then gets a deck")
      .needs(needed)
      .excludes("ring");
  const auto add_tangent = [&](std::string_view name, auto& tangent, std::string_view help) {
    const auto read = [&tangent](const Text& text) {
      tangent.emplace();
      if (folded(text.value) != "normal") tangent->direction = text.as<Point>();
    };
    table.add_custom(name, Form::kValue, kMatch, help, read).shown_as("X,Y,Z").needs(needed).excludes("ring");
  };
  add_tangent("start-tangent", loft.start_tangent,
              "The direction in which it leaves the first section, or normal");
  add_tangent("end-tangent", loft.end_tangent,
              "The direction in which it reaches the last section, or normal");
}

/// Of `cli::Arguments`: what only the program has.
void add_program_options(Table& table, auto& program) {
  const auto add_file = [&table](std::string_view name, auto& path, Commands commands,
                                 std::string_view help) -> Option& {
    // On Windows, a path takes a plain string for text in the user's code page.
    const auto set = [&path](const Text& text) {
      path = std::u8string(text.value.begin(), text.value.end());
    };
    return table.add_custom(name, Form::kValue, commands, help, set).shown_as("FILE");
  };
  const auto pin = [&program](const Text& text) {
    const std::size_t colon = text.value.rfind(':');
    const std::string_view section = colon == std::string_view::npos ? "" : text.value.substr(0, colon);
    program.pins.emplace_back(section, Text{text.label, text.value.substr(colon + 1)}.as<Point>());
  };
  table
      .add_custom("pin", Form::kRepeated, kMatch,
                  "Pin the nearest point of each section, or with NAME:X,Y,Z or NUMBER:X,Y,Z of one", pin)
      .shown_as("X,Y,Z");
  table
      .add("fit-tolerance", program.fit.tolerance, kMatch,
           "Let the curves miss a table's points by this much, in mm, to smooth their rounding")
      .by_default("through every point")
      .positive_or_unset();
  table.add("first", program.picks[0], kDistance, "The name or number of a curve of the first file")
      .shown_as("CURVE")
      .by_default("all, in pairs");
  table.add("second", program.picks[1], kDistance, "And of the second").shown_as("CURVE");
  table.add("no-join", program.no_join, kRetime | kSample | kDistance | kMatch,
            "Take each edge alone, not each wire");
  table.add("no-verdict", program.no_verdict, kHeal | kInspect,
            "Save the time of the checks for the verdict");
  table.add("all", program.all, kInspect, "Also list the speed of every curve");
  add_file("output", program.output, kWriting,
           table.is(kMending)
               ? "The file to write, or a folder for many models; with --in-place and no -o, each input"
               : "The file to write")
      .also_named("o")
      .required_if(!table.is(kMending));
  table.add("in-place", program.in_place, kWriting, "Allow an input to be replaced");
  table
      .add("format", program.format, kMending, "Format of the files in an output folder",
           {{"step", ".step"}, {"iges", ".iges"}, {"brep", ".brep"}, {"json", ".json"}})
      .by_default("each input's");
  add_file("json", program.json, kEveryCommand, "Write the full report as JSON; - is standard output");
  add_file("html", program.html, kMeasuring | kHeal,
           "Write a page with a table and drawings; - is standard output");
  table.add("progress", program.progress, kInspect | kMending,
            "Write lines such as \"progress 40\" to standard error, for a program to read");
  table.add("verbose", program.verbose, kEveryCommand, "Show OCCT's own messages");
  table.add("strict", program.strict, kEveryCommand, "Exit with 3 if a target is missed");
  table
      .add("count-faces", program.count_faces, kInspect,
           "With --strict, C0 faces and false tolerances count too")
      .needs("strict");
}

}  // namespace reparam::option
