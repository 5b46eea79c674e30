// A face may reach past the domain of its surface, which OCCT then extends. A repair's bound has to cover
// that.
#pragma once

#include "repair/changes.hpp"

namespace reparam::occt {

/// The parameters of a surface that its faces use, as far as they may lie outside its domain.
class UsedParameters {
 public:
  explicit UsedParameters(const Handle(Geom_Surface) & surface);

  /// Takes in a pcurve, in the surface's own parameters.
  void add(const Curve& pcurve, int halvings = 0);

  /// The surface to repair. Past the trim of a swept curve, OCCT goes on along that curve, so the trim is
  /// widened to what is used. Any other surface is returned as it is.
  Handle(Geom_Surface) widen_trim(const Handle(Geom_Surface) & surface);

  /// Raises the bound of a repair of the surface to cover them, or declines the repair if that would pass the
  /// tolerance. That and the bound are in millimetres, and `unit` is the length of the surface's unit.
  void cover(SurfaceRepair& repair, double tolerance, double unit) const;

 private:
  Handle(Geom_Surface) surface_;
  std::array<Interval, 2> domain_;  ///< Without ends where the surface is periodic, or is no spline.
  std::array<Interval, 2> ranges_;
};

}  // namespace reparam::occt
