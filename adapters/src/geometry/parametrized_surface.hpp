// A surface with the parameters that a file gives it. Files do not say whether a pcurve shares the parameter
// of its curve, so that is found out here, by sampling. It only decides which pcurves follow: one that does
// not is still on its surface, where it was.
#pragma once

#include <Geom_Surface.hxx>
#include <array>
#include <functional>
#include <gp_GTrsf2d.hxx>

#include "geometry/convert.hpp"

namespace reparam::occt {

/// A gap that is sampled counts this many times, for peaks between the samples.
inline constexpr double kUnseenGap = 1.05;

/// The share of a length, or of a domain, by which two numbers that were meant to be equal may differ after a
/// writer has rounded them. Few write less than ten digits.
inline constexpr double kWriterRounding = 1e-9;

/// In millimetres, for the spline that stands in for a conic pcurve: a hundredth of OCCT's least tolerance.
inline constexpr double kConicError = 1e-9;

/// |dS/du| and |dS/dv|.
using SurfaceSpeed = std::array<double, 2>;

struct ParametrizedSurface {
  Handle(Geom_Surface) surface;  ///< Null if it is of a kind that is not known.
  gp_GTrsf2d to_uv = {};         ///< From the file's parameters to OCCT's.
  double unit = 1;               ///< The length of the surface's unit, in millimetres.
  /// The share of its domain by which foot points may pass its border, where OCCT extends it.
  double overhang = 0;

  [[nodiscard]] gp_XY uv(const Point& parameters) const {
    return to_uv.Transformed({parameters[0], parameters[1]});
  }

  /// A pcurve of the file in OCCT's parameters.
  [[nodiscard]] Curve in_uv(const Curve& pcurve) const;

  [[nodiscard]] bool is_plane() const;

  /// Whether surface(pcurve(t)) keeps up with curve(t) on much of the pcurve's domain. The curve is in the
  /// surface's coordinates, and the uncertainty in millimetres.
  [[nodiscard]] bool keeps_up(const Curve& pcurve, const Curve& curve, double uncertainty) const;

  /// The largest at samples along the pcurve, in millimetres for a step in the file's parameters.
  [[nodiscard]] SurfaceSpeed speed(const Curve& pcurve) const;

  /// A spline for a pcurve that is off by about `kConicError`. `source` takes the error in the parameters.
  [[nodiscard]] std::optional<Approximation> accurate(
      const std::function<std::optional<Approximation>(double)>& source) const;
};

gp_GTrsf2d stretch(double u, double v);

}  // namespace reparam::occt
