// Laws whose speeds are given, so that the duration follows from the length of the curve.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "measure/length_table.hpp"
#include "proof/speed.hpp"
#include "reparam/laws.hpp"
#include "say.hpp"
#include "units.hpp"

namespace reparam {
namespace {

void check_speed(double speed) {
  if (!(speed > 0) || !std::isfinite(speed))
    throw Error(fmt::format("the feed is {}, but must be a positive number", speed));
}

void check_feeds(std::span<const double> distances, std::span<const double> speeds) {
  if (distances.size() != speeds.size())
    throw Error(fmt::format("there are {} distances, but {} speeds", distances.size(), speeds.size()));
  if (distances.size() < 2)
    throw Error(fmt::format("a law needs at least 2 rows, but there are {}", distances.size()));
  for (std::size_t i = 0; i < distances.size(); ++i) {
    if (!std::isfinite(distances[i] + speeds[i])) throw Error(fmt::format("row {} is not finite", i + 1));
    if (speeds[i] < 0)
      throw Error(fmt::format("the law is not monotone: row {} has the speed {}", i + 1, speeds[i]));
    if (i > 0 && distances[i] < distances[i - 1]) {
      throw Error(fmt::format("the distances do not rise: row {} has {}, after {}", i + 1, distances[i],
                              distances[i - 1]));
    }
    if (i > 0 && distances[i] > distances[i - 1] && speeds[i] + speeds[i - 1] == 0) {
      throw Error(fmt::format("the speed is 0 from the distance {} to {}, so the end is never reached",
                              distances[i - 1], distances[i]));
    }
  }
  if (distances.front() == distances.back())
    throw Error(fmt::format("the law never moves: every distance is {}", distances.front()));
}

}  // namespace

Law Law::constant_feed(double speed) {
  check_speed(speed);
  return {Curve({1, 1, {0, 0, 1, 1}, {{0, 0, 0}, {speed, 0, 0}}}), Kind::kDistance, true, 0, true};
}

// At constant acceleration from the speed v to w, a distance d takes the time T = 2 d / (v + w). That is a
// parabola whose middle control value lies v T / 2 past its start.
Law Law::from_feeds(std::span<const double> distances, std::span<const double> speeds) {
  check_feeds(distances, speeds);
  Curve::Data data = {1, 2, {0, 0, 0}, {{distances.front(), 0, 0}}};
  for (std::size_t i = 1; i < distances.size(); ++i) {
    const double duration = 2 * (distances[i] - distances[i - 1]) / (speeds[i - 1] + speeds[i]);
    const double time = data.knots.back() + duration;
    if (!(time > data.knots.back())) continue;  // A jump of the speed.
    data.poles.push_back({std::min(distances[i - 1] + speeds[i - 1] * duration / 2, distances[i]), 0, 0});
    data.poles.push_back({distances[i], 0, 0});
    data.knots.insert(data.knots.end(), 2, time);
  }
  data.knots.push_back(data.knots.back());
  return {Curve(std::move(data)), Kind::kDistance, true, 0, true};
}

Law Law::with_top_speed(double speed) const {
  constexpr double kPrecision = 1e-10;  // Of the mean speed, and so about that of the duration.
  check_speed(speed);
  if (kind != Kind::kDistance) throw Error(say("parameter-law-takes-no-feed"));
  const detail::PiecewiseBezier path(function);
  const Length travel = detail::LengthTable(path).total();
  if (!(travel.value > 0)) throw Error("the law never moves");
  const double top = detail::bound_speed(path, travel, kPrecision).overall.upper;
  const double duration = top * travel.value / speed;
  Curve::Data data = function.data();
  for (double& knot : data.knots) knot = duration * ((knot - path.domain().lower) / path.domain().width());
  return {Curve(std::move(data)), kind, stretch, sampled_error, true};
}

double feed_from_text(std::string_view text) {
  const std::optional<option::Measure> feed = option::measure_in(text);
  if (feed && !feed->unit) {
    throw Error(
        fmt::format("the feed {0:g} has no unit; write {0:g}mm/min, {0:g}mm/s or {0:g}ipm", feed->number));
  }
  if (!feed || feed->unit->kind != option::Unit::Kind::kSpeed) {
    throw Error(fmt::format(R"(the feed is "{}", but must be a positive speed with its unit: um, mm, cm, m, )"
                            "km, in or ft over s, min or h, as in 1200mm/min; or ipm, ips, fpm or fps",
                            text));
  }
  const double speed = feed->number * feed->unit->size;
  check_speed(speed);
  return speed;
}

}  // namespace reparam
