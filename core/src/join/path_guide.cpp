// Each side of the polyline becomes a cubic that has, at each vertex, the tangent of the circle through that
// vertex and its neighbours.
#include "join/path_guide.hpp"

#include "algebra/interval.hpp"
#include "curve/joiner.hpp"
#include "driver/driver.hpp"

namespace reparam::detail {
namespace {

/// The part of the input from one vertex or end to the next.
struct Side {
  Interval t;
  std::array<Vec, 2> ends = {};
  bool straight = false;
  /// Where a line is bent to meet its neighbour.
  std::array<std::optional<Vec>, 2> tangents = {};
  std::array<Vec, 2> shifts = {};

  [[nodiscard]] Vec chord() const { return ends[1] - ends[0]; }
};

Side side_of(const MeasuredCurve& input, Interval t) {
  constexpr double kStraight =
      1e-9;  // Of the length, by which the chord may be shorter: a turn of 0.01 degrees.
  const PiecewiseBezier& path = input.path();
  Side side = {t, {path.jet(t.lower, path.origin(0)).point, path.jet(t.upper, path.origin(0)).point}};
  const double length = input.lengths().at(t.upper) - input.lengths().at(t.lower);
  side.straight = norm(side.chord()) >= (1 - kStraight) * length - 16 * kEpsilon * input.length().value;
  return side;
}

void round_vertex(const Vertex& vertex, double tolerance, Side& before, Side& after) {
  const Joint& joint = vertex.joint;
  // A side that the circle would leave by more than this is meant as a line, and keeps its direction.
  const double longer = std::max(vertex.before, vertex.after);
  const double bulge = joint.turn() * longer * longer / (4 * (vertex.before + vertex.after));
  const bool lines = before.straight && after.straight;
  Vec tangent = unit(vertex.after * joint.before + vertex.before * joint.after);
  if (!lines) {
    tangent = before.straight ? joint.after : joint.before;
  } else if (bulge > 2 * tolerance) {
    tangent = vertex.before > vertex.after ? joint.before : joint.after;
  } else {
    // Where the arcs would take over half the tolerance, the vertices give way to them, by up to half.
    const double shift = std::clamp(vertex.sagitta() - tolerance / 2, 0.0, vertex.sagitta() / 2);
    before.shifts[1] = after.shifts[0] = shift * unit(joint.after - joint.before);
  }
  if (before.straight) before.tangents[1] = tangent;
  if (after.straight) after.tangents[0] = tangent;
}

/// An end without a tangent gets that of a circular arc.
Bezier cubic_of(const Side& side) {
  const Vec way = unit(side.chord());
  const auto tangent = [&](int end) {
    const Vec given = side.tangents.at(end).value_or(side.tangents.at(1 - end).value_or(way));
    return side.tangents.at(end) ? given : 2 * dot(given, way) * way - given;
  };
  const double leg = norm(side.chord()) / 3;
  Bezier cubic(3);
  cubic[0] = homogeneous(side.ends[0] + side.shifts[0], 1);
  cubic[1] = homogeneous(side.ends[0] + side.shifts[0] + leg * tangent(0), 1);
  cubic[2] = homogeneous(side.ends[1] + side.shifts[1] - leg * tangent(1), 1);
  cubic[3] = homogeneous(side.ends[1] + side.shifts[1], 1);
  return cubic;
}

double distance_of(const Side& side, Bezier cubic) {
  const Vec middle = cartesian(split_off_head(cubic, kMiddle).back()) - side.ends[0];
  return std::max({norm(cross(middle, unit(side.chord()))), norm(side.shifts[0]), norm(side.shifts[1])});
}

}  // namespace

std::optional<PathGuide> guide_through(const MeasuredCurve& input, std::span<const Vertex> vertices,
                                       bool ring) {
  const PiecewiseBezier& path = input.path();
  const std::size_t inner = ring ? 1 : 0;
  std::vector<Side> sides;
  double t = path.domain().lower;
  for (const Vertex& vertex : vertices.subspan(inner))
    sides.push_back(side_of(input, {std::exchange(t, vertex.joint.t), vertex.joint.t}));
  sides.push_back(side_of(input, {t, path.domain().upper}));
  bool bends = false;
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    Side& before = i < inner ? sides.back() : sides[i - inner];
    Side& after = sides[i + 1 - inner];
    if (vertices[i].corner) continue;
    round_vertex(vertices[i], input.options().tolerance, before, after);
    bends = bends || (vertices[i].kinked() && (before.straight || after.straight));
  }
  if (!bends) return {};
  sides.front().shifts[0] = sides.back().shifts[1] = {};  // A seam stays where it is, as ends do.
  Joiner joiner(input.curve().dimension(), std::max(3, path.degree()));
  double distance = 0;
  for (const Side& side : sides) {
    if (side.straight) {
      joiner.add(cubic_of(side), path.origin(0), side.t);
      distance = std::max(distance, distance_of(side, cubic_of(side)));
      continue;
    }
    for (std::size_t i = path.locate(side.t.lower); i <= path.locate(side.t.upper, true); ++i) {
      const Interval part = common(side.t, path.range(i));
      joiner.add(with_unit_end_weights(path.bezier(i, part)), path.origin(i), part);
    }
  }
  Curve::Data data = joiner.finish();
  keep_ends(input.curve(), data);
  if (ring) data.poles.back() = data.poles.front();
  return PathGuide{Curve(std::move(data)), distance};
}

}  // namespace reparam::detail
