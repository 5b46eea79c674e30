#include "files/verify.hpp"

#include <fmt/core.h>

#include <BRepAdaptor_Curve.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <numeric>

#include "batch/parallel.hpp"

namespace reparam::occt {
namespace {

std::vector<TopoDS_Shape> all_of(const TopoDS_Shape& shape, TopAbs_ShapeEnum type) {
  TopTools_IndexedMapOfShape found;
  TopExp::MapShapes(shape, type, found);
  return {found.cbegin(), found.cend()};
}

double invalid_faces(const TopoDS_Shape& shape, int threads) {
  const std::vector<TopoDS_Shape> faces = all_of(shape, TopAbs_FACE);
  std::vector<double> invalid(faces.size(), 1);
  for_each_job(std::vector<double>(faces.size(), 1), threads, {},
               [&](std::size_t i) { invalid[i] = BRepCheck_Analyzer(faces[i]).IsValid() ? 0 : 1; });
  return std::accumulate(invalid.begin(), invalid.end(), 0.0);
}

/// A spline edge as a polygon, from which distances are refined.
class Track {
 public:
  explicit Track(const TopoDS_Edge& edge) : edge_(edge) {
    const BRepAdaptor_Curve curve(edge);
    NCollection_Array1<double> breaks(1, curve.NbIntervals(GeomAbs_CN) + 1);
    curve.Intervals(breaks, GeomAbs_CN);
    const int steps = std::max(4, 48 / breaks.Size());
    for (int i = 1; i < breaks.Size(); ++i) {
      for (int k = 0; k < steps; ++k) places_.push_back(std::lerp(breaks(i), breaks(i + 1), 1.0 * k / steps));
    }
    places_.push_back(breaks.Last());
    for (const double t : places_) points_.push_back(curve.Value(t));
  }

  /// The same for both directions of the edge.
  [[nodiscard]] double key() const {
    return (points_.front().XYZ() + points_.back().XYZ()).Dot({0.48, 0.6, 0.64});
  }

  [[nodiscard]] bool has_ends_of(const Track& other, double reach) const {
    const auto near = [&](const gp_Pnt& a, const gp_Pnt& b) {
      return a.Distance(points_.front()) <= reach && b.Distance(points_.back()) <= reach;
    };
    return near(other.points_.front(), other.points_.back()) ||
           near(other.points_.back(), other.points_.front());
  }

  /// The largest distance of some inner points of the other from this one.
  [[nodiscard]] double distance_from(const Track& other) const {
    constexpr std::size_t kPoints = 17;
    const BRepAdaptor_Curve curve(edge_);
    double worst = 0;
    for (std::size_t k = 1; k < kPoints; ++k)
      worst = std::max(worst, distance(curve, other.points_[k * other.points_.size() / kPoints]));
    return worst;
  }

 private:
  [[nodiscard]] double distance(const BRepAdaptor_Curve& curve, const gp_Pnt& point) const {
    double best = INFINITY;
    for (const gp_Pnt& corner : points_) best = std::min(best, point.Distance(corner));
    for (std::size_t i = 0; i + 1 < points_.size(); ++i) {
      const double chord = points_[i].Distance(points_[i + 1]);
      if (point.Distance(points_[i]) + point.Distance(points_[i + 1]) > 2 * best + 1.5 * chord) continue;
      Interval range = {places_[i], places_[i + 1]};
      for (int step = 0; step < 48; ++step) {  // Bisects on the side to which the point lies.
        const double middle = range.lower + range.width() / 2;
        gp_Pnt foot;
        gp_Vec tangent;
        curve.D1(middle, foot, tangent);
        (gp_Vec(foot, point).Dot(tangent) > 0 ? range.lower : range.upper) = middle;
        best = std::min(best, foot.Distance(point));
      }
    }
    return best;
  }

  TopoDS_Edge edge_;
  std::vector<double> places_;
  std::vector<gp_Pnt> points_;
};

std::vector<Track> tracks_of(const TopoDS_Shape& shape) {
  std::vector<Track> tracks;
  for (const TopoDS_Shape& found : all_of(shape, TopAbs_EDGE)) {
    const TopoDS_Edge& edge = TopoDS::Edge(found);
    Interval range;
    if (BRep_Tool::Curve(edge, range.lower, range.upper).IsNull() || range.width() <= 0) continue;
    const GeomAbs_CurveType type = BRepAdaptor_Curve(edge).GetType();
    if (type == GeomAbs_BSplineCurve || type == GeomAbs_BezierCurve) tracks.emplace_back(edge);
  }
  std::ranges::sort(tracks, {}, &Track::key);
  return tracks;
}

/// For each spline edge before, the distance to the nearest after that has its ends. Infinite if none has.
std::vector<double> deviations(const TopoDS_Shape& before, const TopoDS_Shape& after, double tolerance,
                               int threads) {
  const std::vector<Track> from = tracks_of(before);
  const std::vector<Track> to = tracks_of(after);
  const double reach = 10 * tolerance;
  std::vector<double> found(from.size(), INFINITY);
  for_each_job(std::vector<double>(from.size(), 1), threads, {}, [&](std::size_t i) {
    auto other = std::ranges::lower_bound(to, from[i].key() - 2 * reach, {}, &Track::key);
    for (; other != to.end() && other->key() <= from[i].key() + 2 * reach; ++other) {
      if (other->has_ends_of(from[i], reach)) found[i] = std::min(found[i], other->distance_from(from[i]));
    }
  });
  return found;
}

}  // namespace

std::vector<Comparison> verify(const TopoDS_Shape& before, const TopoDS_Shape& after,
                               const CleanOptions& options, Report& report) {
  std::vector<Comparison> figures;
  const auto fail = [](const std::string& what) {
    return Error(fmt::format("verification failed, so nothing was written: {}", what));
  };
  for (const auto& [name, type] : {std::pair{"solids", TopAbs_SOLID},
                                   {"faces", TopAbs_FACE},
                                   {"edges", TopAbs_EDGE},
                                   {"vertices", TopAbs_VERTEX}}) {
    const Comparison& count =
        figures.emplace_back(Comparison{name, static_cast<double>(all_of(before, type).size()),
                                        static_cast<double>(all_of(after, type).size())});
    if (count.before == count.after) continue;
    const std::string change = fmt::format("OCCT imports {} {} from the input, and {} from the output",
                                           count.before, name, count.after);
    if (type == TopAbs_SOLID || type == TopAbs_FACE) throw fail(change);
    report.warnings.push_back(change + "; its importer splits and merges edges as it heals a model");
  }
  const Comparison invalid = {"invalid_faces", invalid_faces(before, options.threads),
                              invalid_faces(after, options.threads)};
  if (invalid.after > invalid.before)
    throw fail(fmt::format("OCCT finds {} invalid faces in the input, and {} in the output", invalid.before,
                           invalid.after));
  double worst = 0;
  double unpaired = 0;
  for (const double distance : deviations(before, after, report.tolerance, options.threads)) {
    if (std::isinf(distance))
      ++unpaired;
    else
      worst = std::max(worst, distance);
  }
  if (worst > report.tolerance) throw fail(fmt::format("an edge lies {:.3g} mm from where it was", worst));
  if (unpaired > 0)
    report.warnings.push_back(fmt::format(
        "{} spline edges of the imported input have no edge with the same ends in the imported output",
        unpaired));
  figures.insert(figures.end(), {invalid, {"unpaired_edges", 0, unpaired}, {"sampled_deviation", 0, worst}});
  return figures;
}

}  // namespace reparam::occt
