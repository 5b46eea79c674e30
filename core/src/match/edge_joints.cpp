// It goes by the geometry on the two sides of each C0 knot, so a wire and one NURBS of its shape are alike.
#include "match/edge_joints.hpp"

namespace reparam::detail {
namespace {

/// Five points of a span, and the line or circle through the first, the middle and the last of them.
class Span {
 public:
  Span(const PiecewiseBezier& path, std::size_t i, Interval range) {
    // Of the chord. Lines and arcs are exact, and the short spans of a dense spline are far less so.
    constexpr double kExact = 1e-8;
    for (std::size_t k = 0; k < points_.size(); ++k)
      points_[k] = path.jet(i, std::lerp(range.lower, range.upper, static_cast<double>(k) / 4), {}).point;
    const Vec a = points_[2] - points_[0];
    const Vec b = points_[4] - points_[0];
    const double noise = kExact * norm(b) + 64 * kEpsilon * norm(points_[0]);
    straight_ = norm(cross(a, unit(b))) <= noise;
    axis_ = unit(straight_ ? b : cross(a, b));
    if (!straight_) centre_ = (0.5 / norm(cross(a, b))) * cross(dot(a, a) * b - dot(b, b) * a, axis_);
    simple_ = strays(*this) <= 4 * noise;
  }

  [[nodiscard]] double chord() const { return norm(points_[4] - points_[0]); }
  [[nodiscard]] bool line() const { return simple_ && straight_; }

  /// About so long a part of it, from one end. A short span of any curve is nearly an arc, so it is only
  /// compared with as short a part of its neighbour.
  [[nodiscard]] Span start(const PiecewiseBezier& path, std::size_t i, bool from_end, double length) const {
    const Interval whole = path.range(i);
    const double width = whole.width() * std::min(1.0, length / chord());
    return {
        path, i,
        from_end ? Interval{whole.upper - width, whole.upper} : Interval{whole.lower, whole.lower + width}};
  }

  /// Whether this is a line or an arc that the other does not continue.
  [[nodiscard]] bool ends_at(const Span& other, double tolerance) const {
    // Of the other's chord: a bend of about a quarter of a degree, below which a joint is not seen.
    constexpr double kVisible = 1e-3;
    return simple_ && strays(other) > std::max(tolerance, kVisible * other.chord());
  }

 private:
  /// How far the other's points lie from this line or circle.
  [[nodiscard]] double strays(const Span& other) const {
    double most = 0;
    for (const Vec& point : other.points_) {
      const Vec offset = point - points_[0] - centre_;
      const double radial = norm(cross(offset, axis_));
      most = std::max(most, straight_ ? radial : std::hypot(radial - norm(centre_), dot(offset, axis_)));
    }
    return most;
  }

  std::array<Vec, 5> points_ = {};
  Vec axis_{};
  Vec centre_{};  ///< From the first point.
  bool straight_;
  bool simple_;
};

}  // namespace

void add_edge_joints(const MeasuredCurve& input, Singularities& singularities) {
  // Of the length. A shorter span is a sliver, which would pass for a line whatever it is part of.
  constexpr double kSliver = 1e-5;
  const PiecewiseBezier& path = input.path();
  std::vector<Joint> places = singularities.features.joints;
  const double seam = path.domain().lower;
  if (singularities.closed)
    places.push_back({seam, singularities.features.end, singularities.features.start});
  std::vector<Joint> joints;
  std::vector<Joint> faint_vertices;
  std::size_t sharp_vertices = 0;
  for (const Joint& place : places) {
    const std::size_t left = place.t == seam ? path.size() - 1 : path.locate(place.t, true);
    const std::size_t right = path.locate(place.t);
    if (left == right) continue;
    const Span before(path, left, path.range(left));
    const Span after(path, right, path.range(right));
    const bool sharp = place.t == seam
                           ? !singularities.smooth_seam
                           : std::ranges::binary_search(singularities.corners, place.t, {}, &Joint::t);
    const bool vertex = before.line() && after.line();
    sharp_vertices += sharp && vertex ? 1 : 0;
    if (sharp || std::min(before.chord(), after.chord()) < kSliver * input.length().value) continue;
    const double tolerance = input.options().tolerance;
    if (vertex) {
      if (place.turn() * std::min(before.chord(), after.chord()) > tolerance) faint_vertices.push_back(place);
    } else if (before.ends_at(after.start(path, right, false, before.chord()), tolerance) ||
               after.ends_at(before.start(path, left, true, after.chord()), tolerance)) {
      joints.push_back(place);
    }
  }
  // A polygon keeps its faint vertices too. Where most are faint, the lines stand for a smooth curve.
  if (faint_vertices.size() <= sharp_vertices)
    joints.insert(joints.end(), faint_vertices.begin(), faint_vertices.end());
  for (const Joint& joint : joints) {
    if (joint.t == seam) {
      singularities.smooth_seam = false;
    } else {
      singularities.corners.push_back(joint);
    }
  }
  std::ranges::sort(singularities.corners, {}, &Joint::t);
}

}  // namespace reparam::detail
