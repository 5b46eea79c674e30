// A curve in a surface's parameters, and how it lies to a curve in space.
#pragma once

#include <gp_GTrsf.hxx>

#include "geometry/chart.hpp"

namespace reparam::occt {

struct Pcurve {
  StandIn stand_in;  ///< On the domain of its curve, or a part of it.
  Chart chart;
  gp_GTrsf placement = {};  ///< From the coordinates of its curve to those of the surface.
  /// In millimetres, how far its ends are from those of its neighbours in a face's boundary, if that is
  /// known.
  double opening = 0;
  bool master = false;  ///< Its file prefers it to the curve in space: see pcurves/trace.hpp.
};

/// A face that a curve bounds without having a pcurve on it.
struct BareFace {
  Chart chart;
  gp_GTrsf placement = {};    ///< As above.
  bool takes_pcurve = false;  ///< Its file has a place for one.
  /// The part of the curve that the edge uses, if that is not all of it. The rest may leave the surface.
  std::optional<Interval> range = {};
};

/// The exact pcurve of the curve's foot points, if the face is plane.
std::optional<Pcurve> on_plane(const BareFace& face, const Curve& curve);

/// The largest distance in millimetres between surface(pcurve(t)) and curve(t), at samples.
double sampled_gap(const Pcurve& pcurve, const Curve& curve);

}  // namespace reparam::occt
