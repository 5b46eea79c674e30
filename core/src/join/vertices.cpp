// A vertex is "gentle" if it turns by little and no more than those around it. Several in a row stand for a
// smooth path. Each of them is rounded if the tolerance hides that.
#include "join/vertices.hpp"

#include <numbers>

namespace reparam::detail {
namespace {

constexpr double kDegree = std::numbers::pi / 180;
/// A regular polygon of twelve sides is meant as one; CAD systems tessellate a circle into thirteen or more.
constexpr double kGentleTurn = 29 * kDegree;

class Neighbourhood {
 public:
  Neighbourhood(const MeasuredCurve& curve, bool closed, std::span<const Vertex> vertices)
      : curve_(&curve), closed_(closed), vertices_(vertices) {}

  /// Whether vertex i turns much more than those around it, and the path with it.
  [[nodiscard]] bool stands_out(std::ptrdiff_t i) const {
    // On a circle, however it is sampled, a vertex turns at most twice as much as one of its neighbours.
    constexpr double kMuchMore = 3;
    // With fewer, noise would often stand out; with more, two corners would often hide each other.
    constexpr std::ptrdiff_t kReach = 3;
    double most = 0;
    for (std::ptrdiff_t k = i - kReach; k <= i + kReach; ++k) {
      const Vertex* other = at(k);
      if (other != nullptr && other != at(i) && other->joint.turn() <= kGentleTurn)
        most = std::max(most, other->joint.turn());
    }
    const double turn = at(i)->joint.turn();
    if (turn <= kMuchMore * most) return false;
    // A rounded pole tilts the tangent of a tiny spline, but not its chord.
    return at(i - 1) == nullptr || at(i + 1) == nullptr ||
           norm(bend(i) - 0.5 * (bend(i - 1) + bend(i + 1))) > turn / 2;
  }

 private:
  [[nodiscard]] const Vertex* at(std::ptrdiff_t i) const {
    const std::ptrdiff_t count = std::ssize(vertices_);
    if (closed_) return &vertices_[(i % count + count) % count];
    return i < 0 || i >= count ? nullptr : &vertices_[i];
  }

  [[nodiscard]] Vec point(std::ptrdiff_t i) const {
    const PiecewiseBezier& path = curve_->path();
    const double end = i < 0 ? path.domain().lower : path.domain().upper;
    return path.jet(at(i) != nullptr ? at(i)->joint.t : end, path.origin(0)).point;
  }

  /// The change of direction from the chord before vertex i to the one after.
  [[nodiscard]] Vec bend(std::ptrdiff_t i) const {
    return unit(point(i + 1) - point(i)) - unit(point(i) - point(i - 1));
  }

  const MeasuredCurve* curve_;
  bool closed_;
  std::span<const Vertex> vertices_;
};

/// Clears the marks that stand in too short a row.
void keep_rows(std::vector<bool>& marks, bool closed) {
  constexpr std::size_t kShortestRow = 3;  // Two gentle vertices may be a chamfer.
  const std::size_t count = marks.size();
  const auto gap = static_cast<std::size_t>(std::find(marks.begin(), marks.end(), false) - marks.begin());
  const std::size_t start = closed ? gap : 0;
  std::size_t row = 0;
  for (std::size_t k = 0; k <= count; ++k) {
    if (k < count && marks[(start + k) % count]) {
      ++row;
      continue;
    }
    for (std::size_t back = 1; row < kShortestRow && back <= row; ++back)
      marks[(start + k - back) % count] = false;
    row = 0;
  }
}

}  // namespace

bool Vertex::kinked() const {
  constexpr double kSameDirection = 1e-6;  // In radians, as for the seam of a closed curve.
  return joint.turn() > kSameDirection;
}

std::vector<Vertex> vertices_of(const MeasuredCurve& curve, const Features& features, bool closed) {
  std::vector<Vertex> vertices;
  if (closed) vertices.push_back({{curve.path().domain().lower, features.end, features.start}});
  for (const Joint& joint : features.joints) vertices.push_back({joint, curve.lengths().at(joint.t)});
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const double next = i + 1 < vertices.size() ? vertices[i + 1].along : curve.length().value;
    vertices[i].before = vertices[i].along - (i > 0 ? vertices[i - 1].along : 0);
    vertices[i].after = next - vertices[i].along;
  }
  if (closed) vertices.front().before = vertices.back().after;
  return vertices;
}

void find_corners(const MeasuredCurve& curve, bool closed, std::span<Vertex> vertices) {
  // Of the tolerance. A fit passes inside the vertices and outside the chords, so it has room for nearly
  // twice the tolerance; but it needs some of that for its own error, or it takes a pole for each vertex.
  constexpr double kHiddenSagitta = 1.25;
  const Neighbourhood around(curve, closed, vertices);
  const auto flat = [&](std::size_t i) {
    return vertices[i].joint.turn() <= curve.options().corner_angle * kDegree;
  };
  const auto hidden = [&](std::size_t i) {
    return vertices[i].sagitta() <= kHiddenSagitta * curve.options().tolerance;
  };
  std::vector<bool> gentle(vertices.size());
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    gentle[i] = flat(i) || (vertices[i].joint.turn() <= kGentleTurn &&
                            !around.stands_out(static_cast<std::ptrdiff_t>(i)));
  }
  keep_rows(gentle, closed);
  std::vector<bool> rounded(vertices.size());
  for (std::size_t i = 0; i < vertices.size(); ++i) rounded[i] = gentle[i] && (flat(i) || hidden(i));
  keep_rows(rounded, closed);
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    vertices[i].corner = !flat(i) && !rounded[i];
    vertices[i].coarse = gentle[i] && !hidden(i) && vertices[i].kinked();
  }
}

}  // namespace reparam::detail
