#include "support/properties.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "reparam/distance.hpp"
#include "reparam/reparametrize.hpp"
#include "support/cases.hpp"
#include "support/oracle.hpp"
#include "support/promises.hpp"
#include "support/random_curves.hpp"

namespace support {
namespace {

/// Points of a curve, and the longest arc between two in a row.
std::pair<std::vector<oracle::Vector>, oracle::Real> walk(const reparam::Curve& curve) {
  constexpr int kSteps = 150;
  const oracle::Spline spline(curve);
  const reparam::ArcLength lengths(curve);  // It only spreads the points.
  std::vector<oracle::Vector> points = {spline.point(spline.start())};
  oracle::Real longest = 0;
  double before = curve.domain().lower;
  for (int i = 1; i <= kSteps; ++i) {
    const double t = lengths.parameter_at(lengths.total().value * i / kSteps);
    points.push_back(spline.point(t));
    longest = std::max(longest, spline.length(std::exchange(before, t), t));
  }
  return {points, longest};
}

/// Eiter and Mannila's recurrence.
oracle::Real discrete_frechet(const std::vector<oracle::Vector>& a, const std::vector<oracle::Vector>& b) {
  std::vector<oracle::Real> row(b.size() + 1, INFINITY);
  row[0] = 0;
  for (const oracle::Vector& point : a) {
    std::vector<oracle::Real> next(row.size(), INFINITY);
    for (std::size_t j = 0; j < b.size(); ++j)
      next[j + 1] = std::max(oracle::distance(point, b[j]), std::min({row[j], row[j + 1], next[j]}));
    row = std::move(next);
  }
  return row.back();
}

std::string cleaning_faults(const RandomCurve& random, reparam::Method method, bool& missed) {
  const reparam::Options options = {.tolerance = random.tolerance, .method = method};
  const reparam::Result result = by_arc_length(random.curve, options);
  std::string faults = false_claims(random.curve, result, options.tolerance);
  missed = !result.certificate.reason.empty();
  if (missed) return faults;
  if (result.certificate.speed_bound() > options.speed_tolerance)
    faults += "the speed tolerance is missed in silence\n";
  if (by_arc_length(result.curve, options).certificate.changed()) faults += "a second pass changes it\n";
  if (random.curve.periodic() && !result.curve.periodic() && result.certificate.note.empty())
    faults += "it is no longer periodic\n";
  return faults;
}

/// How far the result is ahead of the law of distance or behind it, at a few times. The law does not fall.
oracle::Real measured_lag(const reparam::Curve& input, const reparam::Law& law,
                          const reparam::Retimed& retimed) {
  constexpr int kSteps = 4;
  const oracle::Spline before(input);
  const oracle::Spline function(law.function);
  const oracle::Real first = function.point(function.start())[0];
  oracle::Real worst = 0;
  oracle::Real reached = 0;
  oracle::Real t = before.start();
  for (int i = 1; i <= kSteps; ++i) {
    const double s = std::lerp(law.function.domain().lower, law.function.domain().upper, 1.0 * i / kSteps);
    const double next = retimed.result.certificate.map.inverse(s);
    reached += before.length(std::exchange(t, next), next);
    worst = oracle::worse(worst, std::abs(reached - retimed.stretch * (function.point(s)[0] - first)));
  }
  return worst;
}

}  // namespace

std::string clean_property(std::uint64_t seed, reparam::Method method, bool& missed) {
  return cleaning_faults(RandomCurve(seed), method, missed);
}

std::string extreme_weights_property(std::uint64_t seed, reparam::Method method, bool& missed) {
  RandomCurve random(seed);
  random.curve = with_extreme_weights(random.curve, seed);
  return cleaning_faults(random, method, missed);
}

std::string retime_property(std::uint64_t seed, reparam::Method method, bool& missed) {
  const RandomCurve random(seed);
  const reparam::Curve curve = seed % 3 == 0 ? with_extreme_weights(random.curve, seed) : random.curve;
  const reparam::Law law = random_law(seed);
  const reparam::Retimed retimed = retime(curve, law, {.tolerance = random.tolerance, .method = method});
  const reparam::Certificate& certificate = retimed.result.certificate;
  missed = !certificate.reason.empty();
  if (!certificate.changed())
    return std::isnan(retimed.law_deviation) && missed ? "" : "a skipped curve has a bound, or no reason\n";
  // The certificate of a law that falls is about the reversed curve, which the oracle does not have.
  const bool rises = law.function.poles().back()[0] > law.function.poles().front()[0];
  std::string faults = rises ? false_claims(curve, retimed.result, random.tolerance) : "";
  if (!missed && !(retimed.law_deviation <= random.tolerance)) faults += "the law is missed in silence\n";
  if (law.kind == reparam::Law::Kind::kParameter) {
    const double found = measured_law_deviation(curve, law, retimed.result.curve);
    if (!(found <= retimed.law_deviation))
      faults += fmt::format("law deviation: {} is claimed, {} is found\n", retimed.law_deviation, found);
  } else if (rises && is_exact(method)) {  // Then the input by arc length has the input's lengths.
    const auto found = static_cast<double>(measured_lag(curve, law, retimed));
    if (!(found <= retimed.distance_error + random.tolerance))
      faults += fmt::format("distance error: {} is claimed, {} is found\n", retimed.distance_error, found);
  }
  return faults;
}

std::string knot_removal_property(std::uint64_t seed) {
  const RandomCurve random(seed);
  const double tolerance = 100 * random.tolerance;
  return false_claims(random.curve, remove_knots(random.curve, {.tolerance = tolerance}), tolerance);
}

std::string distance_property(std::uint64_t seed) {
  const RandomCurve random(seed);
  const reparam::Curve& first = random.curve;
  const RandomCurve other(seed + 1);
  const auto beside = [&](int axis) {
    return axis < other.curve.dimension()
               ? first.poles()[0][axis] - other.curve.poles()[0][axis] * random.scale / other.scale
               : 0;
  };
  const reparam::Curve second =
      seed % 2 == 0 ? by_arc_length(first, {.tolerance = 0.03 * random.scale}).curve
                    : moved(other.curve, {beside(0), beside(1), beside(2)}, random.scale / other.scale);
  const reparam::Distance found = distance(first, second, {.align = false});
  const auto [a, step_a] = walk(first);
  const auto [b, step_b] = walk(second);
  // The walkers may be a step from the points of any coupling.
  const oracle::Real discrete = discrete_frechet(a, b);
  std::string faults;
  if (found.lower > discrete + step_a + step_b || found.upper < discrete - step_a - step_b) {
    faults += fmt::format("the bracket is {} to {}, but the discrete distance {}\n", found.lower, found.upper,
                          static_cast<double>(discrete));
  }
  if (seed % 2 == 0 && found.lower > 0.03 * random.scale)
    faults += "the lower bound is above a proven upper one\n";
  if (found.answer != reparam::Answer::kBracketed) faults += found.reason + "\n";
  if (measured_deviation(first, {found.second, {.map = found.map}}, 5) > found.upper)
    faults += "the map does not show the upper bound\n";
  const reparam::Distance aligned = distance(first, second);
  if (aligned.lower > found.upper) faults += "aligning makes the distance larger\n";
  if (measured_deviation(first, {aligned.second, {.map = aligned.map}}, 5) > aligned.upper)
    faults += "the aligned map does not show the upper bound\n";
  return faults;
}

}  // namespace support
