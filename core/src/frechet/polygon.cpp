#include "frechet/polygon.hpp"

#include "algebra/interval.hpp"

namespace reparam::detail {
namespace {

/// A bound on the distance from the chord, run at constant speed.
double off_chord(const Bezier& bezier) {
  const Bezier chord = {cartesian(bezier.front()), cartesian(bezier.back())};
  Bezier gap = elevated(bezier, bezier.degree() + 1);
  const Bezier along = product(weights(bezier), chord);
  for (int i = 0; i <= gap.degree(); ++i) gap[i] -= along[i];
  const Bezier head = split_off_head(gap, kMiddle);
  return weaker(radius(head), radius(gap));
}

void add(Bezier bezier, Interval range, const Vec& shift, double wanted, Polygon& polygon) {
  const double error = off_chord(bezier);
  const double half = middle(range);
  if (error > wanted && half > range.lower && half < range.upper &&
      polygon.points.size() < Polygon::kMaxCorners) {
    add(split_off_head(bezier, Split::of(half, range.lower, range.upper)), {range.lower, half}, shift, wanted,
        polygon);
    return add(bezier, {half, range.upper}, shift, wanted, polygon);
  }
  polygon.parameters.push_back(range.upper);
  polygon.points.push_back(shift + cartesian(bezier.back()));
  polygon.error = weaker(polygon.error, error);
}

}  // namespace

Polygon::Polygon(const PiecewiseBezier& path, const Vec& origin, double wanted)
    : parameters{path.domain().lower}, points{path.jet(0, path.domain().lower, origin).point} {
  double margin = 0;
  for (std::size_t i = 0; i < path.size(); ++i) {
    const Vec shift = path.origin(i) - origin;
    // Halving cannot bring the error below roundoff.
    add(path.bezier(i), path.range(i), shift, std::max(wanted, 4 * path.roundoff(i)), *this);
    margin = std::max(margin, 4 * path.roundoff(i) + roundoff(1, norm(shift)));
  }
  error += margin;
}

Vec Polygon::point(double place) const {
  const std::size_t i = std::min(static_cast<std::size_t>(place), sides() - 1);
  return points[i] + (place - static_cast<double>(i)) * (points[i + 1] - points[i]);
}

double Polygon::parameter(double place) const {
  const std::size_t i = std::min(static_cast<std::size_t>(place), sides() - 1);
  return std::lerp(parameters[i], parameters[i + 1], place - static_cast<double>(i));
}

void Polygon::repeat() {
  const std::size_t count = sides();
  error += norm(points.back() - points.front());
  points.back() = points.front();
  for (std::size_t i = 1; i <= count; ++i) {
    parameters.push_back(parameters[count] + (parameters[i] - parameters.front()));
    points.push_back(points[i]);
  }
}

}  // namespace reparam::detail
