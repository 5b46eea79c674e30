#include "settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace reparam::plugin {
namespace {

std::string key_of(std::string_view name) {
  std::string key(name);
  std::erase_if(key, [](char c) { return c == '-' || c == '_'; });
  for (char& c : key) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return key;
}

}  // namespace

void Settings::set(std::string_view name, std::string value) {
  entries_[key_of(name)] = {std::string(name), std::move(value)};
}

bool Settings::has(std::string_view name) const { return entries_.contains(key_of(name)); }

std::optional<std::string> Settings::text(std::string_view name) {
  const auto node = entries_.extract(key_of(name));
  return node.empty() ? std::nullopt : std::optional(node.mapped().value);
}

std::vector<double> Settings::numbers(std::string_view name) {
  constexpr std::string_view kBetween = ", \t\r\n";
  const std::string all = text(name).value_or("");
  std::vector<double> found;
  for (std::size_t at = all.find_first_not_of(kBetween); at != std::string::npos;) {
    const std::size_t end = std::min(all.find_first_of(kBetween, at), all.size());
    const auto [stop, failure] =
        std::from_chars(&all[at + (all[at] == '+' ? 1 : 0)], &all[end], found.emplace_back());
    if (failure != std::errc() || stop != &all[end] || !std::isfinite(found.back()))
      throw Error(
          fmt::format(R"({} has "{}", which is not a finite number)", name, all.substr(at, end - at)));
    at = all.find_first_not_of(kBetween, end);
  }
  return found;
}

double Settings::number(std::string_view name, double otherwise) {
  if (!has(name)) return otherwise;
  const std::vector<double> found = numbers(name);
  if (found.size() != 1) throw Error(fmt::format("{} must be one number, such as 0.5", name));
  return found.front();
}

int Settings::count(std::string_view name, int otherwise) {
  const double found = number(name, otherwise);
  if (found < 0 || found > 1e9 || found != std::floor(found))
    throw Error(fmt::format("{} is {}, but must be a whole number, 0 or more", name, found));
  return static_cast<int>(found);
}

bool Settings::flag(std::string_view name, bool otherwise) {
  return position(name, {"0", "1", "false", "true", "off", "on", "no", "yes"}).value_or(otherwise ? 1 : 0) %
             2 ==
         1;
}

std::optional<Point> Settings::point(std::string_view name) {
  if (!has(name)) return {};
  if (const std::string word = key_of(entries_.at(key_of(name)).value);
      word == "x" || word == "y" || word == "z") {
    Point axis{};
    axis.at(word[0] - 'x') = text(name)->starts_with('-') ? -1 : 1;
    return axis;
  }
  const std::vector<double> found = numbers(name);
  if (found.size() != 2 && found.size() != 3) throw Error(fmt::format("{} needs 2 or 3 coordinates", name));
  return Point{found[0], found[1], found.size() == 3 ? found[2] : 0};
}

std::optional<std::size_t> Settings::position(std::string_view name,
                                              const std::vector<std::string_view>& words) {
  const std::optional<std::string> word = text(name);
  if (!word) return {};
  const auto found = std::ranges::find(words, key_of(*word), key_of);
  if (found == words.end())
    throw Error(fmt::format(R"({} is "{}", but must be one of: {})", name, *word, fmt::join(words, ", ")));
  return found - words.begin();
}

Options Settings::curve_options(Options options) {
  if (flag("exact")) {
    if (has("method")) throw Error("exact names a method, so give only one of the two");
    options.method = Method::kMoebiusC1;
  }
  std::erase_if(entries_, [&](const auto& entry) {
    return set_option(options, entry.second.name, entry.second.value);
  });
  return options;
}

MatchOptions Settings::match_options() {
  MatchOptions options;
  options.curve = curve_options(options.curve);
  options.by = choice("by", {"arc-length", "closest", "axis", "radial"}, options.by);
  if (has("center")) set("centre", *text("center"));
  if (has("axis") && options.by != MatchBy::kAxis) throw Error("an axis is only for matching by axis");
  if (has("centre") && options.by != MatchBy::kRadial) throw Error("a centre is only for radial matching");
  options.axis = point("axis").value_or(options.axis);
  options.centre = point("centre");
  const std::vector<double> extremes = numbers("pin-extreme");
  if (extremes.size() % 3 != 0) throw Error("pin-extreme needs 3 coordinates for each direction");
  for (std::size_t i = 0; i < extremes.size(); i += 3)
    options.extremes.push_back({extremes[i], extremes[i + 1], extremes[i + 2]});
  return options;
}

DistanceOptions Settings::distance_options() {
  return {.tolerance = number("tolerance", 0),
          .align = !flag("as-given"),
          .slope = choice("slope", {"projection", "fitting"}, SlopeEstimate::kProjection)};
}

PointOptions Settings::point_options() {
  PointOptions options;
  options.degree = count("degree", options.degree);
  options.spacing = choice("parameters", {"uniform", "chord", "centripetal", "correlation"}, options.spacing);
  options.knots = choice("knots", {"equal", "averaged", "piegl"}, options.knots);
  options.closed = flag("closed");
  options.poles = count("poles", 0);
  options.tolerance = number("tolerance", 0);
  return options;
}

Law Settings::law(const std::optional<Curve>& function) {
  const auto made = [&]() -> Law {
    if (function) return {*function, choice("by", {"parameter", "distance"}, Law::Kind::kParameter)};
    if (has("times")) {
      if (has("law")) throw Error("give either a ready law or times, not both");
      const std::vector<double> times = numbers("times");
      return has("distances") ? Law::from_distances(times, numbers("distances"))
                              : Law::from_speeds(times, numbers("speeds"));
    }
    const std::optional<std::size_t> ready = position("law", {"smooth", "constant-acceleration"});
    if (!ready)
      throw Error("a law is needed: smooth or constant-acceleration, or times with distances or speeds");
    if (*ready == 0) return Law::smooth_start_and_stop(number("duration", 1));
    const std::vector<double> speeds = has("speeds") ? numbers("speeds") : std::vector<double>{0, 1};
    if (speeds.size() != 2) throw Error("constant-acceleration needs two speeds, at the start and the end");
    return Law::constant_acceleration(number("duration", 1), speeds[0], speeds[1]);
  };
  Law found = made();
  found.stretch = flag("stretch", found.stretch);
  return found;
}

void Settings::finish() const {
  if (!entries_.empty())
    throw Error(fmt::format(R"("{}" is not an option here)", entries_.begin()->second.name));
}

}  // namespace reparam::plugin
