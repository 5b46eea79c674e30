// For a rational spline of degree p, the derivative in u is a weighted mean of the terms
// p (w_(i+1) (P_(i+1) - P_i) + (w_(i+1) - w_i) (P_i - S)) / (u_(i+p+1) - u_(i+1)), over the weight at the
// point. S lies in the hull of the poles that act there, so |P_i - S| is at most the diagonal of their box.
#include "geometry/surface_speed.hpp"

#include <Bnd_Box.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <algorithm>
#include <cmath>
#include <gp_Cone.hxx>
#include <gp_Cylinder.hxx>
#include <gp_Lin.hxx>
#include <gp_Sphere.hxx>
#include <gp_Torus.hxx>
#include <optional>

#include "geometry/convert.hpp"
#include "reparam/occt/curves.hpp"

namespace reparam::occt {
namespace {

/// One direction of a net of poles, and the poles in it that act on a range.
struct Direction {
  Direction(int p, std::vector<double> all, Interval range, bool periodic)
      : degree(p), knots(std::move(all)), last(static_cast<int>(knots.size()) - p - 2) {
    if (periodic && (range.lower < knots[p] || range.upper > knots[last + 1])) return;
    while (first + p < last && knots[first + p + 1] < range.lower) ++first;
    while (last > first + p && knots[last] > range.upper) --last;
  }

  /// The factor of the step from pole i to the next.
  [[nodiscard]] double rate(int i) const {
    const double width = knots[i + degree + 1] - knots[i + 1];
    return i < last && width > 0 ? degree / width : 0;
  }

