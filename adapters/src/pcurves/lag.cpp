// Knots are inserted around the parameter t, so that two neighbouring poles act only there. Each is moved
// along the pcurve's tangent at its own place. With m the vector from the curve to the surface, Newton's
// method finds the two moves from |m(t)| = width and d|m|/dt = 0.
//
// The papers move the peak under a sample instead, with a Möbius map of the curve and all its pcurves. That
// makes a polynomial curve rational and uneven, which costs fillets, and lines and circles take no such map.
#include "pcurves/lag.hpp"

#include <Geom2d_BSplineCurve.hxx>
#include <Precision.hxx>
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <span>

#include "gap/sampler.hpp"
#include "pcurves/pcurve_fit.hpp"
#include "pcurves/trace.hpp"
#include "reparam/occt/curves.hpp"

namespace reparam::occt {
namespace {

class Lag {
 public:
  /// `span` is the width of the new spans.
  Lag(const Handle(Geom_Curve) & curve, const EdgeOnFace& face, const Curve& pcurve, double t, double span)
      : curve_(curve), face_(face), spline_(to_occt_2d(pcurve)), t_(t), span_(span) {
    constexpr int kLeastDegree = 3;  // For a lag that is C2.
    if (spline_->IsPeriodic()) spline_->SetNotPeriodic();
    spline_->IncreaseDegree(std::max(spline_->Degree(), kLeastDegree));
    const int degree = spline_->Degree();
    for (int k = 0; k <= degree + 2; ++k) add_knot(t + span * (k - (degree + 2) / 2.0));
    const NCollection_Array1<double>& knots = spline_->KnotSequence();
    const auto abscissa = [&](int pole) {
      return std::accumulate(&knots(pole + 1), &knots(pole + 1) + degree, 0.0) / degree;
    };
    while (first_ + 2 < spline_->NbPoles() - 1 && abscissa(first_ + 1) < t) ++first_;
    for (const int k : {0, 1}) {
      poles_[k] = spline_->Pole(first_ + k);
      tangents_[k] = spline_->DN(abscissa(first_ + k), 1);
    }
    reach_ = {knots(first_), knots(first_ + degree + 2)};
    face_.pcurve = spline_;
  }

  /// False if Newton's method fails.
  bool solve(double width) {
    constexpr int kSteps = 8;  // It converges in three or four.
    constexpr double kClose =
        1e-3;  // Of the width, for the slope over a span: the peak is then off by 1e-6 of it.
    const double probe = kProbe * span_;
    const gp_Vec miss = miss_at({0, 0}, t_);
    const gp_Vec along = (miss_at({probe, probe}, t_) - miss) / probe;
    // The root of |miss + shift along| = width that goes on in the direction in which the pcurve lags
    // already.
    const double half = miss.Dot(along) / along.SquareMagnitude();
    const double root =
        std::sqrt(half * half + (width * width - miss.SquareMagnitude()) / along.SquareMagnitude());
    gp_XY shifts = gp_XY(1, 1) * (std::copysign(root, half) - half);
    for (int step = 0; step < kSteps && std::abs(shifts.X()) + std::abs(shifts.Y()) < span_; ++step) {
      const gp_XY error = errors(shifts, width);
      if (std::abs(error.X()) < kClose * width && std::abs(error.Y()) < kClose * width) return true;
      const double change = 1e-2 * root;
      const gp_Mat2d slopes((errors(shifts + gp_XY(change, 0), width) - error) / change,
                            (errors(shifts + gp_XY(0, change), width) - error) / change);
      if (slopes.IsSingular()) return false;
      shifts -= error.Multiplied(slopes.Inverted());
    }
    return false;
  }

  [[nodiscard]] const EdgeOnFace& face() const { return face_; }
  /// The parameters at which the pcurve has changed.
  [[nodiscard]] Interval reach() const { return reach_; }

 private:
  /// Of a span, for difference quotients. Gaps are small, so a finer step would drown in roundoff.
  static constexpr double kProbe = 1.0 / 64;

  void add_knot(double knot) {
    const double scale = std::pow(10, std::ceil(std::log10(16 / span_)));  // Few digits keep a file small.
    knot = std::round(knot * scale) / scale;
    int below = 0;
    int above = 0;
    spline_->LocateU(knot, span_ / 4, below, above);
    if (below != above && knot > face_.range.lower && knot < face_.range.upper) spline_->InsertKnot(knot);
  }

