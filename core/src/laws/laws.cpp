// Laws from tables, formulas and callables, each as a scalar spline.
#include "reparam/laws.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fit/local_operators.hpp"

namespace reparam {
namespace {

void check_table(std::span<const double> times, std::span<const double> values, std::string_view name) {
  if (times.size() != values.size())
    throw Error(fmt::format("there are {} times, but {} {}s", times.size(), values.size(), name));
  if (times.size() < 2)
    throw Error(fmt::format("a law needs at least 2 rows, but there are {}", times.size()));
  for (std::size_t i = 0; i < times.size(); ++i) {
    if (!std::isfinite(times[i] + values[i])) throw Error(fmt::format("row {} is not finite", i + 1));
    if (i > 0 && times[i] <= times[i - 1])
      throw Error(
          fmt::format("the times do not rise: row {} has {}, after {}", i + 1, times[i], times[i - 1]));
  }
}

void check_duration(double duration) {
  if (!(duration > 0) || !std::isfinite(duration))
    throw Error(fmt::format("the duration is {}, but must be a positive number", duration));
}

/// The slope of the parabola through three rows, cut down to three times the lesser secant (Fritsch and
/// Carlson 1980).
double monotone_slope(std::span<const double> x, std::span<const double> y, std::size_t i) {
  const auto secant = [&](std::size_t k) { return (y[k + 1] - y[k]) / (x[k + 1] - x[k]); };
  if (x.size() == 2) return secant(0);
  const std::size_t k = std::clamp<std::size_t>(i, 1, x.size() - 2);
  const double slope =
      secant(k - 1) + (secant(k) - secant(k - 1)) * (2 * x[i] - x[k] - x[k - 1]) / (x[k + 1] - x[k - 1]);
  const double limit =
      3 * std::min(std::abs(secant(i > 0 ? i - 1 : 0)), std::abs(secant(std::min(i, x.size() - 2))));
  return y.back() >= y.front() ? std::clamp(slope, 0.0, limit) : std::clamp(slope, -limit, 0.0);
}

Curve monotone_cubic(const std::vector<double>& x, std::span<const double> y) {
  std::size_t row = 0;
  const detail::Spline spline = detail::hermite(x, [&](double /*at*/) {
    const std::size_t i = row++;
    return detail::Jet{{y[i], 0, 0, 0}, {monotone_slope(x, y, i), 0, 0, 0}};
  });
  Curve::Data data = {1, 3, spline.knots};
  for (const detail::Vec& pole : spline.poles) data.poles.push_back(detail::to_point(pole));
  return Curve(std::move(data));
}

/// The first row whose value turns back, or the number of rows.
std::size_t first_reversal(std::span<const double> values) {
  const bool rises = values.back() >= values.front();
  const auto turn =
      std::ranges::adjacent_find(values, [rises](double a, double b) { return rises ? b < a : b > a; });
  return turn == values.end() ? values.size() : turn - values.begin() + 1;
}

}  // namespace

Law Law::from_distances(std::span<const double> times, std::span<const double> distances) {
  check_table(times, distances, "distance");
  if (const std::size_t i = first_reversal(distances); i < distances.size()) {
    throw Error(fmt::format("the law is not monotone: row {} has the distance {}, after {}", i + 1,
                            distances[i], distances[i - 1]));
  }
  return {monotone_cubic({times.begin(), times.end()}, distances), Kind::kDistance, true};
}

Law Law::from_speeds(std::span<const double> times, std::span<const double> speeds) {
  check_table(times, speeds, "speed");
  Curve::Data data = {1, 2, {times.front(), times.front()}, {Point{}}};
  for (std::size_t i = 0; i < times.size(); ++i) {
    if (speeds[i] < 0)
      throw Error(fmt::format("the law is not monotone: row {} has the speed {}", i + 1, speeds[i]));
    const double around = times[std::min(i + 1, times.size() - 1)] - times[i > 0 ? i - 1 : 0];
    data.poles.push_back({data.poles.back()[0] + speeds[i] * around / 2, 0, 0});
    data.knots.push_back(times[i]);
  }
  data.knots.insert(data.knots.end(), 2, times.back());
  return {Curve(std::move(data)), Kind::kDistance, true};
}

Law Law::constant_acceleration(double duration, double start_speed, double end_speed) {
  check_duration(duration);
  return from_speeds(std::array{0.0, duration}, std::array{start_speed, end_speed});
}

Law Law::smooth_start_and_stop(double duration) {
  check_duration(duration);
  Curve::Data data = {1, 5, std::vector<double>(6, 0.0), std::vector<Point>(3)};
  data.knots.resize(12, duration);
  data.poles.resize(6, {1, 0, 0});
  return {Curve(std::move(data)), Kind::kDistance, true};
}

Law Law::from_callable(const std::function<double(double)>& callable, Interval times, Kind kind) {
  // Of the range of values, as `from_callable` promises: 1e-4 mm on a curve of 100 m.
  constexpr double kAccuracy = 1e-9;
  // It bounds the time on a noisy callable, whose error is then reported.
  constexpr std::size_t kMaxRows = 20'000;
  constexpr int kFirstRows = 32;  // Fewer could step over a reversal; more would cost knots on a plain law.
  check_duration(times.width());
  std::vector<double> x;
  for (int i = 0; i <= kFirstRows; ++i)
    x.push_back(std::lerp(times.lower, times.upper, 1.0 * i / kFirstRows));
  for (;;) {
    std::vector<double> y(x.size());
    std::ranges::transform(x, y.begin(), callable);
    check_table(x, y, "value");
    if (const std::size_t i = first_reversal(y); i < y.size()) {
      throw Error(
          fmt::format("the law is not monotone: it turns back between {:.6g} and {:.6g}", x[i - 1], x[i]));
    }
    Law law = {monotone_cubic(x, y), kind};
    std::vector<double> finer = {x.front()};
    for (std::size_t i = 1; i < x.size(); ++i) {
      const auto error = [&](double share) {
        const double at = std::lerp(x[i - 1], x[i], share);
        return std::abs(callable(at) - law.function.point(at)[0]);
      };
      // Off the middle, where an error that is odd about it would vanish.
      const double worst = std::max(error(0.3), error(0.7));
      law.sampled_error = std::max(law.sampled_error, worst);
      if (!(worst <= kAccuracy * std::abs(y.back() - y.front())) &&
          x[i] - x[i - 1] > kAccuracy * times.width())
        finer.push_back(std::lerp(x[i - 1], x[i], 0.5));
      finer.push_back(x[i]);
    }
    if (finer.size() == x.size() || finer.size() > kMaxRows) return law;
    x = std::move(finer);
  }
}

}  // namespace reparam
