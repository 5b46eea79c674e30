#include "gap/surface_model.hpp"

#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Hyperbola.hxx>
#include <Geom_Line.hxx>
#include <Geom_OffsetCurve.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_Parabola.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <cmath>
#include <memory>

#include <NCollection_Array1.hxx>
#include <span>
#include "geometry/convert.hpp"

namespace reparam::occt {
namespace {

template <class Xyz>
Point point_of(const Xyz& xyz, double factor = 1) {
  return {factor * xyz.X(), factor * xyz.Y(), factor * xyz.Z()};
}

std::span<const double> view_of(const NCollection_Array1<double>& knots) {
  return {&knots.First(), static_cast<std::size_t>(knots.Size())};
}

KnotVector bezier(int degree) { return {degree, KnotVector::bezier_knots(degree)}; }

template <class Spline>
CurveModel spline_curve(const Handle(Spline) & curve, const KnotVector& knots) {
  const auto model = std::make_shared<SplineModel>(knots, KnotVector{}, [curve](int i, int /*j*/) {
    const int index = i % curve->NbPoles() + 1;
    return SplineModel::Pole{point_of(curve->Pole(index)), curve->Weight(index)};
  });
  return {knots,
          [model](const SpanParameter& t, int derivatives) { return model->curve_jet(t, derivatives); }};
}

template <class Spline>
SurfaceModel spline_surface(const Handle(Spline) & surface, const KnotVector& u_knots,
                            const KnotVector& v_knots) {
  const auto model = std::make_shared<SplineModel>(u_knots, v_knots, [surface](int i, int j) {
    const int row = i % surface->NbUPoles() + 1;
    const int column = j % surface->NbVPoles() + 1;
    return SplineModel::Pole{point_of(surface->Pole(row, column)), surface->Weight(row, column)};
  });
  return {{u_knots, v_knots}, [model](const SpanParameter& u, const SpanParameter& v, bool derivatives) {
            return model->surface_jet(u, v, derivatives);
          }};
}

/// origin + t a + t^2 b: a line or a parabola.
CurveModel quadratic(const Point& origin, const Point& a, const Point& b = {}) {
  return {
      {}, [=](const SpanParameter& t, int /*derivatives*/) {
        const TaylorVector mean_slope = t.value * b + a;
        return CurveJet{t.value * mean_slope + origin, mean_slope + t.value * b, 2.0 * constant_vector(b)};
      }};
}

CurveModel ellipse(const Point& centre, const Point& a, const Point& b) {
  return {{}, [=](const SpanParameter& t, int /*derivatives*/) {
            const auto [c, s] = cos_sin(t.value);
            const TaylorVector radius = c * a + s * b;
            return CurveJet{radius + centre, c * b - s * a, -1.0 * radius};
          }};
}

CurveModel hyperbola(const Point& centre, const Point& a, const Point& b) {
  return {{}, [=](const SpanParameter& t, int /*derivatives*/) {
            const TaylorModel rising = 0.5 * exp(t.value);
            const TaylorModel falling = 0.5 * exp(-1.0 * t.value);
            const TaylorVector radius = (rising + falling) * a + (rising - falling) * b;
            return CurveJet{radius + centre, (rising - falling) * a + (rising + falling) * b, radius};
          }};
}

/// c + distance n, where n = q / |q| and q = c' x direction. So n' = (q' - (n . q') n) / |q|.
CurveModel offset_curve(const CurveModel& basis, double distance, const Point& direction) {
  return {basis.knots, [=](const SpanParameter& t, int derivatives) {
            CurveJet jet = basis.jet(t, derivatives + 1);
            const TaylorVector q = cross(jet[1], constant_vector(direction));
            const TaylorModel length = sqrt(dot(q, q));
            const TaylorVector normal = q / length;
            jet[0] = jet[0] + distance * normal;
            if (derivatives == 0) return jet;
            const TaylorVector turn = cross(jet[2], constant_vector(direction));
            jet[1] = jet[1] + distance * ((turn - dot(normal, turn) * normal) / length);
            return jet;
          }};
}

std::optional<CurveModel> conic_model(const Handle(Geom_Conic) & conic) {
  const Point centre = point_of(conic->Location());
  const auto x = [&](double length) { return point_of(conic->Position().XDirection(), length); };
  const auto y = [&](double length) { return point_of(conic->Position().YDirection(), length); };
  if (const auto c = Handle(Geom_Circle)::DownCast(conic))
    return ellipse(centre, x(c->Radius()), y(c->Radius()));
  if (const auto c = Handle(Geom_Ellipse)::DownCast(conic))
    return ellipse(centre, x(c->MajorRadius()), y(c->MinorRadius()));
  if (const auto c = Handle(Geom_Hyperbola)::DownCast(conic))
    return hyperbola(centre, x(c->MajorRadius()), y(c->MinorRadius()));
  if (const auto c = Handle(Geom_Parabola)::DownCast(conic))
    return c->Focal() == 0 ? quadratic(centre, x(1)) : quadratic(centre, y(1), x(1 / (4 * c->Focal())));
  return {};
}

std::optional<CurveModel> plain_curve_model(const Handle(Geom_Curve) & curve) {
  if (const auto c = Handle(Geom_BSplineCurve)::DownCast(curve))
    return spline_curve(c, {c->Degree(), view_of(c->KnotSequence()), c->IsPeriodic()});
  if (const auto c = Handle(Geom_BezierCurve)::DownCast(curve)) return spline_curve(c, bezier(c->Degree()));
  if (const auto c = Handle(Geom_Line)::DownCast(curve))
    return quadratic(point_of(c->Position().Location()), point_of(c->Position().Direction()));
  const auto conic = Handle(Geom_Conic)::DownCast(curve);
  return conic.IsNull() ? std::nullopt : conic_model(conic);
}

SurfaceModel extrusion(const CurveModel& profile, const Point& direction) {
  return {{profile.knots, {}}, [=](const SpanParameter& u, const SpanParameter& v, bool derivatives) {
            const CurveJet jet = profile.jet(u, derivatives ? 1 : 0);
            return SurfaceJet{jet[0] + v.value * direction, jet[1], constant_vector(direction)};
          }};
}

/// The profile is in the frame's own coordinates, and turns about its z axis from x towards y.
SurfaceModel revolution(const CurveModel& profile, const gp_Ax3& frame) {
  const auto placed = [x = point_of(frame.XDirection()), y = point_of(frame.YDirection()),
                       z = point_of(frame.Direction())](const TaylorVector& local, const CosSin& turn) {
    return (turn.cos * local[0] - turn.sin * local[1]) * x + (turn.sin * local[0] + turn.cos * local[1]) * y +
           local[2] * z;
  };
  return {{std::nullopt, profile.knots},
          [=, origin = point_of(frame.Location())](const SpanParameter& u, const SpanParameter& v,
                                                   bool derivatives) {
            const CurveJet jet = profile.jet(v, derivatives ? 1 : 0);
            const CosSin turn = cos_sin(u.value);
            const TaylorVector point = placed(jet[0], turn) + origin;
            if (!derivatives) return SurfaceJet{point};
            return SurfaceJet{point, placed({-1.0 * jet[0][1], jet[0][0], {}}, turn), placed(jet[1], turn)};
          }};
}

CurveModel in_frame(const CurveModel& curve, const gp_Ax3& frame) {
  return {curve.knots, [=](const SpanParameter& t, int derivatives) {
            CurveJet jet = curve.jet(t, derivatives);
            jet[0] = jet[0] + point_of(frame.Location(), -1);
            for (TaylorVector& vector : std::span(jet).first(derivatives + 1)) {
              const auto along = [&](const gp_Dir& d) {
                return d.X() * vector[0] + d.Y() * vector[1] + d.Z() * vector[2];
              };
              vector = {along(frame.XDirection()), along(frame.YDirection()), along(frame.Direction())};
            }
            return jet;
          }};
}

std::optional<SurfaceModel> elementary_model(const Handle(Geom_ElementarySurface) & surface) {
  const gp_Ax3& frame = surface->Position();
  const auto tube = [&](double major, double minor) {
    return revolution(ellipse({major, 0, 0}, {minor, 0, 0}, {0, 0, minor}), frame);
  };
  const auto cone = [&](double radius, double angle) {
    return revolution(quadratic({radius, 0, 0}, {std::sin(angle), 0, std::cos(angle)}), frame);
  };
  if (surface->IsKind(STANDARD_TYPE(Geom_Plane)))
    return extrusion(quadratic(point_of(frame.Location()), point_of(frame.XDirection())),
                     point_of(frame.YDirection()));
  if (const auto s = Handle(Geom_CylindricalSurface)::DownCast(surface)) return cone(s->Radius(), 0);
  if (const auto s = Handle(Geom_ConicalSurface)::DownCast(surface))
    return cone(s->RefRadius(), s->SemiAngle());
  if (const auto s = Handle(Geom_SphericalSurface)::DownCast(surface)) return tube(0, s->Radius());
  if (const auto s = Handle(Geom_ToroidalSurface)::DownCast(surface))
    return tube(s->MajorRadius(), s->MinorRadius());
  return {};
}

std::optional<SurfaceModel> swept_model(const Handle(Geom_SweptSurface) & surface) {
  const std::optional<CurveModel> profile = curve_model(surface->BasisCurve());
  if (!profile) return {};
  if (surface->IsKind(STANDARD_TYPE(Geom_SurfaceOfLinearExtrusion)))
    return extrusion(*profile, point_of(surface->Direction()));
  const auto revolved = Handle(Geom_SurfaceOfRevolution)::DownCast(surface);
  if (revolved.IsNull()) return {};
  const gp_Ax3 frame(revolved->Location(), revolved->Direction());
  return revolution(in_frame(*profile, frame), frame);
}

std::optional<SurfaceModel> plain_surface_model(const Handle(Geom_Surface) & surface) {
  if (const auto s = Handle(Geom_BSplineSurface)::DownCast(surface)) {
    return spline_surface(s, {s->UDegree(), view_of(s->UKnotSequence()), s->IsUPeriodic()},
                          {s->VDegree(), view_of(s->VKnotSequence()), s->IsVPeriodic()});
  }
  if (const auto s = Handle(Geom_BezierSurface)::DownCast(surface))
    return spline_surface(s, bezier(s->UDegree()), bezier(s->VDegree()));
  if (const auto s = Handle(Geom_SweptSurface)::DownCast(surface)) return swept_model(s);
  const auto elementary = Handle(Geom_ElementarySurface)::DownCast(surface);
  return elementary.IsNull() ? std::nullopt : elementary_model(elementary);
}

SurfaceModel offset_surface(const SurfaceModel& basis, double distance) {
  return {basis.knots, [=](const SpanParameter& u, const SpanParameter& v, bool /*derivatives*/) {
            const SurfaceJet jet = basis.jet(u, v, true);
            const TaylorVector normal = cross(jet.along_u, jet.along_v);
            return SurfaceJet{jet.point + distance * (normal / sqrt(dot(normal, normal)))};
          }};
}

}  // namespace

// OCCT merges an offset of an offset into one when it makes it, for curves and surfaces alike.
std::optional<CurveModel> curve_model(const Handle(Geom_Curve) & curve) {
  const auto offset = Handle(Geom_OffsetCurve)::DownCast(basis_of(curve));
  std::optional<CurveModel> basis =
      plain_curve_model(basis_of(offset.IsNull() ? curve : offset->BasisCurve()));
  if (offset.IsNull() || !basis) return basis;
  return offset_curve(*basis, offset->Offset(), point_of(offset->Direction()));
}

std::optional<SurfaceModel> surface_model(const Handle(Geom_Surface) & surface) {
  const auto offset = Handle(Geom_OffsetSurface)::DownCast(basis_of(surface));
  if (offset.IsNull()) return plain_surface_model(basis_of(surface));
  // The offset of an elementary surface is usually one too, which OCCT then evaluates in its place.
  if (const Handle(Geom_Surface) same = offset->Surface(); !same.IsNull())
    return plain_surface_model(basis_of(same));
  const std::optional<SurfaceModel> basis = plain_surface_model(basis_of(offset->BasisSurface()));
  if (!basis) return {};
  return offset_surface(*basis, offset->Offset());
}

}  // namespace reparam::occt
