#include "curve/edit.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace reparam::detail {

Curve reversed(const Curve& curve) {
  const Interval domain = curve.domain();
  Curve::Data data = curve.data();
  for (double& knot : data.knots) {
    const double mirrored = domain.lower + (domain.upper - knot);
    knot = knot == domain.lower  ? domain.upper
           : knot > domain.lower ? std::min(mirrored, domain.upper)
                                 : std::max(mirrored, domain.upper);
  }
  std::ranges::reverse(data.knots);
  std::ranges::reverse(data.poles);
  std::ranges::reverse(data.weights);
  return Curve(std::move(data));
}

Curve with_values(const Curve& function, Interval from, Interval to) {
  if (from == to) return function;
  Curve::Data data = function.data();
  for (Point& pole : data.poles)
    pole[0] = std::lerp(to.lower, to.upper, (pole[0] - from.lower) / from.width());
  return Curve(std::move(data));
}

Curve identity(Interval domain) {
  return Curve({1,
                1,
                {domain.lower, domain.lower, domain.upper, domain.upper},
                {{domain.lower, 0, 0}, {domain.upper, 0, 0}}});
}

Curve starting_at(const Curve& closed, double t) {
  const Interval domain = closed.domain();
  if (t <= domain.lower || t >= domain.upper) return closed.segment(domain);
  if (closed.periodic()) return closed.segment({t, t + domain.width()});
  Curve::Data data = closed.segment({t, domain.upper}).data();
  const Curve::Data rest = closed.segment({domain.lower, t}).data();
  data.knots.pop_back();
  for (const double knot : std::span(rest.knots).subspan(rest.degree + 1))
    data.knots.push_back(domain.upper + (knot - domain.lower));
  data.poles.insert(data.poles.end(), rest.poles.begin() + 1, rest.poles.end());
  const double scale = data.weights.empty() ? 1 : data.weights.back() / rest.weights.front();
  for (std::size_t i = 1; i < rest.weights.size(); ++i) data.weights.push_back(scale * rest.weights[i]);
  return Curve(std::move(data));
}

Interval end_values(const Curve& function) {
  const Curve clamped = function.segment(function.domain());
  return {clamped.poles().front()[0], clamped.poles().back()[0]};
}

}  // namespace reparam::detail
