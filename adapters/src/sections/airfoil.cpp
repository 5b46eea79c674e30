#include "sections/airfoil.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <gp_Vec2d.hxx>
#include <numbers>

#include "say.hpp"
#include "sections/point_section.hpp"

namespace reparam::occt {
namespace {

using Points = std::vector<Point>;

constexpr double kDegree = std::numbers::pi / 180;

double x_of(const Point& point) { return point[0]; }
gp_Vec2d step(const Point& from, const Point& to) { return {to[0] - from[0], to[1] - from[1]}; }

/// By how many radians the way from a to c turns at b.
double turn(const Point& a, const Point& b, const Point& c) {
  return std::atan2(std::abs(step(a, b).Crossed(step(b, c))), step(a, b).Dot(step(b, c)));
}

/// CAD programs export an airfoil with a third coordinate, y or z, that is the same for all points.
Points plane_points(const PointFile& file) {
  Points points = file.points;
  const auto is_constant = [&](std::size_t axis) {
    return std::ranges::all_of(points, [&](const Point& point) { return point[axis] == points[0][axis]; });
  };
  if (file.stations.size() > 1 || (!is_constant(2) && !is_constant(1)))
    throw Error("an airfoil is one outline with two coordinates, but these points have more");
  const std::size_t height = is_constant(2) ? 1 : 2;
  for (Point& point : points) point = {point[0], point[height], 0};
  points.erase(std::unique(points.begin(), points.end()), points.end());
  return points;
}

/// A file of chord 1 or 100 keeps its origin and its nominal chord, since its points need not include the
/// very nose. Any other is scaled by its extent.
void scale_to_unit_chord(Points& points, std::vector<Diagnostic>& warnings) {
  constexpr double kNominal = 0.02;  // Of the chord. Public files stray from 0 and 1 by up to 0.017.
  const auto [nose, tail] = std::ranges::minmax(points, {}, x_of);
  Point origin = {};
  double chord = tail[0] > 10 ? 100 : 1;
  if (std::abs(nose[0]) > kNominal * chord || std::abs(tail[0] - chord) > kNominal * chord) {
    origin = nose;
    chord = tail[0] - nose[0];
    warnings.push_back(say("chord-assumed", nose[0], tail[0]));
  }
  for (Point& point : points) point = {(point[0] - origin[0]) / chord, (point[1] - origin[1]) / chord, 0};
}

/// For a closed outline that starts elsewhere, such as at its nose.
void start_at_tail(Points& points) {
  if (points.front() != points.back() || points.front()[0] > 0.5) return;
  points.pop_back();
  std::rotate(points.begin(), std::ranges::max_element(points, {}, x_of), points.end());
  points.push_back(points.front());
}

/// Some files list the base of a blunt edge among their points, which a spline would round off. Drops those
/// from the end of the list.
void drop_base(Points& points) {
  // The slope of a base from the vertical, as rounding leaves it, and the least turn from a side into it. A
  // round tail turns by less.
  constexpr double kUpright = 0.02;
  constexpr double kCorner = 45 * kDegree;
  std::size_t end = points.size() - 1;
  const auto is_upright = [&](const gp_Vec2d& way) {
    return std::abs(way.X()) <= kUpright * std::abs(way.Y());
  };
  while (end > 1 && is_upright(step(points[end - 1], points[end]))) --end;
  if (end + 1 < points.size() && turn(points[end - 1], points[end], points[end + 1]) > kCorner)
    points.resize(end + 1);
}

/// Positive if the upper side comes first.
double twice_area(const Points& points) {
  double sum = 0;
  for (std::size_t i = 2; i < points.size(); ++i)
    sum += step(points[0], points[i - 1]).Crossed(step(points[0], points[i]));
  return sum;
}

/// Closes a trailing edge that is meant to be sharp.
void close_sharp_edge(Points& points, std::vector<Diagnostic>& warnings) {
  // Of the chord: one in the fourth decimal. Below that, a gap is rounding and a base would be a sliver.
  constexpr double kRounding = 0.99e-4;
  // Files that a program wrote have such gaps, which are not worth a warning.
  constexpr double kRoundoff = 1e-12;
  // Ends that cross by more than this are left for the check of the loft to find.
  constexpr double kCrossing = 2e-3;
  // A gap that goes on from a side by less of a turn is that side's last step, which the file leaves out.
  constexpr double kOnward = 15 * kDegree;
  // Of the chord. The ends of a blunt edge differ in x by less.
  constexpr double kLevel = 0.01;
  const Point first = points.front();
  const Point last = points.back();
  const gp_Vec2d gap = step(last, first);
  if (first == last) return;
  const bool crossed = gap.Y() * twice_area(points) < 0 && std::abs(gap.X()) < std::abs(gap.Y());
  if (gap.Magnitude() < (crossed ? kCrossing : kRounding)) {
    points.front() = points.back() = {(first[0] + last[0]) / 2, (first[1] + last[1]) / 2, 0};
    if (gap.Magnitude() > kRoundoff)
      warnings.push_back(say(crossed ? "crossed-ends-joined" : "open-ends-joined", gap.Magnitude()));
    return;
  }
  if (turn(points[points.size() - 2], last, first) < kOnward) {
    points.push_back(first);
  } else if (turn(points[1], first, last) < kOnward) {
    points.insert(points.begin(), last);
  }
  if (std::abs(gap.X()) > kLevel)
    warnings.push_back(say(points.front() == points.back() ? "short-side-extended" : "uneven-sides-closed",
                           first[0], last[0]));
}

/// The origin, if the outline passes it. Otherwise the point that is furthest from the trailing edge.
Point leading_edge_of(const Points& points) {
  constexpr double kBeside =
      0.01;  // Of the chord: where the nose has no point, one is at most so far from it.
  const Point tail = {(points.front()[0] + points.back()[0]) / 2, (points.front()[1] + points.back()[1]) / 2,
                      0};
  const Point nose =
      std::ranges::max(points, {}, [&](const Point& point) { return step(tail, point).Magnitude(); });
  return step({}, nose).Magnitude() < kBeside || std::ranges::count(points, Point{}) > 0 ? Point{} : nose;
}

}  // namespace

Airfoil airfoil_of(const PointFile& file, std::vector<Diagnostic>& warnings) {
  Points points = plane_points(file);
  const auto check = [&](bool plausible) {
    if (!plausible)
      throw Error("this is no airfoil: the points must run from the trailing edge round the nose and back");
  };
  const auto [nose, tail] = std::ranges::minmax(points, {}, x_of);
  check(points.size() >= 4 && nose[0] < tail[0]);
  const double rounding = rounding_of(points, 1 / (tail[0] - nose[0])).error;
  scale_to_unit_chord(points, warnings);
  start_at_tail(points);
  check(points.front()[0] > 0.5 && points.back()[0] > 0.5);
  for (int end = 0; end < 2; ++end) {
    drop_base(points);
    std::ranges::reverse(points);
  }
  close_sharp_edge(points, warnings);
  if (twice_area(points) < 0) std::ranges::reverse(points);
  const Point leading_edge = leading_edge_of(points);
  return {std::move(points), leading_edge, file.reference.value_or(Point{0.25, 0, 0}), rounding};
}

std::vector<Point> with_thickness(std::vector<Point> points, double thickness) {
  const auto nose = std::ranges::min_element(points, {}, x_of);
  const std::array<Points, 2> sides = {Points(std::make_reverse_iterator(nose + 1), points.rend()),
                                       Points(nose, points.end())};
  // Near a round nose, a side is close to straight over the root of x.
  const auto root = [front = x_of(*nose)](const Point& point) { return std::sqrt(point[0] - front); };
  const auto height = [&](const Points& side, const Point& at) {
    if (side.size() < 2) return side.front()[1];
    const auto to =
        std::find_if(side.begin() + 1, side.end() - 1, [&](const Point& point) { return point[0] >= at[0]; });
    const double width = root(*to) - root(to[-1]);
    return std::lerp(to[-1][1], (*to)[1], width > 0 ? std::min(1.0, (root(at) - root(to[-1])) / width) : 1);
  };
  double own = 0;
  for (const Point& point : points) own = std::max(own, height(sides[0], point) - height(sides[1], point));
  if (!(own > 0)) return points;
  for (Point& point : points)
    point[1] = std::lerp((height(sides[0], point) + height(sides[1], point)) / 2, point[1], thickness / own);
  return points;
}

}  // namespace reparam::occt
