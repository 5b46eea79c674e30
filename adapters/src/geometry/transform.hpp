#pragma once

#include <gp_GTrsf.hxx>
#include <gp_Pnt.hxx>

#include "reparam/curve.hpp"

namespace reparam::occt {

inline gp_Pnt to_pnt(const Point& point) { return {point[0], point[1], point[2]}; }

/// Orders places along a unit vector that no axis-aligned row of them is perpendicular to.
inline double key_of(const gp_XYZ& place) { return place.Dot({0.48, 0.6, 0.64}); }

/// A curve in the plane stays one, so the map has to keep z = 0 for it.
inline Curve transformed(const Curve& curve, const gp_GTrsf& map) {
  Curve::Data data = curve.data();
  for (Point& pole : data.poles) {
    gp_XYZ xyz = to_pnt(pole).XYZ();
    map.Transforms(xyz);
    pole = {xyz.X(), xyz.Y(), data.dimension == 3 ? xyz.Z() : 0};
  }
  return Curve(std::move(data));
}

}  // namespace reparam::occt
