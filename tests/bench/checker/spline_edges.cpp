#include "spline_edges.hpp"

#include <BRep_Tool.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <GeomConvert.hxx>
#include <Geom_Conic.hxx>
#include <Geom_Line.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "model.hpp"

namespace checker {
namespace {

/// The ends of the polynomial pieces inside the edge's range.
std::vector<double> breaks(const SplineEdge& edge) {
  const GeomAdaptor_Curve adaptor(edge.curve, edge.first, edge.last);
  TColStd_Array1OfReal cuts(1, adaptor.NbIntervals(GeomAbs_CN) + 1);
  adaptor.Intervals(cuts, GeomAbs_CN);
  return {cuts.begin(), cuts.end()};
}

/// Samples of an edge, from which the nearest point of its curve is sought.
class SampledCurve {
 public:
  explicit SampledCurve(const SplineEdge& edge) : curve_(edge.curve) {
    // About so many in all, and so many in a span at least, keep a step nearly straight.
    constexpr int kSamples = 96;
    constexpr int kLeastPerSpan = 6;
    const std::vector<double> cuts = breaks(edge);
    const int per_span = std::max(kLeastPerSpan, kSamples / static_cast<int>(cuts.size()));
    for (std::size_t k = 0; k + 1 < cuts.size(); ++k) {
      for (int j = 0; j < per_span; ++j)
        parameters_.push_back(cuts[k] + (cuts[k + 1] - cuts[k]) * j / per_span);
    }
    parameters_.push_back(edge.last);
    for (const double t : parameters_) points_.push_back(curve_->Value(t));
  }

  [[nodiscard]] const std::vector<gp_Pnt>& points() const { return points_; }

  /// A distance below `enough` may be overestimated, but stays below it.
  [[nodiscard]] double distance(const gp_Pnt& point, double enough) const {
    constexpr double kArcOverChord = 1.5;  // A step is taken to be no longer than this many of its chords.
    double best = INFINITY;
    std::vector<double> away(points_.size());
    for (std::size_t i = 0; i < points_.size(); ++i)
      best = std::min(best, away[i] = point.Distance(points_[i]));
    for (std::size_t i = 0; i + 1 < points_.size(); ++i) {
      if ((away[i] + away[i + 1] - kArcOverChord * chord(i)) / 2 < best)
        best = std::min(best, golden_section(point, parameters_[i], parameters_[i + 1]));
    }
    if (best < enough) return best;
    // A curve that doubles back within a step misleads that search, so the steps near the point are divided.
    for (std::size_t i = 0; i + 1 < points_.size(); ++i) {
      double reach = 0;
      for (std::size_t k = i > 0 ? i - 1 : 0; k <= i + 1 && k + 1 < points_.size(); ++k) reach += chord(k);
      if (away[i] <= best + reach) best = std::min(best, least_of_minima(point, i));
    }
    return best;
  }

 private:
  [[nodiscard]] double chord(std::size_t step) const { return points_[step].Distance(points_[step + 1]); }

  /// Searches around each local minimum among finer samples of one step.
  [[nodiscard]] double least_of_minima(const gp_Pnt& point, std::size_t step) const {
    constexpr int kParts = 32;  // More find tighter folds, and cost as many evaluations.
    const auto at = [&](int j) {
      return std::lerp(parameters_[step], parameters_[step + 1], 1.0 * j / kParts);
    };
    std::vector<double> away(kParts + 1);
    for (int j = 0; j <= kParts; ++j) away[j] = point.Distance(curve_->Value(at(j)));
    double best = INFINITY;
    for (int j = 0; j <= kParts; ++j) {
      const int low = std::max(j - 1, 0);
      const int high = std::min(j + 1, kParts);
      if (away[j] <= away[low] && away[j] <= away[high])
        best = std::min(best, golden_section(point, at(low), at(high)));
    }
    return best;
  }

  [[nodiscard]] double golden_section(const gp_Pnt& point, double low, double high) const {
    constexpr double kRatio = std::numbers::phi - 1;
    constexpr int kRounds = 52;  // They narrow the range to 1e-11 of its width.
    const auto away = [&](double t) { return point.Distance(curve_->Value(t)); };
    double a = high - kRatio * (high - low);
    double b = low + kRatio * (high - low);
    double away_a = away(a);
    double away_b = away(b);
    for (int round = 0; round < kRounds; ++round) {
      if (away_a < away_b) {
        high = std::exchange(b, a);
        a = high - kRatio * (high - low);
        away_b = std::exchange(away_a, away(a));
      } else {
        low = std::exchange(a, b);
        b = low + kRatio * (high - low);
        away_a = std::exchange(away_b, away(b));
      }
    }
    return std::min(away_a, away_b);
  }

