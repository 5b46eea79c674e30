#include "verify/distances.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <Precision.hxx>
#include <ShapeAnalysis_Surface.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <cmath>
#include <tuple>

#include "batch/parallel.hpp"
#include "geometry/transform.hpp"
#include "reparam/curve.hpp"
#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

/// Ends and vertices pair within this many tolerances, so that a move past the tolerance is told as a move.
constexpr double kReach = 10;

/// An edge as a polygon, from which distances are refined.
class SampledEdge {
 public:
  explicit SampledEdge(const TopoDS_Edge& edge) : edge_(edge) {
    // A refit's error changes its sign about once in each span.
    constexpr int kPerSpan = 5;
    constexpr int kPerEdge = 48;
    const BRepAdaptor_Curve curve(edge);
    NCollection_Array1<double> breaks(1, curve.NbIntervals(GeomAbs_CN) + 1);
    curve.Intervals(breaks, GeomAbs_CN);
    const int steps = std::max(kPerSpan, kPerEdge / breaks.Length());
    for (int i = 1; i < breaks.Length(); ++i) {
      for (int k = 0; k < steps; ++k) places_.push_back(std::lerp(breaks(i), breaks(i + 1), 1.0 * k / steps));
    }
    places_.push_back(breaks.Last());
    for (const double t : places_) points_.push_back(curve.Value(t));
    for (std::size_t k = 1; k < points_.size(); ++k) {
      Bnd_Box around;
      around.Add(points_[k]);
      around.Enlarge(points_[k].Distance(points_[k - 1]));
      box_.Add(around);
    }
  }

  /// The same for both directions of the edge.
  [[nodiscard]] double key() const { return key_of((points_.front().XYZ() + points_.back().XYZ()) / 2); }

  [[nodiscard]] bool pairs_with(const SampledEdge& other, double reach) const {
    const auto meet = [&](const gp_Pnt& a, const gp_Pnt& b) {
      return a.Distance(points_.front()) <= reach && b.Distance(points_.back()) <= reach;
    };
    return meet(other.points_.front(), other.points_.back()) ||
           meet(other.points_.back(), other.points_.front());
  }

  /// The largest distance of its inner points from the other. The ends are where an importer trimmed it.
  [[nodiscard]] double distance_to(const SampledEdge& other, double tolerance) const {
    constexpr int kMostSearches = 32;  // Each looks at every chord, so failing ones must not go on and on.
    const auto same = [](const gp_Pnt& a, const gp_Pnt& b) { return a.IsEqual(b, 0); };
    if (std::ranges::equal(points_, other.points_, same)) return 0;
    const BRepAdaptor_Curve curve(other.edge_);
    double worst = 0;
    std::size_t chord = 0;
    int failures = 0;
    for (std::size_t k = 1; k + 1 < points_.size() && failures < kMostSearches; ++k) {
      double distance = other.distance_near(curve, points_[k], chord);
      if (!(distance <= tolerance)) distance = other.distance_anywhere(curve, points_[k], chord);
      failures += distance <= tolerance ? 0 : 1;
      worst = std::max(worst, distance);
    }
    return worst;
  }

  /// The largest distance of its points from the nearest of the others; infinite if none is near.
  [[nodiscard]] double distance_to_any(const std::vector<SampledEdge>& all, double tolerance) const {
    const auto touches = [&](Bnd_Box box, const SampledEdge& other) {
      box.Enlarge(kReach * tolerance);
      return !box.IsOut(other.box_);
    };
    std::vector<const SampledEdge*> others;
    for (const SampledEdge& other : all) {
      if (touches(box_, other)) others.push_back(&other);
    }
    double worst = 0;
    std::size_t last = 0;  // The nearest to the point before, and where on it.
    std::size_t chord = 0;
    for (std::size_t k = 0; k < points_.size() && worst <= tolerance; ++k) {
      Bnd_Box here;
      here.Add(points_[k]);
      double distance = INFINITY;
      // The search ends once this point cannot be the worst.
      for (std::size_t step = 0, first = last; step < others.size() && distance > worst; ++step) {
        const std::size_t i = (first + step) % others.size();
        if (!touches(here, *others[i])) continue;
        const BRepAdaptor_Curve curve(others[i]->edge_);
        std::size_t there = step == 0 ? chord : 0;
        double found = others[i]->distance_near(curve, points_[k], there);
        if (!(found <= worst))
          found = std::min(found, others[i]->distance_anywhere(curve, points_[k], there));
        if (found < distance) std::tie(distance, last, chord) = std::tuple(found, i, there);
      }
      worst = std::max(worst, distance);
    }
    return worst;
  }

