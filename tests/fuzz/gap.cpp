// The proven gap between an edge and its face, against OCCT's own evaluators, which share no code with it.
#include "gap/gap.hpp"

#include <Geom2d_Circle.hxx>
#include <Geom2d_Line.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_ToroidalSurface.hxx>

#include "profiles.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/occt/surfaces.hpp"
#include "targets.hpp"

namespace reparam::fuzz {
namespace {

struct CurveOnFace : occt::EdgeOnFace {
  Handle(Geom_Curve) curve;
};

/// Regular on the unit square of its parameters, unless a profile stops.
Handle(Geom_Surface) plain_surface(Choices& choose) {
  gp_Ax3 frame;
  if (choose.one_in(2)) frame.YReverse();
  const double radius = choose.between(1, 20);
  switch (choose.whole(0, 7)) {
    case 0:
      return new Geom_Plane(frame);
    case 1:
      return new Geom_CylindricalSurface(frame, radius);
    case 2:
      return new Geom_ConicalSurface(frame, choose.between(0.1, 1.2), radius);
    case 3:
      return new Geom_SphericalSurface(frame, radius);
    case 4:
      return new Geom_ToroidalSurface(frame, 2 * radius, radius);
    case 5:
      return new Geom_SurfaceOfLinearExtrusion(occt::to_occt(kinked_profile(choose)), gp_Dir(0.1, 1, 0.2));
    case 6:
      return new Geom_SurfaceOfRevolution(occt::to_occt(kinked_profile(choose)), gp::OZ());
    default:
      const Curve along_z = kinked_profile(choose);
      return occt::to_occt(translational_surface(along_z, kinked_profile(choose)));
  }
}

/// The knots of a clamped spline on [0, 1].
std::vector<double> even_knots(int degree, int poles) {
  std::vector<double> knots(poles + degree + 1);
  for (int i = 0; i <= poles + degree; ++i)
    knots[i] = std::clamp(1.0 * (i - degree) / (poles - degree), 0.0, 1.0);
  return knots;
}

/// On [0, 1], within the unit square. A spline may overhang it a little, and often runs along a knot line.
Handle(Geom2d_Curve) any_pcurve(Choices& choose) {
  const auto coordinate = [&] {
    return choose.one_in(4) ? choose.whole(0, 4) / 4.0 : choose.between(-0.02, 1.02);
  };
  const int kind = choose.whole(0, 3);
  if (kind == 2) return new Geom2d_Line(gp_Pnt2d(0, choose.between(0, 1)), gp::DX2d());
  if (kind == 3) return new Geom2d_Circle(gp_Ax2d({0.5, 0.5}, gp::DY2d()), choose.between(0.01, 0.5));
  Curve::Data data = {.dimension = 2, .degree = choose.whole(1, 4)};
  const int poles = data.degree + choose.whole(1, 3);
  data.knots = even_knots(data.degree, poles);
  for (int i = 0; i < poles; ++i) {
    data.poles.push_back({coordinate(), coordinate(), 0});
    if (kind == 1) data.weights.push_back(choose.between(0.5, 2));
  }
  return occt::to_occt_2d(Curve(std::move(data)));
}

gp_Pnt on_face(const CurveOnFace& edge, double t) {
  const gp_Pnt2d uv = edge.pcurve->Value(t);
  return edge.support.surface->Value(uv.X(), uv.Y());
}

/// Mostly a spline with its poles on the face, at their Greville abscissae, so that the gap has many small
/// peaks.
Handle(Geom_Curve) curve_near(const CurveOnFace& edge, Choices& choose) {
  if (choose.one_in(8)) return new Geom_Circle(gp::XOY(), on_face(edge, 0).Distance(gp::Origin()));
  Curve::Data data = {.degree = choose.whole(1, 3)};
  const int poles = data.degree + choose.whole(1, 24);
  data.knots = even_knots(data.degree, poles);
  for (int i = 0; i < poles; ++i) {
    double sum = 0;
    for (int k = 1; k <= data.degree; ++k) sum += data.knots[i + k];
    const gp_Pnt pole = on_face(edge, sum / data.degree);
    data.poles.push_back({pole.X(), pole.Y(), pole.Z()});
  }
  data.poles[choose.whole(0, poles - 1)][0] += choose.flaw(1);
  return occt::to_occt(Curve(std::move(data)));
}

CurveOnFace any_edge(Choices& choose) {
  CurveOnFace edge;
  edge.range = {0, 1};
  if (choose.one_in(4)) edge.range = {choose.between(0, 0.4), choose.between(0.6, 1)};
  const double offset = choose.one_in(4) ? choose.between(-0.1, 0.1) : 0;
  const bool placed = choose.one_in(2);
  edge.support.surface = plain_surface(choose);
  if (offset != 0) edge.support.surface = new Geom_OffsetSurface(edge.support.surface, offset, true);
  edge.pcurve = any_pcurve(choose);
  edge.curve = curve_near(edge, choose);
  if (placed) {
    gp_Trsf placement;
    placement.SetRotation(gp_Ax1({1, 2, 3}, {3, -1, 2}), choose.between(0, 6));
    edge.curve->Transform(placement.Inverted());
    edge.placement = placement;
  }
  return edge;
}

/// At even samples, and then ever closer around the widest of them.
double widest_sampled_gap(const CurveOnFace& edge) {
  constexpr int kSamples = 200;  // Eight to a span of the finest curve.
  constexpr int kHalvings = 30;  // They bring a sharp peak to within kRoundoff.
  double widest = 0;
  double widest_at = edge.range.lower;
  const auto look = [&](double t) {
    t = std::clamp(t, edge.range.lower, edge.range.upper);
    gp_XYZ on_curve = edge.curve->Value(t).XYZ();
    edge.placement.Transforms(on_curve);
    const double gap = on_face(edge, t).Distance(on_curve);
    if (gap > widest) std::tie(widest, widest_at) = std::pair(gap, t);
  };
  const double step = edge.range.width() / kSamples;
  for (int i = 0; i <= kSamples; ++i) look(edge.range.lower + i * step);
  for (int i = 1; i <= kHalvings; ++i) {
    for (const double t : {widest_at - std::ldexp(step, -i), widest_at + std::ldexp(step, -i)}) look(t);
  }
  return widest;
}

}  // namespace

void prove_gap(const std::string& bytes) {
  Choices choose(bytes);
  // A coarse bound keeps pieces whose remainders are large, and so shows whether those are true.
  const double precision = choose.power_of_ten(-7, 1);
  CurveOnFace edge;
  double widest = 0;
  try {
    edge = any_edge(choose);
    widest = widest_sampled_gap(edge);
  } catch (const Standard_Failure&) {
    return;  // OCCT finds no normal for an offset.
  }
  require_within(widest, occt::bound_gap(edge.curve, edge, precision, 0.01).upper + kRoundoff,
                 "no gap exceeds its bound");
}

}  // namespace reparam::fuzz
