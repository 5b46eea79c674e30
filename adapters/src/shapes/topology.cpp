#include "shapes/topology.hpp"

#include <BRepCheck_Analyzer.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <BndLib_Add2dCurve.hxx>
#include <Bnd_Box2d.hxx>
#include <Geom2d_Curve.hxx>
#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include "platform/occt_version.hpp"
#include "reparam/error.hpp"

namespace reparam::occt {

std::vector<TopoDS_Shape> all_of(const TopoDS_Shape& shape, TopAbs_ShapeEnum type) {
  platform::IndexedShapes found;
  if (!shape.IsNull()) TopExp::MapShapes(shape, type, found);
  return {found.cbegin(), found.cend()};
}

TopoDS_Shape compound_of(const std::vector<TopoDS_Shape>& shapes) {
  TopoDS_Compound all;
  BRep_Builder().MakeCompound(all);
  for (const TopoDS_Shape& shape : shapes) BRep_Builder().Add(all, shape);
  return all;
}

TopoDS_Shell shell_of(const std::vector<TopoDS_Shape>& faces) {
  TopoDS_Shell shell;
  BRep_Builder().MakeShell(shell);
  for (const TopoDS_Shape& face : faces) BRep_Builder().Add(shell, face);
  shell.Closed(BRep_Tool::IsClosed(shell));
  return shell;
}

TopoDS_Shape bare(const Handle(TopoDS_TShape) & content) {
  TopoDS_Shape shape;
  shape.TShape(content);
  shape.Orientation(TopAbs_FORWARD);
  return shape;
}

bool is_valid(const TopoDS_Shape& shape) {
  try {
    return BRepCheck_Analyzer(shape).IsValid();
  } catch (const Standard_Failure&) {
    return false;
  }
}

bool is_c0(const TopoDS_Edge& edge) {
  TopLoc_Location location;
  double first = 0;
  double last = 0;
  return has_curve(edge) && BRep_Tool::Curve(edge, location, first, last)->Continuity() == GeomAbs_C0;
}

bool is_c0(const TopoDS_Face& face) {
  TopLoc_Location location;
  const Handle(Geom_Surface)& surface = BRep_Tool::Surface(face, location);
  return !surface.IsNull() && surface->Continuity() == GeomAbs_C0;
}

std::array<Interval, 2> uv_bounds(const TopoDS_Face& face) {
  Bnd_Box2d box;
  for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) {
    Interval range;
    const auto pcurve =
        BRep_Tool::CurveOnSurface(TopoDS::Edge(edges.Current()), face, range.lower, range.upper);
    if (!pcurve.IsNull()) BndLib_Add2dCurve::AddOptimal(pcurve, range.lower, range.upper, 0, box);
  }
  if (box.IsVoid()) throw Error("it has no boundary");
  std::array<Interval, 2> uv;
  box.Get(uv[0].lower, uv[1].lower, uv[0].upper, uv[1].upper);
  return uv;
}

bool has_curve(const TopoDS_Edge& edge) {
  TopLoc_Location location;
  double first = 0;
  double last = 0;
  return !BRep_Tool::Degenerated(edge) && !BRep_Tool::Curve(edge, location, first, last).IsNull() &&
         first < last;
}

}  // namespace reparam::occt