 private:
  /// By bisection on the side to which the point lies.
  [[nodiscard]] double distance_on(const BRepAdaptor_Curve& curve, const gp_Pnt& point,
                                   std::size_t chord) const {
    constexpr int kSteps = 44;  // To about 1e-13 of the chord.
    Interval range = {places_[chord], places_[chord + 1]};
    double best = INFINITY;
    for (int step = 0; step < kSteps; ++step) {
      const double middle = range.lower + range.width() / 2;
      gp_Pnt foot;
      gp_Vec tangent;
      curve.D1(middle, foot, tangent);
      (gp_Vec(foot, point).Dot(tangent) > 0 ? range.lower : range.upper) = middle;
      best = std::min(best, foot.Distance(point));
    }
    return best;
  }

  /// Walks from a corner of the polygon to the nearest around it.
  double distance_near(const BRepAdaptor_Curve& curve, const gp_Pnt& point, std::size_t& corner) const {
    const auto to = [&](std::size_t i) { return i < points_.size() ? point.Distance(points_[i]) : INFINITY; };
    while (to(corner + 1) < to(corner)) ++corner;
    while (to(corner - 1) < to(corner)) --corner;
    return std::min(corner > 0 ? distance_on(curve, point, corner - 1) : INFINITY,
                    corner + 1 < points_.size() ? distance_on(curve, point, corner) : INFINITY);
  }

  double distance_anywhere(const BRepAdaptor_Curve& curve, const gp_Pnt& point, std::size_t& chord) const {
    constexpr double kArcOverChord = 1.5;  // As long as an arc that turns by nearly half a circle.
    double best = INFINITY;
    for (const gp_Pnt& corner : points_) best = std::min(best, point.Distance(corner));
    for (std::size_t i = 0; i + 1 < points_.size(); ++i) {
      const double arc = kArcOverChord * points_[i].Distance(points_[i + 1]);
      if (point.Distance(points_[i]) + point.Distance(points_[i + 1]) > 2 * best + arc) continue;
      if (const double distance = distance_on(curve, point, i); distance < best)
        std::tie(best, chord) = std::pair(distance, i);
    }
    return best;
  }

  TopoDS_Edge edge_;
  std::vector<double> places_;
  std::vector<gp_Pnt> points_;
  Bnd_Box box_;
};

class SampledFace {
 public:
  explicit SampledFace(const TopoDS_Face& face) : face_(face) {
    Bnd_Box box;
    for (const TopoDS_Shape& vertex : all_of(face, TopAbs_VERTEX))
      box.Add(BRep_Tool::Pnt(TopoDS::Vertex(vertex)));
    if (!box.IsVoid()) centre_ = (box.CornerMin().XYZ() + box.CornerMax().XYZ()) / 2;
    slack_ = BRep_Tool::MaxTolerance(face, TopAbs_VERTEX);
  }

  [[nodiscard]] double key() const { return key_of(centre_); }
  [[nodiscard]] double slack() const { return slack_; }
  [[nodiscard]] bool pairs_with(const SampledFace& other, double reach) const {
    return (centre_ - other.centre_).Modulus() <= reach;
  }

  [[nodiscard]] double distance_to(const SampledFace& other, double tolerance) const {
    constexpr int kSteps = 7;  // A surface that a curve's parameter has changed differs nearly everywhere.
    const BRepAdaptor_Surface own(face_);
    ShapeAnalysis_Surface projector(BRep_Tool::Surface(other.face_));
    double worst = 0;
    for (int i = 0; i < kSteps && worst <= tolerance; ++i) {
      for (int j = 0; j < kSteps; ++j) {
        const gp_Pnt2d uv(std::lerp(own.FirstUParameter(), own.LastUParameter(), (i + 0.5) / kSteps),
                          std::lerp(own.FirstVParameter(), own.LastVParameter(), (j + 0.5) / kSteps));
        const gp_Pnt point = own.Value(uv.X(), uv.Y());
        const auto from = [&](const gp_Pnt2d& foot) { return point.Distance(projector.Value(foot)); };
        double distance = from(uv);
        if (distance > Precision::Confusion())
          distance = std::min(distance, from(projector.NextValueOfUV(uv, point, Precision::Intersection())));
        if (distance > tolerance)
          distance = std::min(distance, from(projector.ValueOfUV(point, Precision::Intersection())));
        worst = std::max(worst, distance);
      }
    }
    return worst;
  }

