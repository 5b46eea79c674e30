// Foot points of a curve on a surface: where a pcurve should pass. They steer fits; nothing here is proven.
#pragma once

#include <GeomAdaptor_Surface.hxx>
#include <functional>

#include "geometry/edge_on_face.hpp"
#include "pcurves/surface_map.hpp"

namespace reparam::occt {

struct Foot {
  gp_XY at;  ///< In the support's parameters.
  /// From the curve's point to the surface's, and how that changes with the two parameters. In millimetres.
  gp_Vec miss = {};
  gp_Vec along_u = {};
  gp_Vec along_v = {};
  double t = 0;  ///< The guide's parameter there.

  /// The miss at parameters close by.
  [[nodiscard]] gp_Vec miss_at(const gp_XY& nearby) const {
    return miss + along_u * (nearby.X() - at.X()) + along_v * (nearby.Y() - at.Y());
  }
};

enum class FeetOn {
  kGuide,    ///< The nearest points of the guide's trace, so that the face keeps its boundary.
  kTrace,    ///< The same points, but a fit is to stay close to them, and not only to the curve.
  kSurface,  ///< The nearest points of the surface. The guide only starts the search.
};

/// An old pcurve, which shows the way.
struct Guide {
  const Curve* pcurve;
  const ParameterMap* map;            ///< From its parameter to about the curve's.
  const SurfaceMap* moved = nullptr;  ///< From its values to the support's, if the surface has changed.
};

/// The curve whose feet are sought, in the surface's coordinates.
struct FootTarget {
  std::function<gp_Pnt(double)> point;
  const Curve* spline = nullptr;  ///< If it is a refit, whose knots lie where the feet need them too.
};

class FootFinder {
 public:
  /// All must outlive this.
  FootFinder(const ParametrizedSurface& support, Guide guide, FootTarget target, FeetOn mode)
      : support_(&support),
        guide_(guide),
        target_(std::move(target)),
        mode_(mode),
        surface_(support.surface) {}

  /// For the curve's parameter s, to within `precision` millimetres.
  [[nodiscard]] Foot foot(double s, double precision) const;
  /// The guide's own point, at an end of the range.
  [[nodiscard]] Foot end(bool last) const;

  /// The curve's parameters that the guide covers.
  [[nodiscard]] Interval range() const;
  [[nodiscard]] const Curve* spline() const { return target_.spline; }
  [[nodiscard]] const ParametrizedSurface& support() const { return *support_; }
  [[nodiscard]] const GeomAdaptor_Surface& surface() const { return surface_; }
  /// The guide, if its knots bear on how smoothly the feet move. They do not on a parameter line.
  [[nodiscard]] const Curve* knotted_guide() const;

 private:
  [[nodiscard]] gp_XY on_guide(double t) const;

  const ParametrizedSurface* support_;
  Guide guide_;
  FootTarget target_;
  FeetOn mode_;
  GeomAdaptor_Surface surface_;
};

/// A polygon through foot points of a curve on a face, with the curve's parameter.
struct FootPolygon {
  Curve polygon;
  /// The curve lies along a parameter line, as closely as it lies on the surface. The polygon is then on that
  /// line exactly.
  bool on_parameter_line;
  double gap;  ///< The widest at its corners, in millimetres.
  double gap_at_ends;
};

/// Over the face's range. The curve is in its own coordinates, and the surface is known.
FootPolygon foot_polygon(const EdgeOnFace& face, const Curve& curve);

}  // namespace reparam::occt