  int degree;
  std::vector<double> knots;
  int first = 0;
  int last;
};

/// `pole(i, j)` gives a point and its weight.
template <class Net>
SurfaceSpeed net_speed(const Direction& u, const Direction& v, const Net& pole) {
  Bnd_Box box;
  double lightest = INFINITY;
  for (int i = u.first; i <= u.last; ++i) {
    for (int j = v.first; j <= v.last; ++j) {
      box.Add(pole(i, j).first);
      lightest = std::min(lightest, pole(i, j).second);
    }
  }
  const double diagonal = std::sqrt(box.SquareExtent());
  SurfaceSpeed speed = {0, 0};
  for (int i = u.first; i <= u.last; ++i) {
    for (int j = v.first; j <= v.last; ++j) {
      const auto here = pole(i, j);
      const auto step = [&](const std::pair<gp_Pnt, double>& next) {
        return (next.second * next.first.Distance(here.first) +
                std::abs(next.second - here.second) * diagonal) /
               lightest;
      };
      if (i < u.last) speed[0] = std::max(speed[0], u.rate(i) * step(pole(i + 1, j)));
      if (j < v.last) speed[1] = std::max(speed[1], v.rate(j) * step(pole(i, j + 1)));
    }
  }
  return speed;
}

template <class Surface>
SurfaceSpeed patch_speed(const Surface& surface, const Direction& u, const Direction& v) {
  return net_speed(u, v, [&](int i, int j) {
    const int row = i % surface.NbUPoles() + 1;
    const int column = j % surface.NbVPoles() + 1;
    return std::pair(surface.Pole(row, column), surface.Weight(row, column));
  });
}

Direction bezier_direction(int degree) {
  std::vector<double> knots(degree + 1, 0.0);
  knots.resize(2 * knots.size(), 1.0);
  return {degree, std::move(knots), {0, 1}, false};
}

std::optional<double> curve_speed(const Handle(Geom_Curve) & curve, Interval range) {
  const Handle(Geom_Curve) basis = basis_of(curve);
  if (is_spline(basis)) {
    const Curve spline = to_curve(basis);
    const auto pole = [&](int i, int /*j*/) {
      const Point& p = spline.poles()[i];
      return std::pair(gp_Pnt(p[0], p[1], p[2]), spline.weight(i));
    };
    return net_speed({spline.degree(), spline.knots(), range, basis->IsPeriodic()}, bezier_direction(0),
                     pole)[0];
  }
  const GeomAbs_CurveType type = GeomAdaptor_Curve(basis).GetType();
  if (type == GeomAbs_OffsetCurve || type == GeomAbs_OtherCurve) return {};
  if (basis->IsPeriodic()) return basis->DN(0, 2).Magnitude();  // The major radius.
  return std::max(basis->DN(range.lower, 1).Magnitude(), basis->DN(range.upper, 1).Magnitude());
}

std::optional<SurfaceSpeed> swept_speed(const Geom_SweptSurface& surface, Interval u, Interval v) {
  const auto* revolved = dynamic_cast<const Geom_SurfaceOfRevolution*>(&surface);
  const std::optional<double> speed = curve_speed(surface.BasisCurve(), revolved != nullptr ? v : u);
  if (!speed) return {};
  if (revolved == nullptr) return SurfaceSpeed{*speed, 1};
  const double radius =
      gp_Lin(revolved->Axis()).Distance(surface.BasisCurve()->Value(v.lower + v.width() / 2));
  return SurfaceSpeed{radius + *speed * v.width() / 2, *speed};
}

SurfaceSpeed sampled_speed(const Geom_Surface& surface, Interval u, Interval v) {
  constexpr int kSteps = 12;
  SurfaceSpeed speed = {0, 0};
  for (int i = 0; i < kSteps; ++i) {
    for (int j = 0; j < kSteps; ++j) {
      gp_Pnt point;
      gp_Vec along_u;
      gp_Vec along_v;
      surface.D1(u.lower + u.width() * (i + 0.5) / kSteps, v.lower + v.width() * (j + 0.5) / kSteps, point,
                 along_u, along_v);
      speed = {std::max(speed[0], 2 * along_u.Magnitude()), std::max(speed[1], 2 * along_v.Magnitude())};
    }
  }
  return speed;
}

}  // namespace

SurfaceSpeed surface_speed(const Handle(Geom_Surface) & surface, Interval u, Interval v) {
  if (const auto trimmed = Handle(Geom_RectangularTrimmedSurface)::DownCast(surface)) {
    return surface_speed(trimmed->BasisSurface(), u, v);
  }
  if (const auto spline = Handle(Geom_BSplineSurface)::DownCast(surface)) {
    const auto& u_knots = spline->UKnotSequence();
    const auto& v_knots = spline->VKnotSequence();
    return patch_speed(*spline,
                       {spline->UDegree(), {u_knots.begin(), u_knots.end()}, u, spline->IsUPeriodic()},
                       {spline->VDegree(), {v_knots.begin(), v_knots.end()}, v, spline->IsVPeriodic()});
  }
  if (const auto bezier = Handle(Geom_BezierSurface)::DownCast(surface)) {
    return patch_speed(*bezier, bezier_direction(bezier->UDegree()), bezier_direction(bezier->VDegree()));
  }
  if (const auto swept = Handle(Geom_SweptSurface)::DownCast(surface)) {
    if (const std::optional<SurfaceSpeed> speed = swept_speed(*swept, u, v)) return *speed;
  }
  const GeomAdaptor_Surface adaptor(surface);
  switch (adaptor.GetType()) {
    case GeomAbs_Plane:
      return {1, 1};
    case GeomAbs_Cylinder:
      return {adaptor.Cylinder().Radius(), 1};
    case GeomAbs_Cone: {
      const gp_Cone cone = adaptor.Cone();
      const auto radius = [&](double at) {
        return std::abs(cone.RefRadius() + at * std::sin(cone.SemiAngle()));
      };
      return {std::max(radius(v.lower), radius(v.upper)), 1};
    }
    case GeomAbs_Sphere:
      return {adaptor.Sphere().Radius(), adaptor.Sphere().Radius()};
    case GeomAbs_Torus:
      return {adaptor.Torus().MajorRadius() + adaptor.Torus().MinorRadius(), adaptor.Torus().MinorRadius()};
    default:
      return sampled_speed(*surface, u, v);
  }
}

SurfaceSpeed surface_speed(const Handle(Geom_Surface) & surface, double scale, const Curve& pcurve) {
  const auto side = [&](int axis) {
    const auto [low, high] =
        std::ranges::minmax(pcurve.poles(), {}, [axis](const Point& p) { return p[axis]; });
    return Interval{low[axis], high[axis]};
  };
  // A bound is only needed between the old pcurve and the new one, and the margin is far more than that.
  const double margin = 0.01 * std::max(side(0).width(), side(1).width());
  const auto widened = [&](int axis) {
    return Interval{side(axis).lower - margin, side(axis).upper + margin};
  };
  const SurfaceSpeed speed = surface_speed(surface, widened(0), widened(1));
  return {scale * speed[0], scale * speed[1]};
}

}  // namespace reparam::occt
