#include "operations.hpp"

#include <fmt/core.h>

#include <cmath>

#include "option_table.hpp"
#include "reparam/join.hpp"
#include "reparam/reparametrize.hpp"
#include "reparam/section_edges.hpp"
#include "reparam/standard_form.hpp"
#include "report_keys.hpp"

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

/// C has only texts and arrays of numbers. A list of texts is a text with a line for each. Any other list is
/// its length, and has its items under paths such as "diagnostics.0.code". A key that the entry has already
/// gets the new value.
void put(const Record& keys, Entry& entry, const std::string& path = "") {
  for (const auto& [name, value, shown] : keys.fields()) {
    if ((shown & option::kLibrary) == 0) continue;
    const std::string key = path + name;
    if (value.kind == Value::Kind::kText) {
      entry.texts[key] = value.text;
    } else if (value.kind == Value::Kind::kTexts) {
      std::string& lines = entry.texts[key] = "";
      for (const Value& line : value.items) lines += (&line == value.items.data() ? "" : "\n") + line.text;
    } else if (value.kind == Value::Kind::kNumbers) {
      std::vector<double>& numbers = entry.numbers[key] = {};
      for (const Value& item : value.items) numbers.push_back(item.number);
    } else if (value.kind == Value::Kind::kList) {
      entry.numbers[key] = {static_cast<double>(value.items.size())};
      for (std::size_t i = 0; i < value.items.size(); ++i)
        put(value.items[i].record, entry, fmt::format("{}.{}.", key, i));
    } else if (value.kind == Value::Kind::kRecord) {
      put(value.record, entry, key + ".");
    } else {
      entry.numbers[key] = {value.number};
    }
  }
}

Entry entry_of(const Record& keys, const char* name, const Curve& curve,
               std::optional<ParameterMap> map = {}) {
  Entry entry = {.map = std::move(map)};
  entry.curves.emplace(name, curve);
  put(keys, entry);
  return entry;
}

Entry entry_of(const Curve& input, const Result& result) {
  return entry_of(keys_of(input, result), "curve", result.curve, result.certificate.map);
}

Entries evaluate(Request& request) {
  const std::vector<double> parameters = take(request, "parameters");
  const Curve curve = only_curve(request);
  Entry entry;
  put(Record().set("periodic", curve.periodic()).set("rational", curve.rational()), entry);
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
  return {entry_of({}, "curve", only_curve(request).segment({range[0], range[1]}))};
}

Entries inspection(Request& request) {
  const Options options = request.settings.curve_options();
  const Curve curve = only_curve(request);
  Entry entry;
  put(keys_of(curve, inspect(curve, options)), entry);
  return {std::move(entry)};
}

template <Result (*Change)(const Curve&, const Options&)>
Entries changed(Request& request) {
  const Options options = request.settings.curve_options();
  const Curve curve = only_curve(request);
  return {entry_of(curve, Change(curve, options))};
}

/// An entry for each stretch. The first entry, which is always there, says how many.
Entries joins(Request& request) {
  const Options options = request.settings.curve_options();
  finish(request, request.curves.size());
  const Joining found = join(std::vector<Curve>(request.curves.begin(), request.curves.end()), options);
  Entries entries;
  for (const JoinedStretch& stretch : found.stretches) {
    Entry& entry = entries.emplace_back(entry_of(stretch.input, stretch.result));
    entry.curves.emplace("input", stretch.input);
    put(Record().set("first", stretch.first).set("count", stretch.count), entry);
  }
  if (entries.empty()) entries.emplace_back();
  Record keys;
  keys.set("stretches", found.stretches.size()).set("coarse_vertices", found.coarse_vertices);
  put(keys.set("coarse_tolerance", found.coarse_tolerance), entries.front());
  return entries;
}

Entries retimed(Request& request) {
  const bool function = request.curves.size() > 1;
  const Law law = request.settings.law(function ? std::optional(Curve(request.curves[1])) : std::nullopt);
  const Options options = request.settings.curve_options();
  finish(request, function ? 2 : 1);
  const Curve curve(request.curves[0]);
  const Retimed found = retime(curve, law, options);
  Entry entry = entry_of(curve, found.result);
  put(keys_of(found), entry);
  return {std::move(entry)};
}

Entries sampled(Request& request) {
  const SampleOptions options = request.settings.read(option::add_sample_options<Sampling>).options();
  const Curve curve = only_curve(request);
  const std::vector<Sample> samples = sample(curve, options);
  if (samples.empty()) throw Error("the curve has zero length, and so no tangent");
  Entry entry;
  for (const auto& [name, field] : {std::pair{"points", &Sample::point}, {"tangents", &Sample::tangent}}) {
    std::vector<double>& all = entry.numbers[name];
    for (const Sample& one : samples)
      all.insert(all.end(), (one.*field).begin(), (one.*field).begin() + curve.dimension());
  }
  for (const auto& [name, field] :
       {std::pair{"distances", &Sample::distance}, {"times", &Sample::time}, {"speeds", &Sample::speed}}) {
    std::vector<double>& all = entry.numbers[name];
    for (const Sample& one : samples) all.push_back(one.*field);
  }
  return {std::move(entry)};
}

Entries inverted(Request& request) {
  const Metric metric = request.settings.read(option::add_inverse_options<Metric>, Metric::kResidual);
  const Options options = request.settings.curve_options();
  const Curve function = only_curve(request);
  const Inverse found = invert(function, metric, options);
  return {entry_of(keys_of(function, found, options.tolerance), "curve", found.function)};
}

