#include "input/target_parametrization.hpp"

#include "algebra/interval.hpp"
#include "algebra/roots.hpp"

namespace reparam::detail {

double TargetParametrization::inverse(double s, Interval bracket) const {
  return rising_root([&](double t) { return value(t) - s; }, bracket, 4 * kEpsilon * std::abs(s));
}

std::vector<double> seeds(const MeasuredCurve& input, Interval range) {
  const auto& cells = input.lengths().cells();
  auto cell =
      std::ranges::partition_point(cells, [&](const auto& c) { return c.range.upper <= range.lower; });
  std::vector<double> seeds = {range.lower};
  for (; cell != cells.end() && cell->range.lower < range.upper; ++cell) {
    for (const double t : {cell->range.lower, middle(cell->range)}) {
      if (t > seeds.back() && t < range.upper) seeds.push_back(t);
    }
  }
  seeds.push_back(range.upper);
  return seeds;
}

ArcLengthParametrization::ArcLengthParametrization(const MeasuredCurve& input, Interval range,
                                                   std::vector<double> zero_speeds)
    : input_(&input), range_(range), zero_speeds_(std::move(zero_speeds)) {}

std::vector<double> ArcLengthParametrization::grid() const { return seeds(*input_, input_->path().domain()); }

double ArcLengthParametrization::value(double t) const {
  return std::lerp(range_.lower, range_.upper,
                   std::min(1.0, input_->lengths().at(t) / input_->length().value));
}

double ArcLengthParametrization::slope(double t, bool from_left) const {
  const PiecewiseBezier& path = input_->path();
  return path.speed(path.locate(t, from_left), t) * range_.width() / input_->length().value;
}

double ArcLengthParametrization::error(double t, double s, double rate, bool from_left) const {
  const Options& options = input_->options();
  if (options.length_tolerance > 0)
    return std::abs(value(t) - s) / (range_.width() * options.length_tolerance);
  return std::abs(slope(t, from_left) * rate - 1) / options.speed_tolerance;
}

// A composition cannot mend a zero of the speed. So cells around one are only split until they cover a small
// share of the length.
bool ArcLengthParametrization::hopeless(Interval t, Interval s) const {
  // Of the length. A smaller share gives even speed nearer to the stop, for more poles.
  constexpr double kShare = 1e-4;
  if (input_->options().length_tolerance > 0 || s.width() > kShare * range_.width()) return false;
  const auto zero = std::ranges::lower_bound(zero_speeds_, t.lower - t.width() / 4);
  return zero != zero_speeds_.end() && *zero <= t.upper + t.width() / 4;
}

}  // namespace reparam::detail
