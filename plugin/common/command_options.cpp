#include "command_options.hpp"

#include <fmt/core.h>

#include "say.hpp"
#include "units.hpp"

namespace reparam::plugin {

Law LawOptions::smooth() const {
  if (keep_speeds) throw Error(say("smooth-law-has-no-speeds"));
  return Law::smooth_start_and_stop(duration.value_or(1));
}

Law LawOptions::constant_acceleration() const {
  if (speeds.empty() && !keep_speeds) return Law::constant_acceleration(duration.value_or(1));
  if (speeds.size() != 2) throw Error(say("needs-two-speeds"));
  return Law::constant_acceleration(duration.value_or(1), speeds[0], speeds[1]);
}

Law LawOptions::applied_to(std::optional<Law> law) const {
  if (!law) {
    if (stretch == false) throw Error("a feed runs the whole length, so its stretch cannot be turned off");
    return Law::constant_feed(feed_from_text(feed));
  }
  if (keep_speeds && !feed.empty())
    throw Error("a feed sets the law's top speed, so its speeds cannot be kept");
  law->stretch = stretch.value_or(law->stretch || keep_speeds || !feed.empty());
  law->keep_speeds = law->keep_speeds || keep_speeds;
  return feed.empty() ? std::move(*law) : law->with_top_speed(feed_from_text(feed));
}

SampleOptions Sampling::options() const {
  using By = SampleOptions::By;
  using Kind = option::Unit::Kind;
  if (step.empty()) {
    if (count < 2) throw Error("sampling needs a step, or a count of at least 2");
    return {.count = count, .by = asked_by.value_or(By::kLength)};
  }
  const std::optional<option::Measure> measure = option::measure_in(step);
  if (!measure || (measure->unit && measure->unit->kind == Kind::kSpeed)) {
    throw Error(fmt::format(
        R"(the step is "{}", but must be a positive length or time, such as 0.5, 2in or 10ms)", step));
  }
  if (!measure->unit) return {.step = measure->number, .by = asked_by.value_or(By::kLength)};
  const bool timed = measure->unit->kind == Kind::kTime;
  const By by = timed ? By::kTime : By::kLength;
  if (asked_by.value_or(by) != by) {
    throw Error(fmt::format(R"(the step "{}" is a {}, but the sampling is by {})", step,
                            timed ? "time" : "length", timed ? "length" : "time"));
  }
  return {.step = measure->number * measure->unit->size, .by = by};
}

}  // namespace reparam::plugin
