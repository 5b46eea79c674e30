#include "pcurves/importer_gap.hpp"

#include <Geom2dAPI_Interpolate.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <Precision.hxx>
#include <ShapeConstruct_ProjectCurveOnSurface.hxx>
#include <algorithm>
#include <cmath>

#include "geometry/transform.hpp"
#include "platform/occt_version.hpp"
#include "reparam/occt/curves.hpp"

namespace reparam::occt {
namespace {

/// The importers check an edge at the ends of so many equal steps, and project at least those points.
constexpr int kImporterSteps = 22;
/// Enough to find the peaks between them. A prime, as they take multiples of their steps for many knots.
constexpr int kFineSteps = 181;

bool is_trusted(double gap, double uncertainty) { return gap <= std::min(1.0, 2 * uncertainty); }

/// The largest of `distance(t)` at the ends of equal steps.
template <class Distance>
double largest(Interval range, int steps, const Distance& distance) {
  double found = 0;
  for (int i = 0; i <= steps; ++i)
    found = std::max(found, distance(std::lerp(range.lower, range.upper, 1.0 * i / steps)));
  return found;
}

}  // namespace

bool SeenGap::is_covered() const {
  constexpr double kImporterMargin = 1.00001;
  return widest <= std::max(kImporterMargin * seen, Precision::Confusion());
}

SeenGap seen_gap(const Pcurve& pcurve, const Curve& curve) {
  const Curve& own = pcurve.stand_in.curve;
  const Interval range = own.domain();
  const GeomAdaptor_Surface surface(pcurve.chart.surface);
  const auto gap_at = [&](double t) {
    const gp_XY uv = pcurve.chart.uv(own.point(t));
    gp_XYZ point = to_pnt(curve.point(t)).XYZ();
    pcurve.placement.Transforms(point);
    return pcurve.chart.unit * surface.Value(uv.X(), uv.Y()).Distance(point);
  };
  SeenGap found;
  double seen_at = range.lower;
  for (int i = 0; i <= kImporterSteps; ++i) {
    const double t = std::lerp(range.lower, range.upper, 1.0 * i / kImporterSteps);
    if (const double gap = gap_at(t); gap > found.seen) std::tie(found.seen, seen_at) = std::pair(gap, t);
  }
  found.widest = found.seen;
  // The peak is usually right beside the widest sample, which spares the search for another.
  for (const double steps : {-0.3, -0.03, 0.03, 0.3})
    found.widest = std::max(found.widest, gap_at(std::clamp(seen_at + steps * range.width() / kImporterSteps,
                                                            range.lower, range.upper)));
  if (found.is_covered())
    found.widest =
        std::max(found.widest,
                 largest(range, kImporterSteps * (2 + static_cast<int>(own.poles().size()) / 4), gap_at));
  return found;
}

double importer_gap(const BareFace& face, const Curve& curve, const Curve* pcurve, double uncertainty) {
  const Chart& chart = face.chart;
  const GeomAdaptor_Surface surface(chart.surface);
  const Curve placed = transformed(curve, face.placement);
  const Interval range = (pcurve != nullptr ? *pcurve : curve).domain();
  const auto gap_at = [&](const gp_XY& uv, double t) {
    return chart.unit * surface.Value(uv.X(), uv.Y()).Distance(to_pnt(placed.point(t)));
  };
  const auto given = [&](double t) { return gap_at(chart.uv(pcurve->point(t)), t); };
  const double seen = pcurve != nullptr ? largest(range, kImporterSteps, given) : INFINITY;
  if (!is_trusted(seen, uncertainty)) {
    ShapeConstruct_ProjectCurveOnSurface projector;
    projector.Init(chart.surface, std::max(uncertainty, Precision::Confusion()) / chart.unit);
    Handle(Geom_Curve) in_space = to_occt(placed);
    Handle(Geom2d_Curve) own;
    projector.Perform(in_space, range.lower, range.upper, own);
    const auto projected = [&](double t) { return gap_at(own->Value(t).XY(), t); };
    if (!own.IsNull() && largest(range, kImporterSteps, projected) < seen)
      return largest(range, kFineSteps, projected);
  }
  return pcurve != nullptr ? largest(range, kFineSteps, given) : INFINITY;
}

bool survives_import(const Pcurve& pcurve, double gap, double uncertainty, double margin) {
  if (is_trusted(gap, uncertainty) || pcurve.chart.is_plane()) return true;
  const Curve& own = pcurve.stand_in.curve;
  const Handle(platform::SharedPoints2d) points = new platform::SharedPoints2d(1, kImporterSteps + 1);
  const Handle(platform::SharedReals) places = new platform::SharedReals(1, kImporterSteps + 1);
  for (int i = 0; i <= kImporterSteps; ++i) {
    places->SetValue(i + 1, std::lerp(own.domain().lower, own.domain().upper, 1.0 * i / kImporterSteps));
    points->SetValue(i + 1, pcurve.chart.uv(own.point(places->Value(i + 1))));
  }
  try {
    Geom2dAPI_Interpolate spline(points, places, false, gp::Resolution());
    spline.Perform();
    const GeomAdaptor_Surface surface(pcurve.chart.surface);
    const auto swing = [&](double t) {
      const gp_XY uv = pcurve.chart.uv(own.point(t));
      const gp_Pnt2d other = spline.Curve()->Value(t);
      return surface.Value(uv.X(), uv.Y()).Distance(surface.Value(other.X(), other.Y()));
    };
    const double half_step = own.domain().width() / (2 * kImporterSteps);
    const Interval middles = {own.domain().lower + half_step, own.domain().upper - half_step};
    return pcurve.chart.unit * largest(middles, kImporterSteps - 1, swing) <= margin;
  } catch (const Standard_Failure&) {
    return false;
  }
}

}  // namespace reparam::occt
