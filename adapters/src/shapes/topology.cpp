#include "shapes/topology.hpp"

#include <BRepCheck_Analyzer.hxx>
#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include "platform/occt_version.hpp"

namespace reparam::occt {

std::vector<TopoDS_Shape> all_of(const TopoDS_Shape& shape, TopAbs_ShapeEnum type) {
  platform::IndexedShapes found;
  TopExp::MapShapes(shape, type, found);
  return {found.cbegin(), found.cend()};
}

bool is_valid(const TopoDS_Shape& shape) {
  try {
    return BRepCheck_Analyzer(shape).IsValid();
  } catch (const Standard_Failure&) {
    return false;
  }
}

bool has_curve(const TopoDS_Edge& edge) {
  TopLoc_Location location;
  double first = 0;
  double last = 0;
  return !BRep_Tool::Degenerated(edge) && !BRep_Tool::Curve(edge, location, first, last).IsNull() &&
         first < last;
}

}  // namespace reparam::occt