  void shift(const gp_XY& shifts) {
    for (const int k : {0, 1})
      spline_->SetPole(first_ + k, poles_[k].Translated(tangents_[k] * shifts.Coord(k + 1)));
  }

  gp_Vec miss_at(const gp_XY& shifts, double t) {
    shift(shifts);
    return GapSampler(curve_, face_).miss(t);
  }

  /// How far the gap at t is from the width, and how much it changes over a span there.
  gp_XY errors(const gp_XY& shifts, double width) {
    shift(shifts);
    const GapSampler gap(curve_, face_);
    const double step = kProbe * span_;
    return {gap.miss(t_).Magnitude() - width,
            (gap.miss(t_ + step).Magnitude() - gap.miss(t_ - step).Magnitude()) / (2 * kProbe)};
  }

  const Handle(Geom_Curve) & curve_;
  EdgeOnFace face_;
  Handle(Geom2d_BSplineCurve) spline_;
  double t_;
  double span_;
  int first_ = 2;  ///< Of the two poles. Those at the ends stay.
  std::array<gp_Pnt2d, 2> poles_;
  std::array<gp_Vec2d, 2> tangents_;
  Interval reach_;
};

/// The inner places at which an importer measures, from the widest gap to the narrowest.
std::vector<double> importer_places(const Handle(Geom_Curve) & curve, const EdgeOnFace& face) {
  const GapSampler gap(curve, face);
  std::vector<std::pair<double, double>> places;
  for (int i = 1; i < kImporterSteps; ++i) {
    const double t = std::lerp(face.range.lower, face.range.upper, 1.0 * i / kImporterSteps);
    places.emplace_back(-gap.miss(t).Magnitude(), t);
  }
  std::ranges::sort(places);
  std::vector<double> found(places.size());
  std::ranges::transform(places, found.begin(), &std::pair<double, double>::second);
  return found;
}

}  // namespace

// The least lag is needed where the gap is widest already. A narrower lag makes a sharper peak, which stands
// out of any slope, and strays less from a trace that bends. But an importer has to hit it more exactly.
std::optional<NewPcurve> with_visible_peak(const Handle(Geom_Curve) & curve, const EdgeOnFace& face,
                                           double width, double tolerance) {
  constexpr std::size_t kPlaces = 3;
  constexpr double kNoise = 3e-4;  // Of the width. Rounding by that much leaves the peak in its place.
  const bool has_own_trace = face.entity != 0;  // Otherwise the pcurve is ours anyway.
  const Approximation old = pcurve_spline(face, face.range);
  const std::vector<double> places = importer_places(curve, face);
  for (const double spans : {4, 16, 1}) {  // To each of the importer's steps.
    for (const double t : std::span(places).first(kPlaces)) {
      Lag lag(curve, face, old.curve, t, face.range.width() / kImporterSteps / spans);
      if (!lag.solve(width)) continue;
      NewPcurve found = {lag.face(), {}};
      found.face.pcurve_error = 0;
      if (!has_own_trace)
        found.face.pcurve =
            to_occt_2d(with_fewer_digits(to_curve_2d(found.face.pcurve), face.support, kNoise * width));
      SeenGap gap;
      gap.add(GapSampler(curve, found.face));
      // Half of the importer's margin is left for its own rounding of the edge's range.
      if (gap.peak > std::midpoint(1.0, kImporterMargin) * gap.seen) continue;
      const double bound = bound_gap(curve, found.face, std::min(width / 100, tolerance / 8)).upper;
      found.gap = std::isfinite(bound) ? Gap{bound} : Gap{gap.peak, false};
      if (!has_own_trace) return found;
      // Each trace is within the gap of the curve.
      found.trace_move = trace_distance(face.support, old.curve.segment(lag.reach()), face.support,
                                        to_curve_2d(found.face.pcurve).segment(lag.reach()),
                                        bound + measure_gap(curve, face).width, tolerance);
      if (std::isfinite(found.trace_move)) return found;
    }
  }
  return {};
}

}  // namespace reparam::occt
