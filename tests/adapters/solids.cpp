#include "solids.hpp"

#include <fmt/core.h>

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepAlgoAPI_Check.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <GProp_GProps.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <array>
#include <cmath>
#include <vector>

namespace support {
namespace {

/// Of the cone from the origin over a plane face, by the polygon of its edges.
double volume_under_plane(const TopoDS_Face& face) {
  constexpr int kSteps = 1000;
  const gp_XYZ apex = BRepAdaptor_Surface(face).Plane().Location().XYZ();
  double volume = 0;
  for (TopExp_Explorer edge(face, TopAbs_EDGE); edge.More(); edge.Next()) {
    const BRepAdaptor_Curve curve(TopoDS::Edge(edge.Current()));
    const auto at = [&](int i) {
      return curve.Value(std::lerp(curve.FirstParameter(), curve.LastParameter(), 1.0 * i / kSteps)).XYZ();
    };
    for (int i = 0; i < kSteps; ++i)
      volume += apex.DotCross(at(i), at(i + 1)) / (edge.Current().Orientation() == TopAbs_REVERSED ? -6 : 6);
  }
  return volume;
}

/// Likewise over a face that fills a rectangle of parameters, as those of a loft do.
double volume_under_grid(const TopoDS_Face& face) {
  constexpr int kSteps = 256;  // A whole circle then loses a ten thousandth of its area.
  const BRepAdaptor_Surface surface(face);
  std::vector<gp_XYZ> before;
  double volume = 0;
  for (int j = 0; j <= kSteps; ++j) {
    std::vector<gp_XYZ> row;
    for (int i = 0; i <= kSteps; ++i) {
      row.push_back(
          surface
              .Value(std::lerp(surface.FirstUParameter(), surface.LastUParameter(), 1.0 * i / kSteps),
                     std::lerp(surface.FirstVParameter(), surface.LastVParameter(), 1.0 * j / kSteps))
              .XYZ());
      // The mean of both ways to split the cell, so that a twist does not count.
      if (i > 0 && j > 0)
        volume += (before[i - 1] + before[i] + row[i - 1] + row[i])
                      .DotCross(row[i] - before[i - 1], row[i - 1] - before[i]) /
                  24;
    }
    before = std::move(row);
  }
  return face.Orientation() == TopAbs_REVERSED ? -volume : volume;
}

/// OCCT's mesher takes seconds to get as fine as these grids.
double mesh_volume(const TopoDS_Shape& solid) {
  double volume = 0;
  for (TopExp_Explorer faces(solid, TopAbs_FACE); faces.More(); faces.Next()) {
    const TopoDS_Face& face = TopoDS::Face(faces.Current());
    volume += BRepAdaptor_Surface(face).GetType() == GeomAbs_Plane ? volume_under_plane(face)
                                                                   : volume_under_grid(face);
  }
  return volume;
}

}  // namespace

double volume_of(const TopoDS_Shape& solid) {
  GProp_GProps properties;
  BRepGProp::VolumeProperties(solid, properties);
  return properties.Mass();
}

int inflections_of(const Geom_Surface& surface, double u) {
  constexpr int kSteps = 1000;
  // A bend whose radius is a thousand times the row's chord counts as straight.
  constexpr double kStraight = 1e-3;
  std::array<double, 4> box = {};
  surface.Bounds(box[0], box[1], box[2], box[3]);
  const double chord = surface.Value(u, box[2]).Distance(surface.Value(u, box[3]));
  int count = 0;
  double before = 0;
  for (int i = 0; i < kSteps; ++i) {
    gp_Pnt point;
    std::array<gp_Vec, 5> by;  // u, v, uu, vv and uv.
    surface.D2(u, std::lerp(box[2], box[3], (i + 0.5) / kSteps), point, by[0], by[1], by[2], by[3], by[4]);
    const gp_Vec normal = by[0].Crossed(by[1]);
    const double curvature = by[3].Dot(normal) / (normal.Magnitude() * by[1].SquareMagnitude());
    if (!(std::abs(curvature) * chord > kStraight)) continue;
    count += curvature * before < 0 ? 1 : 0;
    before = curvature;
  }
  return count;
}

std::string flaw_of(const TopoDS_Shape& solid, bool with_boolean_check) {
  if (solid.IsNull() || solid.ShapeType() != TopAbs_SOLID) return "no solid";
  if (!BRepCheck_Analyzer(solid).IsValid()) return "invalid";
  const double volume = volume_of(solid);
  if (!(volume > 0)) return "inside out";
  if (const double meshed = mesh_volume(solid); !(std::abs(meshed - volume) <= 1e-3 * volume))
    return fmt::format("volume {:.6g}, but its mesh has {:.6g}", volume, meshed);
  return !with_boolean_check || BRepAlgoAPI_Check(solid, true, true).IsValid() ? ""
                                                                               : "fails the Boolean check";
}

}  // namespace support