  Handle(Geom_BSplineCurve) curve_;
  std::vector<double> parameters_;
  std::vector<gp_Pnt> points_;
};

}  // namespace

std::vector<SplineEdge> spline_edges(const TopoDS_Shape& shape, bool conics_too) {
  const TopTools_IndexedMapOfShape edges = sub_shapes(shape, TopAbs_EDGE);
  std::set<const TopoDS_TShape*> seen;
  std::vector<SplineEdge> found;
  for (int i = 1; i <= edges.Extent(); ++i) {
    const TopoDS_Edge& edge = TopoDS::Edge(edges(i));
    if (!seen.insert(edge.TShape().get()).second || BRep_Tool::Degenerated(edge)) continue;
    TopLoc_Location place;
    double first = 0;
    double last = 0;
    Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, place, first, last);
    while (const auto trimmed = Handle(Geom_TrimmedCurve)::DownCast(curve)) curve = trimmed->BasisCurve();
    if (const auto spline = Handle(Geom_BSplineCurve)::DownCast(curve); spline && last > first)
      found.push_back({spline, first, last, place});
    const bool conic =
        curve && (curve->IsKind(STANDARD_TYPE(Geom_Line)) || curve->IsKind(STANDARD_TYPE(Geom_Conic)));
    if (!conics_too || !conic || !(last > first)) continue;
    const auto exact = GeomConvert::CurveToBSplineCurve(new Geom_TrimmedCurve(curve, first, last));
    found.push_back({exact, exact->FirstParameter(), exact->LastParameter(), place});
  }
  return found;
}

Speed sampled_speed(const SplineEdge& edge) {
  constexpr int kSteps = 64;       // In a span. Simpson's rule needs an even number.
  constexpr double kInset = 1e-6;  // Keeps the first and the last sample on this side of their knots.
  const std::vector<double> cuts = breaks(edge);
  double slowest = INFINITY;
  double fastest = 0;
  Speed speed;
  for (std::size_t k = 0; k + 1 < cuts.size(); ++k) {
    const double width = cuts[k + 1] - cuts[k];
    for (int j = 0; j <= kSteps; ++j) {
      gp_Pnt point;
      gp_Vec velocity;
      edge.curve->D1(cuts[k] + width * std::clamp(1.0 * j / kSteps, kInset, 1 - kInset), point, velocity);
      const double value = velocity.Magnitude();
      slowest = std::min(slowest, value);
      fastest = std::max(fastest, value);
      const int weight = j == 0 || j == kSteps ? 1 : j % 2 == 1 ? 4 : 2;
      speed.length += value * width / (3 * kSteps) * weight;
    }
  }
  const double mean = speed.length / (edge.last - edge.first);
  if (mean > 0) speed.deviation = std::max(fastest / mean - 1, 1 - slowest / mean);
  return speed;
}

Handle(Geom_BSplineCurve) segment_of(const SplineEdge& edge) {
  auto segment = Handle(Geom_BSplineCurve)::DownCast(edge.curve->Copy());
  try {
    segment->Segment(edge.first, edge.last);
  } catch (const Standard_Failure&) {
    return {};
  }
  return segment;
}

bool has_c0_knot(const SplineEdge& edge) {
  return GeomAdaptor_Curve(edge.curve, edge.first, edge.last).NbIntervals(GeomAbs_C1) > 1;
}

double sampled_distance(const SplineEdge& a, const SplineEdge& b) {
  constexpr std::size_t kMostPoints = 400;  // Each is compared with all samples of the other curve.
  constexpr double kNegligible = 1e-5;      // A tenth of the default tolerance. It saves the finer search.
  const SampledCurve first(a);
  const SampledCurve second(b);
  double worst = 0;
  for (const auto& [from, to] : {std::pair{&first, &second}, std::pair{&second, &first}}) {
    const std::size_t stride = from->points().size() / kMostPoints + 1;
    for (std::size_t i = 0; i < from->points().size(); i += stride)
      worst = std::max(worst, to->distance(from->points()[i], std::max(worst, kNegligible)));
  }
  return worst;
}

}  // namespace checker
