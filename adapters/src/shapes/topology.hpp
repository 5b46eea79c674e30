// Small questions about OCCT's shapes.
#pragma once

#include <TopoDS_Edge.hxx>
#include <vector>

namespace reparam::occt {

/// The sub-shapes of a type, each instance once.
std::vector<TopoDS_Shape> all_of(const TopoDS_Shape& shape, TopAbs_ShapeEnum type);

/// By OCCT's BRepCheck. A shape that it fails on is not.
bool is_valid(const TopoDS_Shape& shape);

/// Whether the edge has a curve in space, over a range that is not empty.
bool has_curve(const TopoDS_Edge& edge);

}  // namespace reparam::occt