 private:
  TopoDS_Face face_;
  gp_XYZ centre_;
  double slack_;  ///< How far an importer may have moved its vertices.
};

std::vector<SampledEdge> edges_of(const TopoDS_Shape& shape) {
  std::vector<SampledEdge> edges;
  for (const TopoDS_Shape& edge : all_of(shape, TopAbs_EDGE)) {
    Interval range;
    BRep_Tool::Range(TopoDS::Edge(edge), range.lower, range.upper);  // Of a pcurve, if it has no other curve.
    if (!BRep_Tool::Degenerated(TopoDS::Edge(edge)) && range.width() > 0)
      edges.emplace_back(TopoDS::Edge(edge));
  }
  std::ranges::sort(edges, {}, &SampledEdge::key);
  return edges;
}

std::vector<SampledFace> faces_of(const TopoDS_Shape& shape, bool elementary_too) {
  std::vector<SampledFace> faces;
  for (const TopoDS_Shape& found : all_of(shape, TopAbs_FACE)) {
    const TopoDS_Face& face = TopoDS::Face(found);
    if (BRep_Tool::IsGeometric(face) &&
        (elementary_too || BRepAdaptor_Surface(face, false).GetType() > GeomAbs_Torus))
      faces.emplace_back(face);
  }
  std::ranges::sort(faces, {}, &SampledFace::key);
  return faces;
}

/// Adds the distance from each of `from` to the nearest of `to` that it pairs with.
/// `otherwise` may find a nearer place for one that has no such partner within the tolerance.
template <class Sampled, class Reach, class Fallback>
void measure(const std::vector<Sampled>& from, const std::vector<Sampled>& to, const Reach& reach_of,
             const Fallback& otherwise, double tolerance, int threads, Distances& found) {
  std::vector<double> nearest(from.size(), INFINITY);
  for_each_job(std::vector<double>(from.size(), 1), threads, {}, [&](std::size_t i) {
    const double reach = reach_of(from[i]);
    auto other = std::ranges::lower_bound(to, from[i].key() - reach, {}, &Sampled::key);
    for (; other != to.end() && other->key() <= from[i].key() + reach && nearest[i] > 0; ++other) {
      if (from[i].pairs_with(*other, reach))
        nearest[i] = std::min(nearest[i], from[i].distance_to(*other, tolerance));
    }
    if (nearest[i] > tolerance) nearest[i] = std::min(nearest[i], otherwise(from[i], to));
  });
  for (const double distance : nearest) {
    found.unpaired += std::isinf(distance) ? 1 : 0;
    found.largest = std::max(found.largest, std::isinf(distance) ? 0 : distance);
  }
}

}  // namespace

Distances edge_distances(const TopoDS_Shape& before, const TopoDS_Shape& after, double tolerance, int threads,
                         bool joined) {
  const std::vector<SampledEdge> old_edges = edges_of(before);
  const std::vector<SampledEdge> new_edges = edges_of(after);
  const auto reach = [&](const SampledEdge& /*edge*/) { return kReach * tolerance; };
  const auto otherwise = [&](const SampledEdge& edge, const std::vector<SampledEdge>& others) -> double {
    return joined ? edge.distance_to_any(others, tolerance) : INFINITY;
  };
  Distances found;
  measure(old_edges, new_edges, reach, otherwise, tolerance, threads, found);
  measure(new_edges, old_edges, reach, otherwise, tolerance, threads, found);
  return found;
}

double distance_along_edges(const TopoDS_Shape& before, const TopoDS_Shape& after, double tolerance,
                            int threads) {
  const auto reach = [&](const SampledEdge& /*edge*/) { return kReach * tolerance; };
  const auto along = [&](const SampledEdge& edge, const std::vector<SampledEdge>& others) {
    return edge.distance_to_any(others, tolerance);
  };
  Distances found;
  measure(edges_of(before), edges_of(after), reach, along, tolerance, threads, found);
  return found.unpaired > 0 ? INFINITY : found.largest;
}

Distances surface_distances(const TopoDS_Shape& before, const TopoDS_Shape& after, double tolerance,
                            int threads) {
  const auto reach = [&](const SampledFace& face) { return kReach * tolerance + 2 * face.slack(); };
  const auto nowhere = [](const auto& /*face*/, const auto& /*others*/) -> double { return INFINITY; };
  Distances found;
  measure(faces_of(before, false), faces_of(after, true), reach, nowhere, tolerance, threads, found);
  return found;
}

}  // namespace reparam::occt
