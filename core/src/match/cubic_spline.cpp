#include "match/cubic_spline.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/normal_equations.hpp"

namespace reparam::detail {

// The second derivative is linear between the places, and the spline's tridiagonal system is the normal
// equations for it: the matrix has the integrals of the products of the hat functions, which Simpson's rule
// gives exactly, and the right-hand side has the change of the chords' slope at each place.
CubicSpline::CubicSpline(std::vector<double> places, std::vector<double> values, Ends ends,
                         std::span<const std::size_t> kinks)
    : places_(std::move(places)), values_(std::move(values)), bends_(places_.size(), 0) {
  const std::size_t last = places_.size() - 1;
  if (last == 0) return;
  NormalEquations equations;
  equations.reset(last + 1, ends == Ends::kPeriodic ? last : last + 1, 2);
  std::vector<Vec> side(last + 1);
  for (std::size_t i = 0; i < last; ++i) {
    const double width = places_[i + 1] - places_[i];
    for (const double u : {0.0, 0.5, 1.0})
      equations.add(i, std::array{1 - u, u}, (u == 0.5 ? 4 : 1) * width / 6);
    distribute(std::array{1.0, -1.0}, {(values_[i + 1] - values_[i]) / width, 0, 0, 0}, &side[i]);
  }
  for (const std::size_t kink : kinks) equations.hold(kink);
  if (ends == Ends::kNatural) {
    equations.hold(0);
    equations.hold(last);
  }
  if (!equations.factor()) throw Error("the places of an interpolating spline do not rise");
  equations.solve(side);
  std::ranges::transform(side, bends_.begin(), &Vec::x);
}

std::array<double, 3> CubicSpline::jet(double x) const {
  if (places_.size() == 1) return {values_.front(), 0, 0};
  const double inside = std::clamp(x, places_.front(), places_.back());
  const auto i = static_cast<std::size_t>(std::upper_bound(places_.begin() + 1, places_.end() - 1, inside) -
                                          places_.begin()) -
                 1;
  const double h = places_[i + 1] - places_[i];
  const double b = (inside - places_[i]) / h;
  const double a = 1 - b;
  const double value = a * values_[i] + b * values_[i + 1] +
                       h * h / 6 * ((a * a * a - a) * bends_[i] + (b * b * b - b) * bends_[i + 1]);
  const double slope = (values_[i + 1] - values_[i]) / h +
                       h / 6 * ((1 - 3 * a * a) * bends_[i] + (3 * b * b - 1) * bends_[i + 1]);
  return {value + (x - inside) * slope, slope, a * bends_[i] + b * bends_[i + 1]};
}

Curve rising_c2(const std::vector<double>& places, const std::vector<double>& values,
                CubicSpline::Ends ends) {
  // Of a chord's slope. Where the function is flatter, a curve under it races, which takes many poles.
  constexpr double kFlattest = 0.25;
  const CubicSpline spline(places, values, ends);
  const std::size_t last = places.size() - 1;
  const auto chord = [&](std::size_t i) { return (values[i + 1] - values[i]) / (places[i + 1] - places[i]); };
  bool rises = true;
  for (std::size_t i = 0; i < last; ++i) {
    for (const double way : {0.0, 0.25, 0.5, 0.75, 1.0})
      rises = rises && spline.jet(std::lerp(places[i], places[i + 1], way))[1] > kFlattest * chord(i);
  }
  const auto jet = [&](std::size_t i) -> std::array<double, 3> {
    if (rises) return spline.jet(places[i]);
    const bool wraps = ends == CubicSpline::Ends::kPeriodic;
    const double before = chord(i > 0 ? i - 1 : wraps ? last - 1 : 0);
    const double after = chord(i < last ? i : wraps ? 0 : last - 1);
    return {values[i], 2 * before * after / (before + after), 0};
  };
  Curve::Data data = {1, 5, {places.front()}, {{values.front(), 0, 0}}};
  for (std::size_t i = 0; i < last; ++i) {
    const double h = (places[i + 1] - places[i]) / 5;
    const std::array from = jet(i);
    const std::array to = jet(i + 1);
    for (const double pole :
         {values[i] + h * from[1], values[i] + 2 * h * from[1] + 1.25 * h * h * from[2],
          values[i + 1] - 2 * h * to[1] + 1.25 * h * h * to[2], values[i + 1] - h * to[1], values[i + 1]})
      data.poles.push_back({pole, 0, 0});
    data.knots.insert(data.knots.end(), 5, places[i]);
  }
  data.knots.insert(data.knots.end(), 6, places.back());
  return Curve(std::move(data));
}

}  // namespace reparam::detail
