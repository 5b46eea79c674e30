#include "input/target_parametrization.hpp"

#include "algebra/interval.hpp"
#include "algebra/roots.hpp"

namespace reparam::detail {

double Schedule::inverse(double s, Interval bracket) const {
  return rising_root([&](double t) { return value(t) - s; }, bracket, 4 * kEpsilon * std::abs(s));
}

std::vector<double> seeds(const Subject& subject, Interval range) {
  const auto& cells = subject.lengths().cells();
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

ArcSchedule::ArcSchedule(const Subject& subject, Interval range, std::vector<double> zero_speeds)
    : subject_(&subject), range_(range), zero_speeds_(std::move(zero_speeds)) {}

std::vector<double> ArcSchedule::grid() const { return seeds(*subject_, subject_->path().domain()); }

double ArcSchedule::value(double t) const {
  return std::lerp(range_.lower, range_.upper,
                   std::min(1.0, subject_->lengths().at(t) / subject_->length().value));
}

double ArcSchedule::slope(double t, bool from_left) const {
  const Path& path = subject_->path();
  return path.speed(path.locate(t, from_left), t) * range_.width() / subject_->length().value;
}

double ArcSchedule::error(double t, double s, double rate, bool from_left) const {
  const Options& options = subject_->options();
  if (options.length_tolerance > 0)
    return std::abs(value(t) - s) / (range_.width() * options.length_tolerance);
  return std::abs(slope(t, from_left) * rate - 1) / options.speed_tolerance;
}

// A composition keeps a zero of the speed. It is only hemmed in, to a small share of the length.
bool ArcSchedule::hopeless(Interval t, Interval s) const {
  constexpr double kShare = 1e-4;
  if (subject_->options().length_tolerance > 0 || s.width() > kShare * range_.width()) return false;
  const auto zero = std::ranges::lower_bound(zero_speeds_, t.lower - t.width() / 4);
  return zero != zero_speeds_.end() && *zero <= t.upper + t.width() / 4;
}

}  // namespace reparam::detail
