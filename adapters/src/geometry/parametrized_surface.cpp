#include "geometry/parametrized_surface.hpp"

#include <GeomAdaptor_Surface.hxx>
#include <algorithm>
#include <cmath>

#include "geometry/transform.hpp"

namespace reparam::occt {
namespace {

double place(Interval range, int step, int steps) {
  return std::lerp(range.lower, range.upper, (step + 0.5) / steps);
}

}  // namespace

gp_GTrsf2d stretch(double u, double v) { return {gp_Mat2d({u, 0}, {0, v}), {0, 0}}; }

Curve ParametrizedSurface::in_uv(const Curve& pcurve) const {
  Curve::Data data = pcurve.data();
  for (Point& pole : data.poles) pole = {uv(pole).X(), uv(pole).Y(), 0};
  return Curve(std::move(data));
}

bool ParametrizedSurface::is_plane() const {
  return !surface.IsNull() && GeomAdaptor_Surface(surface).GetType() == GeomAbs_Plane;
}

// An edge may use a part of the curve only, and elsewhere the two are free to part.
bool ParametrizedSurface::keeps_up(const Curve& pcurve, const Curve& curve, double uncertainty) const {
  constexpr int kSteps = 16;
  constexpr int kEnough = 5;
  if (surface.IsNull()) return false;
  std::array<double, kSteps> gaps{};
  double length = 0;
  gp_Pnt previous;
  for (int i = 0; i < kSteps; ++i) {
    const double t = place(pcurve.domain(), i, kSteps);
    const gp_XY at = uv(pcurve.point(t));
    const gp_Pnt point = to_pnt(curve.point(t));
    gaps[i] = point.Distance(surface->Value(at.X(), at.Y()));
    length += i > 0 ? point.Distance(previous) : 0;
    previous = point;
  }
  const double reach = std::max(1e-3 * length, std::min(10 * uncertainty / unit, 0.02 * length));
  return std::ranges::count_if(gaps, [&](double gap) { return gap <= reach; }) >= kEnough;
}

SurfaceSpeed ParametrizedSurface::speed(const Curve& pcurve) const {
  constexpr int kSteps = 12;  // A peak between them only costs a second fit.
  SurfaceSpeed fastest = {0, 0};
  for (int i = 0; i < kSteps; ++i) {
    const gp_XY at = uv(pcurve.point(place(pcurve.domain(), i, kSteps)));
    gp_Pnt point;
    gp_Vec along_u;
    gp_Vec along_v;
    surface->D1(at.X(), at.Y(), point, along_u, along_v);
    for (int axis = 1; axis <= 2; ++axis) {
      const gp_Vec velocity = along_u * to_uv.Value(1, axis) + along_v * to_uv.Value(2, axis);
      fastest[axis - 1] = std::max(fastest[axis - 1], unit * velocity.Magnitude());
    }
  }
  return fastest;
}

std::optional<Approximation> ParametrizedSurface::accurate(
    const std::function<std::optional<Approximation>(double)>& source) const {
  constexpr double kRough = 1e-4;
  std::optional<Approximation> rough = source(kRough);
  if (!rough || rough->error == 0 || surface.IsNull()) return rough;
  const SurfaceSpeed around = speed(rough->curve);
  return source(kConicError / std::hypot(around[0], around[1]));
}

}  // namespace reparam::occt
