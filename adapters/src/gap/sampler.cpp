#include "gap/sampler.hpp"

#include <Geom2d_BSplineCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <NCollection_Array1.hxx>
#include <Precision.hxx>
#include <algorithm>
#include <cmath>
#include <numbers>

namespace reparam::occt {
namespace {

template <class Adaptor>
void add_knots(const Adaptor& curve, Interval range, std::vector<double>& breaks) {
  if (curve.GetType() != GeomAbs_BSplineCurve) return;
  const auto spline = curve.BSpline();
  for (int i = 1; i <= spline->NbKnots(); ++i) {
    double knot = spline->Knot(i);
    if (spline->IsPeriodic()) knot += std::ceil((range.lower - knot) / spline->Period()) * spline->Period();
    if (knot > range.lower && knot < range.upper) breaks.push_back(knot);
  }
}

}  // namespace

GapSampler::GapSampler(const Handle(Geom_Curve) & curve, const EdgeOnFace& face)
    : face_(face), curve_(curve), pcurve_(face.pcurve), surface_(face.support.surface) {}

gp_Vec GapSampler::miss(double t) const {
  gp_XYZ point = curve_.Value(t).XYZ();
  face_.placement.Transforms(point);
  const gp_XY uv = face_.support.to_uv.Transformed(pcurve_.Value(t).XY());
  return gp_Vec(point, surface_.Value(uv.X(), uv.Y())) * face_.support.unit;
}

double GapSampler::seen() const {
  double widest = 0;
  for (int i = 0; i <= kImporterSteps; ++i) {
    const double t = std::lerp(face_.range.lower, face_.range.upper, 1.0 * i / kImporterSteps);
    widest = std::max(widest, miss(t).Magnitude());
  }
  return widest;
}

std::vector<double> GapSampler::places() const {
  constexpr int kParts = 3;  // The error of a fit swings about twice in a span.
  std::vector<double> breaks;
  for (int i = 0; i <= kImporterSteps; ++i)
    breaks.push_back(std::lerp(face_.range.lower, face_.range.upper, 1.0 * i / kImporterSteps));
  add_knots(curve_, face_.range, breaks);
  add_knots(pcurve_, face_.range, breaks);
  std::ranges::sort(breaks);
  std::vector<double> found = {breaks.front()};
  for (const double end : breaks) {
    constexpr double kSame = 1e-9;  // Of the range: a knot that both curves have, but for a file's digits.
    const double start = found.back();
    for (int k = 1; k <= kParts && end - start > kSame * face_.range.width(); ++k)
      found.push_back(std::lerp(start, end, 1.0 * k / kParts));
  }
  return found;
}

// A golden section search. Each step leaves 0.62 of the interval, and 0.38 of the error at a smooth peak.
double GapSampler::summit(Interval around) const {
  constexpr int kSteps = 18;
  constexpr double kLonger = std::numbers::phi - 1;
  auto [behind, ahead] = around;
  double best = std::lerp(behind, ahead, 1 - kLonger);
  double gap = miss(best).Magnitude();
  for (int step = 0; step < kSteps; ++step) {
    const double t = std::lerp(behind, ahead, kLonger);
    if (const double there = miss(t).Magnitude(); there > gap) {
      std::tie(behind, best, gap) = std::tuple(best, t, there);
    } else {
      std::tie(behind, ahead) = std::pair(t, behind);
    }
  }
  return gap;
}

double GapSampler::peak(double floor) const {
  constexpr double kNear = 0.7;        // Samples miss a peak by less than the rest of it.
  constexpr std::size_t kSummits = 8;  // More only if the gap is about level, where any of them will do.
  const std::vector<double> t = places();
  std::vector<double> gaps(t.size());
  std::ranges::transform(t, gaps.begin(), [&](double at) { return miss(at).Magnitude(); });
  double widest = std::ranges::max(gaps);
  std::vector<std::pair<double, Interval>> summits;
  for (std::size_t i = 0; i < t.size(); ++i) {
    const std::size_t before = i > 0 ? i - 1 : i;
    const std::size_t after = std::min(i + 1, t.size() - 1);
    if (gaps[i] >= std::max({gaps[before], gaps[after], kNear * widest, kNear * floor}))
      summits.emplace_back(-gaps[i], Interval{t[before], t[after]});
  }
  std::ranges::stable_sort(summits, {}, &std::pair<double, Interval>::first);
  for (std::size_t k = 0; k < std::min(summits.size(), kSummits); ++k)
    widest = std::max(widest, summit(summits[k].second));
  return widest;
}

bool SeenGap::is_covered() const { return peak <= std::max(kImporterMargin * seen, Precision::Confusion()); }

}  // namespace reparam::occt
