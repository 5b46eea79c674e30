#include "geometry/used_surface.hpp"

#include <BRep_Tool.hxx>
#include <BndLib_Add2dCurve.hxx>
#include <Bnd_Box2d.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <cmath>

#include "geometry/convert.hpp"

namespace reparam::occt {
namespace {

void add_pcurve(const Handle(Geom2d_Curve) & pcurve, Interval range, Bnd_Box2d& box) {
  constexpr int kPieces = 16;  // The hull of each exceeds it by a 256th of the whole pcurve's excess.
  const auto at = [&](int i) { return std::lerp(range.lower, range.upper, 1.0 * i / kPieces); };
  for (int i = 0; i < kPieces; ++i) {
    BndLib_Add2dCurve::Add(pcurve, at(i), at(i + 1), 0, box);
    box.Add(pcurve->Value(at(i)));  // OCCT leaves out what lies past a spline's domain.
  }
  box.Add(pcurve->Value(range.upper));
}

}  // namespace

gp_XY UsedSurface::parameters(double u, double v) const {
  std::array<Interval, 2> domain;
  surface->Bounds(domain[0].lower, domain[0].upper, domain[1].lower, domain[1].upper);
  const auto along = [&](int k, bool periodic, double share) {
    const auto inside = [&](double t) {
      return periodic ? t : std::clamp(t, domain[k].lower, domain[k].upper);
    };
    return std::lerp(inside(box[k].lower), inside(box[k].upper), share);
  };
  return {along(0, surface->IsUPeriodic(), u), along(1, surface->IsVPeriodic(), v)};
}

UsedSurface used_surface(std::span<const TopoDS_Face> faces, double scale) {
  UsedSurface used;
  Bnd_Box2d box;
  for (const TopoDS_Face& face : faces) {
    TopLoc_Location location;
    used.surface = basis_of(BRep_Tool::Surface(face, location));
    for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(edges.Current());
      Interval range;
      const Handle(Geom2d_Curve) pcurve = BRep_Tool::CurveOnSurface(edge, face, range.lower, range.upper);
      if (pcurve.IsNull() || Precision::IsInfinite(range.width())) throw Error("it has no boundary");
      add_pcurve(pcurve, range, box);
      const gp_Pnt2d start = pcurve->Value(range.lower);
      if (BRep_Tool::Degenerated(edge))
        used.poles.push_back(used.surface->Value(start.X(), start.Y()).Scaled({}, scale));
    }
  }
  if (box.IsVoid()) throw Error("it has no boundary");
  auto& [u, v] = used.box;
  box.Get(u.lower, v.lower, u.upper, v.upper);
  if (scale == 1) return used;
  gp_Trsf scaling;
  scaling.SetScale({}, scale);
  used.surface->TransformParameters(u.lower, v.lower, scaling);
  used.surface->TransformParameters(u.upper, v.upper, scaling);
  used.surface = Handle(Geom_Surface)::DownCast(used.surface->Transformed(scaling));
  return used;
}

}  // namespace reparam::occt