Entries standardized(Request& request) {
  const auto form = [&] {
    if (!request.curves.empty()) {
      finish(request, 1);
      return standardize(request.curves.front());
    }
    Rational rational = request.settings.read(option::add_rational_options<Rational>);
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
  return {entry_of(keys_of(found), "curve", found.curve)};
}

Entries fitted(Request& request) {
  const FitOptions options = request.settings.point_options();
  const std::vector<Point> points = points_of(take(request, "points"), options.dimension);
  finish(request, 0);
  const PointFit found = options.fit(points);
  return {entry_of(keys_of(found, points.size()), "curve", found.curve)};
}

Entries distances(Request& request) {
  const DistanceOptions options = request.settings.distance_options();
  finish(request, 2);
  const Distance found = distance(Curve(request.curves[0]), Curve(request.curves[1]), options);
  return {entry_of(keys_of(found), "second", found.second, found.map)};
}

void add_entries(const Matching& matching, Entries& entries) {
  for (const MatchedSection& section : matching.sections) {
    Entry& entry = entries.emplace_back(entry_of(section.aligned, section.result));
    entry.curves.emplace("aligned", section.aligned);
    put(keys_of(section), entry);
  }
}

Section section_of(Request& request, const Curve::Data& data, std::size_t k) {
  return {fmt::format("section {}", k + 1), Curve(data),
          points_of(take(request, fmt::format("pins{}", k)), 3)};
}

Entries matched(Request& request) {
  const MatchOptions options = request.settings.match_options();
  std::vector<Section> sections;
  for (const Curve::Data& data : request.curves)
    sections.push_back(section_of(request, data, sections.size()));
  finish(request, sections.size());
  const Matching found = match(sections, options);
  Entries entries;
  add_entries(found, entries);
  put(keys_of(found), entries.front());
  return entries;
}

Entries split_section(Request& request) {
  const std::vector<double> corners = take(request, "corners");
  const std::vector<double> room = take(request, "room");
  if (room.size() != 1) throw Error("the room needs one number");
  const SectionEdges found = section_edges(only_curve(request), corners, room[0]);
  Entries entries;
  for (const Curve& edge : found.edges) entries.push_back(entry_of({}, "curve", edge));
  Record keys;
  keys.set("edges", found.edges.size()).set("deviation_bound", found.deviation);
  put(keys.set("keeps_matching", found.keeps_matching), entries.front());
  return entries;
}

Record surface_keys(const Wall& wall) {
  const Surface::Data& data = wall.surface.data();
  std::vector<double> poles;
  for (const Point& pole : data.poles) poles.insert(poles.end(), pole.begin(), pole.end());
  Record keys;
  keys.set("u_degree", data.degrees[0]).set("v_degree", data.degrees[1]);
  keys.set("u_knots", data.knots[0])
      .set("v_knots", data.knots[1])
      .set("poles", poles)
      .set("weights", data.weights);
  keys.set("corners", wall.matching.corners).set("creases", wall.creases).set("stations", wall.stations);
  return keys.set("outward", wall.outward);
}

/// The array "roles" says of each curve whether it is a section (0), a hole in the section before it (1), or
/// a guide (2).
Entries lofted(Request& request) {
  LoftOptions asked = request.settings.read(option::add_loft_options<LoftOptions>);
  const MatchOptions options = request.settings.match_options();
  std::vector<double> roles = take(request, "roles");
  if (roles.empty()) roles.resize(request.curves.size());
  std::vector<Section> sections;
  for (std::size_t i = 0; i < std::min(roles.size(), request.curves.size()); ++i) {
    if (roles[i] == 0) {
      sections.push_back(section_of(request, request.curves[i], sections.size()));
    } else if (roles[i] == 1 && !sections.empty()) {
      std::vector<Section>& holes = sections.back().holes;
      holes.push_back(
          {fmt::format("hole {} of {}", holes.size() + 1, sections.back().name), Curve(request.curves[i])});
    } else if (roles[i] == 2) {
      asked.guides.push_back({fmt::format("guide {}", asked.guides.size() + 1), Curve(request.curves[i])});
    } else {
      throw Error(fmt::format(
          "curve {} has the role {}, but must be a section (0), a hole after one (1) or a guide (2)", i + 1,
          roles[i]));
    }
  }
  finish(request, roles.size());
  const Loft found = loft(sections, options, asked);
  Entries entries;
  for (const Wall& wall : found.walls) {
    add_entries(wall.matching, entries);
    put(surface_keys(wall), entries[entries.size() - sections.size()]);
  }
  put(keys_of(found), entries.front());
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

Entry entry_for(const Error& error) {
  Entry entry;
  put(keys_of(error), entry);
  return entry;
}

std::vector<Entry> run(std::string_view operation, const Request& request) {
  const std::map<std::string_view, Entries (*)(Request&)> operations = {
      {"evaluate", evaluate},
      {"segment", segment},
      {"inspect", inspection},
      {"by_arc_length", changed<by_arc_length>},
      {"remove_knots", changed<remove_knots>},
      {"join", joins},
      {"retime", retimed},
      {"sample", sampled},
      {"invert", inverted},
      {"standardize", standardized},
      {"fit", fitted},
      {"distance", distances},
      {"match", matched},
      {"section_edges", split_section},
      {"loft", lofted}};
  const auto found = operations.find(operation);
  if (found == operations.end()) throw Error(fmt::format(R"(there is no operation "{}")", operation));
  Request unread = request;
  return found->second(unread);
}

}  // namespace reparam::plugin
