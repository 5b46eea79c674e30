#include "operations.hpp"

#include <fmt/format.h>

#include "reparam/reparametrize.hpp"
#include "reparam/standard_form.hpp"

namespace reparam::plugin {
namespace {

using Entries = std::vector<Entry>;

std::vector<double> take(Request& request, const std::string& name) {
  auto node = request.arrays.extract(name);
  return node.empty() ? std::vector<double>{} : std::move(node.mapped());
}

/// Throws Error for an input that the operation has not read, or another number of curves.
void finish(const Request& request, std::size_t curves) {
  request.settings.finish();
  if (!request.arrays.empty())
    throw Error(fmt::format(R"(the array "{}" is of no use here)", request.arrays.begin()->first));
  if (request.curves.size() != curves)
    throw Error(fmt::format("the operation takes {} curves, but has {}", curves, request.curves.size()));
}

Curve only_curve(const Request& request) {
  finish(request, 1);
  return Curve(request.curves.front());
}

std::string lines(const std::vector<std::string>& texts) { return fmt::format("{}", fmt::join(texts, "\n")); }

std::vector<double> truth(bool value) { return {value ? 1.0 : 0.0}; }

Entry entry_of(const Result& result) {
  const Certificate& found = result.certificate;
  return {{{"status", std::string(to_string(found.status))}, {"reason", found.reason}, {"note", found.note}},
          {{"deviation_bound", {found.deviation}},
           {"speed_bound", {found.speed_bound()}},
           {"speed_range", {found.speed.lower, found.speed.upper}},
           {"length", {found.length.value}},
           {"length_error", {found.length.error}}},
          {{"curve", result.curve}},
          found.map};
}

Entries evaluate(Request& request) {
  const std::vector<double> parameters = take(request, "parameters");
  const Curve curve = only_curve(request);
  Entry entry = {.numbers = {{"periodic", truth(curve.periodic())}, {"rational", truth(curve.rational())}}};
  std::vector<double>& points = entry.numbers["points"];
  std::vector<double>& derivatives = entry.numbers["derivatives"];
  for (const double t : parameters) {
    if (!std::isfinite(t)) throw Error("a parameter is not a finite number");
    const Point point = curve.point(t);
    const Point derivative = curve.derivative(t);
    points.insert(points.end(), point.begin(), point.begin() + curve.dimension());
    derivatives.insert(derivatives.end(), derivative.begin(), derivative.begin() + curve.dimension());
  }
  return {std::move(entry)};
}

Entries segment(Request& request) {
  const std::vector<double> range = take(request, "range");
  if (range.size() != 2) throw Error("the range needs two numbers");
  return {{.curves = {{"curve", only_curve(request).segment({range[0], range[1]})}}}};
}

Entries inspection(Request& request) {
  const Options options = request.settings.curve_options();
  const Inspection found = inspect(only_curve(request), options);
  return {{.numbers = {{"length", {found.length.value}},
                       {"length_error", {found.length.error}},
                       {"p", {found.p}},
                       {"q", {found.q}},
                       {"J", {found.j}},
                       {"drift", {found.drift}},
                       {"c0_knots", found.c0_knots},
                       {"needless_c0_knots", found.needless_c0_knots},
                       {"corners", found.corners},
                       {"cusps", found.cusps},
                       {"zero_speeds", found.zero_speeds},
                       {"needs_cleaning", truth(found.needs_cleaning)}}}};
}

template <Result (*Change)(const Curve&, const Options&)>
Entries changed(Request& request) {
  const Options options = request.settings.curve_options();
  return {entry_of(Change(only_curve(request), options))};
}

Entries retimed(Request& request) {
  const bool function = request.curves.size() > 1;
  const Law law = request.settings.law(function ? std::optional(Curve(request.curves[1])) : std::nullopt);
  const Options options = request.settings.curve_options();
  finish(request, function ? 2 : 1);
  const Retimed found = retime(Curve(request.curves[0]), law, options);
  Entry entry = entry_of(found.result);
  entry.numbers.insert({{"law_deviation", {found.law_deviation}},
                        {"speed_error", {found.speed_error}},
                        {"distance_error", {found.distance_error}},
                        {"stretch", {found.stretch}}});
  return {std::move(entry)};
}

Entries inverted(Request& request) {
  const Metric metric = request.settings.choice("metric", {"residual", "inverse"}, Metric::kResidual);
  const Options options = request.settings.curve_options();
  const Inverse found = invert(only_curve(request), metric, options);
  return {{{{"status", std::string(to_string(found.status))}, {"reason", found.reason}},
           {{"error_bound", {found.error}}},
           {{"curve", found.function}}}};
}

Entries standardized(Request& request) {
  const auto form = [&] {
    if (!request.curves.empty()) {
      finish(request, 1);
      return standardize(request.curves.front());
    }
    Rational rational = {
        .dimension = request.settings.count("dimension", 3),
        .basis = request.settings.choice("basis", {"power", "bernstein"}, Rational::Basis::kPower)};
    rational.numerator = points_of(take(request, "numerator"), rational.dimension);
    rational.denominator = take(request, "denominator");
    if (const std::vector<double> ends = take(request, "domain"); !ends.empty()) {
      if (ends.size() != 2) throw Error("the domain needs two numbers");
      rational.domain = {ends[0], ends[1]};
    }
    finish(request, 0);
    return standardize(rational);
  };
  const StandardForm found = form();
  return {{{},
           {{"cuts", found.cuts}, {"cancelled", found.cancelled}, {"deviation_bound", {found.deviation}}},
           {{"curve", found.curve}}}};
}

Entries fitted(Request& request) {
  PointOptions options = request.settings.point_options();
  options.dimension = request.settings.count("dimension", 3);
  const bool poles = request.settings.flag("control-points");
  const std::vector<Point> points = points_of(take(request, "points"), options.dimension);
  finish(request, 0);
  const PointFit found = (poles ? from_control_points : fit_points)(points, options);
  return {{{{"status", std::string(to_string(found.status))},
            {"reason", found.reason},
            {"notes", lines(found.notes)}},
           {{"parameters", found.parameters}, {"distance_bound", {found.distance}}, {"rms", {found.rms}}},
           {{"curve", found.curve}}}};
}

Entries distances(Request& request) {
  const DistanceOptions options = request.settings.distance_options();
  finish(request, 2);
  const Distance found = distance(Curve(request.curves[0]), Curve(request.curves[1]), options);
  Entry entry = {{{"answer", std::string(to_string(found.answer))}, {"reason", found.reason}},
                 {{"lower", {found.lower}},
                  {"upper", {found.upper}},
                  {"reversed", truth(found.reversed)},
                  {"witness", {}}},
                 {{"second", found.second}},
                 found.map};
  if (found.witness) entry.numbers["witness"] = {found.witness->parameter};
  return {std::move(entry)};
}

Entries matched(Request& request) {
  const MatchOptions options = request.settings.match_options();
  std::vector<Section> sections;
  for (const Curve::Data& data : request.curves) {
    const std::size_t k = sections.size();
    sections.push_back({fmt::format("section {}", k + 1), Curve(data),
                        points_of(take(request, fmt::format("pins{}", k)), 3)});
  }
  finish(request, sections.size());
  const Matching found = match(sections, options);
  Entries entries;
  for (const MatchedSection& section : found.sections) {
    Entry& entry = entries.emplace_back(entry_of(section.result));
    entry.curves.emplace("aligned", section.aligned);
    entry.numbers["reversed"] = truth(section.reversed);
  }
  entries.front().texts["warnings"] = lines(found.warnings);
  entries.front().numbers.insert({{"corners", found.corners},
                                  {"pins", found.pins},
                                  {"mismatch", {found.mismatch}},
                                  {"longest_ruling", {found.longest_ruling}}});
  return entries;
}

}  // namespace

std::vector<Point> points_of(std::span<const double> flat, int dimension) {
  if (dimension < 1 || dimension > 3)
    throw Error(fmt::format("the dimension is {}, but must be 1, 2 or 3", dimension));
  if (flat.size() % dimension != 0)
    throw Error(fmt::format("{} numbers do not make points of {} coordinates", flat.size(), dimension));
  std::vector<Point> points(flat.size() / dimension);
  for (std::size_t i = 0; i < flat.size(); ++i) points[i / dimension][i % dimension] = flat[i];
  return points;
}

std::vector<Entry> run(std::string_view operation, const Request& request) {
  const std::map<std::string_view, Entries (*)(Request&)> operations = {
      {"evaluate", evaluate},
      {"segment", segment},
      {"inspect", inspection},
      {"by_arc_length", changed<by_arc_length>},
      {"remove_knots", changed<remove_knots>},
      {"retime", retimed},
      {"invert", inverted},
      {"standardize", standardized},
      {"fit", fitted},
      {"distance", distances},
      {"match", matched}};
  const auto found = operations.find(operation);
  if (found == operations.end()) throw Error(fmt::format(R"(there is no operation "{}")", operation));
  Request unread = request;
  return found->second(unread);
}

}  // namespace reparam::plugin
