#include "rows/rescaling.hpp"

#include <algorithm>

#include "algebra/interval.hpp"
#include "maps/substitution.hpp"

namespace reparam::detail {
namespace {

/// The factor by which the second segment is to be stretched against the first.
double stretch_between(const Segment& before, const Segment& after, double negligible) {
  // Where the rows disagree, or the jump is mostly a kink or noise, the parameter is not worth changing.
  constexpr double kLeastGain = 2;
  const Jump jump = jump_between(before, after);
  if (jump.velocity <= negligible || !std::isnormal(jump.speed_ratio)) return 1;
  // Both in the first segment's parameter, as the move also shrinks with the second's span.
  const auto in_velocity = [&](double stretch) {
    return jump_between(before, after, stretch).velocity *
           (1 / before.last_span() + 1 / (stretch * after.first_span()));
  };
  return kLeastGain * in_velocity(jump.speed_ratio) < in_velocity(1) ? jump.speed_ratio : 1;
}

/// By the control polygons, summed over the rows.
double mean_speed(const Rows& rows) {
  double length = 0;
  for (std::size_t i = rows.count; i < rows.poles.size(); ++i)
    length += norm(offset(rows.poles[i - rows.count], rows.poles[i]));
  return length / rows.domain().width();
}

/// The stretches of as many segments from the first on as can have one continuous speed.
std::vector<double> run_of(std::span<const Segment> segments, double negligible) {
  // Ratios multiply from joint to joint, and are huge beside a near stop. A run ends before its segments
  // differ by more than this in speed: past it, a parameter is of less use than a smoothed joint.
  constexpr double kWidestSpread = 1e3;
  std::vector<double> stretches = {1};
  Interval speeds = {mean_speed(segments[0].rows), mean_speed(segments[0].rows)};
  for (std::size_t i = 1; i < segments.size() && segments[i].smooth; ++i) {
    const double step = stretch_between(segments[i - 1], segments[i], negligible);
    const double speed = mean_speed(segments[i].rows) / (stretches.back() * step);
    speeds = joined(speeds, {speed, speed});
    if (step != 1 && !(speeds.upper <= kWidestSpread * speeds.lower)) break;
    stretches.push_back(stretches.back() * step);
  }
  return stretches;
}

/// Gives a run new knots between the same ends, unless roundoff would spoil a span.
void rescale(std::span<Segment> run, const std::vector<double>& stretches) {
  constexpr double kNarrowest = 1e-10;  // Of the knots' size, which leaves a span six digits.
  const Interval range = {run.front().rows.knots.front(), run.back().rows.knots.back()};
  const double least = kNarrowest * std::max(std::abs(range.lower), std::abs(range.upper));
  Extended total = 0;
  for (std::size_t i = 0; i < run.size(); ++i) total += Extended{stretches[i]} * run[i].rows.domain().width();
  std::vector<std::vector<double>> all;
  Extended start = range.lower;
  for (std::size_t i = 0; i < run.size(); ++i) {
    const std::vector<double>& old = run[i].rows.knots;
    const Extended slope = stretches[i] * (range.width() / total);
    std::vector<double>& knots = all.emplace_back();
    for (std::size_t k = 0; k < old.size(); ++k) {
      const auto knot = static_cast<double>(start + slope * (Extended{old[k]} - old.front()));
      knots.push_back(old[k] == range.upper ? range.upper : knot);
      if (k > 0 && !(knots[k] - knots[k - 1] >= std::min(least, (old[k] - old[k - 1]) / 2))) return;
    }
    start += slope * (Extended{old.back()} - old.front());
  }
  for (std::size_t i = 0; i < run.size(); ++i) run[i].rows.knots = std::move(all[i]);
}

std::vector<Interval> spans_of(const Segments& segments) {
  std::vector<Interval> spans;
  for (const Segment& segment : segments) {
    const std::vector<double>& knots = segment.rows.knots;
    for (std::size_t k = 1; k < knots.size(); ++k) {
      if (knots[k] > knots[k - 1]) spans.push_back({knots[k - 1], knots[k]});
    }
  }
  return spans;
}

}  // namespace

ParameterMap match_speeds(Segments& segments, double negligible) {
  const std::vector<Interval> before = spans_of(segments);
  for (std::span<Segment> rest = segments; !rest.empty();) {
    const std::vector<double> stretches = run_of(rest, negligible);
    if (std::ranges::any_of(stretches, [](double stretch) { return stretch != 1; }))
      rescale(rest.first(stretches.size()), stretches);
    rest = rest.subspan(stretches.size());
  }
  const std::vector<Interval> after = spans_of(segments);
  const Interval domain = {before.front().lower, before.back().upper};
  if (after == before) return {domain, domain};
  std::vector<Piece> pieces;
  pieces.reserve(before.size());
  for (std::size_t i = 0; i < before.size(); ++i) pieces.push_back({after[i], before[i]});
  return shared(Substitution(std::move(pieces)));
}

}  // namespace reparam::detail
