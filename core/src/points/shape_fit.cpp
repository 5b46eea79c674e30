#include "points/shape_fit.hpp"

#include <algorithm>
#include <numbers>

#include "points/point_distance.hpp"
#include "points/spacing.hpp"
#include "points/tension_spline.hpp"

namespace reparam::detail {
namespace {

constexpr double kDegree = std::numbers::pi / 180;

std::array<Interval, 3> box_of(std::span<const Point> points) {
  std::array<Interval, 3> box = {};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const auto [low, high] = std::ranges::minmax(points, {}, [&](const Point& point) { return point[axis]; });
    box[axis] = {low[axis], high[axis]};
  }
  return box;
}

Vec step(std::span<const Point> points, std::size_t k) { return to_vec(points[k + 1]) - to_vec(points[k]); }

double turn_at(std::span<const Point> points, std::size_t k) {
  return k == 0 || k + 1 == points.size() ? std::numbers::pi : angle(step(points, k - 1), step(points, k));
}

/// For each step: whether it runs along a side of the box, or in line with a neighbour.
std::vector<bool> flats_of(std::span<const Point> points) {
  constexpr double kRoundoff = 1e-9;  // Radians.
  const std::array<Interval, 3> box = box_of(points);
  std::vector<bool> flats;
  for (std::size_t k = 0; k + 1 < points.size(); ++k) {
    bool flat = std::min(turn_at(points, k), turn_at(points, k + 1)) < kRoundoff;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const double level = points[k][axis];
      flat = flat || (box[axis].width() > 0 && level == points[k + 1][axis] &&
                      (level == box[axis].lower || level == box[axis].upper));
    }
    flats.push_back(flat);
  }
  return flats;
}

void look_for_dents(std::span<const Point> points, const TensionSpline& spline,
                    const TensionSpline::Solution& curve, Tension& tension) {
  constexpr double kRounding = 0.005;  // Radians. The rounding of a table makes its polygon turn by so much.
  Vec area{};
  double length = 0;
  for (std::size_t k = 0; k + 1 < points.size(); ++k) {
    const Vec own = cross(to_vec(points[k]) - to_vec(points[0]), step(points, k));
    area += dot(own, area) < 0 ? -own : own;
    length += norm(step(points, k));
  }
  std::vector<double> turns(points.size());
  std::vector<double> bends(points.size());
  for (std::size_t k = 1; k + 1 < points.size(); ++k) {
    turns[k] = length * dot(cross(unit(step(points, k - 1)), unit(step(points, k))), unit(area));
    bends[k] = dot(cross(unit(curve.jets[spline.first_place(k)].velocity), curve.bends[k]), unit(area));
  }
  tension.blame_dents(turns, bends, std::vector(points.size(), kRounding * length));
}

void look_at_box(std::span<const Point> points, const TensionSpline& spline,
                 const TensionSpline::Solution& curve, Tension& tension) {
  // Of the box. Where the curve touches a side between its ends, it would take a crease to do better.
  constexpr double kTouching = 5e-5;
  constexpr double kRoundoff = 1e-13;
  const std::array<Interval, 3> box = box_of(points);
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const Interval range = box[axis];
    for (std::size_t i = 0; range.width() > 0 && i < curve.jets.size(); ++i) {
      const std::size_t k = spline.places()[i].interval;
      const double value = to_point(curve.jets[i].point)[axis];
      const double side = std::clamp(value, range.lower, range.upper);
      const bool at_end = side == points.front()[axis] || side == points.back()[axis];
      if (std::abs(value - side) > (at_end ? kRoundoff : kTouching) * range.width())
        tension.blame(spline.places()[i], {(side - value) * to_point(curve.bends[k])[axis],
                                           (side - value) * to_point(curve.bends[k + 1])[axis]});
    }
  }
}

}  // namespace

std::vector<std::size_t> corners_at_flats(std::span<const Point> points, double tolerance) {
  // Two flats that meet at less than this are rounded off, as they may be a curve in a table of few decimals.
  constexpr double kKnuckle = 10 * kDegree;
  constexpr double kTurningBack = 89 * kDegree;
  const std::vector<bool> flats = flats_of(points);
  std::vector<std::size_t> corners;
  for (std::size_t k = 1; k < flats.size(); ++k) {
    const double blur = 4 * tolerance / std::min(norm(step(points, k - 1)), norm(step(points, k)));
    if ((flats[k - 1] || flats[k]) &&
        turn_at(points, k) - blur > (flats[k - 1] && flats[k] ? kKnuckle : kTurningBack))
      corners.push_back(k);
  }
  return corners;
}

PointFit shape_preserving_fit(std::span<const Point> points, int dimension) {
  std::vector<double> parameters = parameters_for(points, Spacing::kChord, false);
  Tension tension(parameters, {Tension::End::kFree, Tension::End::kFree}, flats_of(points));
  // Relative to the first point, so that a coordinate which all points share comes out exactly.
  TensionSpline::Data data;
  std::vector<Point> relative;
  for (const Point& point : points) {
    data.points.push_back(to_vec(point) - to_vec(points.front()));
    relative.push_back(to_point(data.points.back()));
  }
  for (bool again = true; again; again = tension.tighten()) {
    const TensionSpline spline(tension, probe_places(tension));
    const TensionSpline::Solution curve = spline.through(data);
    look_for_dents(relative, spline, curve, tension);
    look_at_box(relative, spline, curve, tension);
  }
  const TensionSpline spline(tension, knot_places(tension));
  Curve::Data curve = {dimension, 3, spline.knots(0, tension.intervals())};
  for (const Vec& pole : spline.poles(spline.through(data), 0, tension.intervals()))
    curve.poles.push_back(to_point(to_vec(points.front()) + pole));
  curve.poles.back() = points.back();
  PointFit fit = {Curve(std::move(curve)), std::move(parameters)};
  measure_distances(points, fit.parameters, fit);
  return fit;
}

bool confine(PointFit& fit, std::span<const Point> points, double tolerance) {
  const std::array<Interval, 3> box = box_of(points);
  Curve::Data data = fit.curve.data();
  for (Point& pole : data.poles) {
    for (std::size_t axis = 0; axis < 3; ++axis)
      pole[axis] = std::clamp(pole[axis], box[axis].lower, box[axis].upper);
  }
  fit.curve = Curve(std::move(data));
  measure_distances(points, fit.parameters, fit);
  const std::vector<bool> flats = flats_of(points);
  for (std::size_t k = 0; k < flats.size(); ++k) {
    for (const double share : {0.25, 0.5, 0.75}) {
      const Vec at = to_vec(fit.curve.point(std::lerp(fit.parameters[k], fit.parameters[k + 1], share)));
      if (flats[k] && norm(cross(at - to_vec(points[k]), unit(step(points, k)))) > tolerance) return false;
    }
  }
  return fit.distance <= tolerance;
}

}  // namespace reparam::detail
