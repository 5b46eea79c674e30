#include "settings.hpp"

#include <fmt/core.h>

#include "option_table.hpp"

namespace reparam::plugin {
namespace {

[[noreturn]] void refuse(std::string_view name) {
  throw Error(fmt::format(R"("{}" is not an option here)", name));
}

Law law_of(const Curve& function, const LawOptions& asked) {
  if (!asked.name.empty()) refuse("law");
  if (asked.duration) refuse("duration");
  if (!asked.speeds.empty()) refuse("speeds");
  if (!asked.times.empty()) refuse("times");
  if (!asked.distances.empty()) refuse("distances");
  if (asked.by == LawOptions::Quantity::kSpeed)
    throw Error("a function gives the parameter or the distance, not the speed");
  return {function,
          asked.by == LawOptions::Quantity::kDistance ? Law::Kind::kDistance : Law::Kind::kParameter};
}

/// None if there is only a feed.
std::optional<Law> law_of(const LawOptions& asked) {
  if (asked.by) refuse("by");
  if (!asked.times.empty()) {
    if (asked.duration) refuse("duration");
    if (asked.distances.empty()) return Law::from_speeds(asked.times, asked.speeds);
    if (!asked.speeds.empty()) refuse("speeds");
    return Law::from_distances(asked.times, asked.distances);
  }
  if (asked.name.empty() && !asked.distances.empty() && !asked.speeds.empty()) {
    if (asked.duration) refuse("duration");
    return Law::from_feeds(asked.distances, asked.speeds);
  }
  if (asked.name.empty()) {
    if (!asked.feed.empty() && asked.distances.empty() && asked.speeds.empty()) return {};
    throw Error(
        "a law is needed: a feed, smooth or constant-acceleration, or two of times, distances and speeds");
  }
  if (!asked.distances.empty()) refuse("distances");
  if (option::Text{"law", asked.name}.position_among({"smooth", "constant-acceleration"}) == 1)
    return asked.constant_acceleration();
  if (!asked.speeds.empty()) refuse("speeds");
  return asked.smooth();
}

}  // namespace

void Settings::set(std::string_view name, std::string value) {
  entries_[option::folded(name)] = {std::string(name), std::move(value)};
}

void Settings::apply(option::Table& table) {
  std::erase_if(entries_,
                [&](const auto& entry) { return table.set(entry.second.name, entry.second.value); });
  table.check();
}

Options Settings::curve_options(const Options& options) {
  return read(option::add_curve_options<Options>, options);
}

MatchOptions Settings::match_options() {
  MatchOptions options = read(option::add_match_options<MatchOptions>);
  options.curve = curve_options(options.curve);
  return options;
}

DistanceOptions Settings::distance_options() { return read(option::add_distance_options<DistanceOptions>); }

FitOptions Settings::point_options() { return read(option::add_fit_options<FitOptions>); }

Law Settings::law(const std::optional<Curve>& function) {
  const LawOptions asked = read(option::add_law_options<LawOptions>);
  return asked.applied_to(function ? law_of(*function, asked) : law_of(asked));
}

void Settings::finish() const {
  if (!entries_.empty()) refuse(entries_.begin()->second.name);
}

}  // namespace reparam::plugin
