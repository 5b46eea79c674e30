#include "geometry/edge_on_face.hpp"

#include <BRep_Tool.hxx>
#include <ElSLib.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <cmath>

#include "geometry/transform.hpp"

namespace reparam::occt {

std::pair<EdgeCurve, EdgeOnFace> edge_on_face(const TopoDS_Edge& edge, const TopoDS_Face& face) {
  EdgeCurve own;
  TopLoc_Location location;
  TopLoc_Location place;
  own.curve = BRep_Tool::Curve(edge, location, own.range.lower, own.range.upper);
  EdgeOnFace side = {{BRep_Tool::Surface(face, place)}};
  side.support.unit = std::abs(place.Transformation().ScaleFactor());
  side.placement = location.Predivided(place).Transformation();
  if (!side.support.surface.IsNull())
    side.pcurve = BRep_Tool::CurveOnSurface(edge, face, side.range.lower, side.range.upper);
  return {own, side};
}

Curve plane_pcurve(const EdgeOnFace& face, const Curve& curve) {
  const gp_Pln plane = GeomAdaptor_Surface(face.support.surface).Plane();
  const gp_GTrsf2d from_uv = face.support.to_uv.Inverted();
  Curve::Data data = transformed(curve, face.placement).data();
  data.dimension = 2;
  for (Point& pole : data.poles) {
    gp_XY uv;
    ElSLib::Parameters(plane, to_pnt(pole), uv.ChangeCoord(1), uv.ChangeCoord(2));
    from_uv.Transforms(uv);
    pole = {uv.X(), uv.Y(), 0};
  }
  return Curve(std::move(data));
}

Approximation pcurve_spline(const EdgeOnFace& face, Interval range) {
  std::optional<Approximation> found =
      face.support.accurate([&](double error) { return approximation(face.pcurve, range, error); });
  if (!found) throw Error("it is not a line, a conic or a spline");
  found->error += face.pcurve_error;
  return std::move(*found);
}

}  // namespace reparam::occt
