#include "geometry/pcurve.hpp"

#include <ElSLib.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <algorithm>
#include <cmath>

#include "geometry/transform.hpp"

namespace reparam::occt {

std::optional<Pcurve> on_plane(const BareFace& face, const Curve& curve) {
  if (!face.chart.is_plane()) return {};
  const GeomAdaptor_Surface surface(face.chart.surface);
  const gp_GTrsf2d from_uv = face.chart.to_uv.Inverted();
  Curve::Data data = transformed(curve, face.placement).data();
  data.dimension = 2;
  for (Point& pole : data.poles) {
    gp_XY uv;
    ElSLib::Parameters(surface.Plane(), to_pnt(pole), uv.ChangeCoord(1), uv.ChangeCoord(2));
    from_uv.Transforms(uv);
    pole = {uv.X(), uv.Y(), 0};
  }
  return Pcurve{{Curve(std::move(data))}, face.chart, face.placement};
}

double sampled_gap(const Pcurve& pcurve, const Curve& curve) {
  // At least the 23 places at which OCCT checks an edge, and a few to each span.
  constexpr std::size_t kOcctSteps = 22;
  const Curve& own = pcurve.stand_in.curve;
  const std::size_t steps =
      kOcctSteps * (1 + 2 * std::max(own.poles().size(), curve.poles().size()) / kOcctSteps);
  const GeomAdaptor_Surface surface(pcurve.chart.surface);
  double gap = 0;
  for (std::size_t i = 0; i <= steps; ++i) {
    const double t = std::lerp(own.domain().lower, own.domain().upper,
                               static_cast<double>(i) / static_cast<double>(steps));
    const gp_XY uv = pcurve.chart.uv(own.point(t));
    gp_XYZ point = to_pnt(curve.point(t)).XYZ();
    pcurve.placement.Transforms(point);
    gap = std::max(gap, surface.Value(uv.X(), uv.Y()).Distance(point));
  }
  return pcurve.chart.unit * gap;
}

}  // namespace reparam::occt
