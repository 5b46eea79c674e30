#include "analytic/form.hpp"

#include <GeomAdaptor_Surface.hxx>
#include <array>
#include <cmath>
#include <gp_Cone.hxx>
#include <gp_Cylinder.hxx>
#include <gp_Pln.hxx>
#include <gp_Sphere.hxx>
#include <gp_Torus.hxx>

namespace reparam::occt {

Form::Offset Form::offset_of(const gp_XYZ& point) const {
  const gp_XYZ& up = axis.Direction().XYZ();
  const gp_XYZ from = point - axis.Location().XYZ();
  const double z = from.Dot(up);
  if (kind == Kind::kPlane) return {z, up, 0, 0};
  const gp_XYZ across = from - up * z;
  const double rho = across.Modulus();
  const gp_XYZ out = rho > 0 ? across / rho : across;
  if (kind == Kind::kCylinder || kind == Kind::kCone) {
    const double cos = std::cos(second);
    const double sin = std::sin(second);
    return {(rho - radius) * cos - z * sin, out * cos - up * sin, -cos, -(rho - radius) * sin - z * cos};
  }
  const double from_core = std::hypot(rho - second, z);  // A sphere is a torus whose circle is a point.
  const gp_XYZ normal = from_core > 0 ? (out * (rho - second) + up * z) / from_core : up;
  return {from_core - radius, normal, -1, -normal.Dot(out)};
}

std::string_view Form::name() const {
  constexpr std::array kNames = {"plane", "cylinder", "sphere", "cone", "torus"};
  return kNames.at(static_cast<std::size_t>(kind));
}

std::optional<Form> form_of(const Handle(Geom_Surface) & surface) {
  if (surface.IsNull()) return {};
  const GeomAdaptor_Surface own(surface);
  switch (own.GetType()) {
    case GeomAbs_Plane:
      return Form{Form::Kind::kPlane, own.Plane().Axis()};
    case GeomAbs_Cylinder:
      return Form{Form::Kind::kCylinder, own.Cylinder().Axis(), own.Cylinder().Radius()};
    case GeomAbs_Sphere:
      return Form{Form::Kind::kSphere, own.Sphere().Position().Axis(), own.Sphere().Radius()};
    case GeomAbs_Cone:
      return Form{Form::Kind::kCone, own.Cone().Axis(), own.Cone().RefRadius(), own.Cone().SemiAngle()};
    case GeomAbs_Torus:
      return Form{Form::Kind::kTorus, own.Torus().Axis(), own.Torus().MinorRadius(),
                  own.Torus().MajorRadius()};
    default:
      return {};
  }
}

}  // namespace reparam::occt
