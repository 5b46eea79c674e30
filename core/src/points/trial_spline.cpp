#include "points/trial_spline.hpp"

#include "algebra/basis.hpp"

namespace reparam::detail {
namespace {

template <class T>
void splice(std::vector<T>& into, std::size_t first, std::size_t last, std::span<const T> values) {
  const auto at = into.erase(into.begin() + first, into.begin() + last);
  into.insert(at, values.begin(), values.end());
}

}  // namespace

TrialSpline TrialSpline::on(int degree, const std::vector<double>& breaks, bool closed) {
  const std::size_t ends = closed ? 0 : 1;
  TrialSpline spline = {Spline::on(degree, breaks), closed, {ends, ends}};
  spline.wrap();
  return spline;
}

// The derivative is a spline of one degree less in the legs of the polygon, and one step of de Boor's
// algorithm leaves the point as such a spline too.
std::array<Vec, 2> TrialSpline::jet(std::size_t j, double t) const {
  if (degree == 0) return {poles[j], {}};
  SpanFactors values;
  evaluate_basis(degree - 1, &knots[j + 2], t, values.data());
  Vec point{};
  Vec slope{};
  for (std::size_t i = j; i < j + degree; ++i) {
    const Vec leg = (values[i - j] / (knots[i + degree + 1] - knots[i + 1])) * (poles[i + 1] - poles[i]);
    point += values[i - j] * poles[i] + (t - knots[i + 1]) * leg;
    slope += leg;
  }
  return {point, static_cast<double>(degree) * slope};
}

TrialSpline TrialSpline::derivative() const {
  TrialSpline slope = {
      {degree - 1, {knots.begin() + 1, knots.end() - 1}, std::vector<Vec>(poles.size() - 1)}};
  for (std::size_t i = 0; i < slope.poles.size(); ++i)
    slope.poles[i] = (1 / leg_step(i)) * (poles[i + 1] - poles[i]);
  return slope;
}

TrialSpline TrialSpline::part(std::size_t first, std::size_t last) const {
  if (first == 0 && last == spans()) return *this;
  const auto p = static_cast<std::size_t>(degree);
  return {{degree,
           {knots.begin() + first, knots.begin() + last + 2 * p + 1},
           {poles.begin() + first, poles.begin() + last + p}},
          false,
          {first == 0 && !closed ? held[0] : p, last == spans() && !closed ? held[1] : p}};
}

void TrialSpline::replace(std::size_t first, std::size_t last, const TrialSpline& part) {
  splice(knots, first + degree, last + degree, std::span(part.knots).subspan(degree, part.spans()));
  splice(poles, first, last + degree, std::span(part.poles));
  wrap();
}

void TrialSpline::append(const TrialSpline& next) {
  splice(knots, poles.size(), knots.size(), std::span(next.knots).subspan(degree));
  poles.insert(poles.end(), next.poles.begin() + degree, next.poles.end());
  held[1] = next.held[1];
}

void TrialSpline::remove_break(std::size_t j) {
  knots.erase(knots.begin() + j + degree);
  const std::size_t pole =
      std::clamp<std::size_t>(j + (degree - 1) / 2, held[0], distinct_poles() - 1 - held[1]);
  poles.erase(poles.begin() + pole);
  wrap();
}

void TrialSpline::wrap() {
  for (std::size_t i = 0; closed && i < static_cast<std::size_t>(degree); ++i) {
    knots[degree - 1 - i] = knots[poles.size() - 1 - i] - 1;
    knots[poles.size() + 1 + i] = knots[degree + 1 + i] + 1;
    poles[spans() + i] = poles[i];
  }
}

}  // namespace reparam::detail
