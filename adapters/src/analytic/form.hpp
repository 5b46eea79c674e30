// The analytic surfaces as sets of points, without parameters. Each is turned about an axis, so a point's
// distance from it depends only on its height z along that axis and its distance rho from it.
#pragma once

#include <Geom_Surface.hxx>
#include <cstdint>
#include <gp_Ax1.hxx>
#include <optional>
#include <string_view>

namespace reparam::occt {

struct Form {
  /// From the simplest on.
  enum class Kind : std::uint8_t { kPlane, kCylinder, kSphere, kCone, kTorus };

  Kind kind = Kind::kPlane;
  gp_Ax1 axis = {};   ///< A plane's is its normal. A sphere and a torus have their centre at its origin.
  double radius = 0;  ///< Of a cylinder, a sphere, a cone at z = 0, or the tube of a torus.
  double second = 0;  ///< Half the opening of a cone, or the radius of the circle along which the tube runs.

  /// A point's signed distance, and how that changes with the point and with the two numbers above.
  struct Offset {
    double distance;
    gp_XYZ normal;
    double by_radius;
    double by_second;
  };
  [[nodiscard]] Offset offset_of(const gp_XYZ& point) const;

  [[nodiscard]] std::string_view name() const;
};

/// Nothing unless the surface is analytic.
std::optional<Form> form_of(const Handle(Geom_Surface) & surface);

}  // namespace reparam::occt
