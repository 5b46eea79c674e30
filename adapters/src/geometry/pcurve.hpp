// A curve in a surface's parameters, and how it lies to a curve in space. What is measured here is sampled.
#pragma once

#include <gp_GTrsf.hxx>

#include "geometry/chart.hpp"
#include "reparam/parameter_map.hpp"

namespace reparam::occt {

struct Pcurve {
  StandIn stand_in;  ///< On the domain of its curve, or a part of it.
  Chart chart;
  gp_GTrsf placement = {};  ///< From the coordinates of its curve to those of the surface.
};

/// A face that a curve bounds without having a pcurve on it.
struct BareFace {
  Chart chart;
  gp_GTrsf placement = {};  ///< As above.
};

/// The exact pcurve of the curve's foot points, if the face is plane.
std::optional<Pcurve> on_plane(const BareFace& face, const Curve& curve);

/// The largest distance in millimetres between surface(pcurve(t)) and curve(t), which is in the surface's
/// coordinates.
double sampled_gap(const Chart& chart, const Curve& pcurve, const Curve& curve);

/// A C1 pcurve within about `error` millimetres of the foot points of `curve` on the surface. The search for
/// them starts on the old pcurve, from whose parameter `map` leads to the curve's. The old ends are kept.
Curve projection(const Chart& chart, const Curve& old, const ParameterMap& map, const Curve& curve,
                 double error);

}  // namespace reparam::occt
