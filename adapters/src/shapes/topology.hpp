// Small questions about OCCT's shapes.
#pragma once

#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Shell.hxx>
#include <array>
#include <vector>

#include "reparam/curve.hpp"

namespace reparam::occt {

/// The sub-shapes of a type, each instance once.
std::vector<TopoDS_Shape> all_of(const TopoDS_Shape& shape, TopAbs_ShapeEnum type);

/// Adding a shape to a compound changes its flags, so threads must not do that to a shared one.
TopoDS_Shape compound_of(const std::vector<TopoDS_Shape>& shapes);

/// It is marked as closed if it has no free edge.
TopoDS_Shell shell_of(const std::vector<TopoDS_Shape>& faces);

/// The shape that has this content, in its own coordinates and direction.
TopoDS_Shape bare(const Handle(TopoDS_TShape) & content);

/// By OCCT's BRepCheck. A shape that it fails on is not.
bool is_valid(const TopoDS_Shape& shape);

/// Whether the Boolean check takes its curve or its surface for C0, which goes by all of its knots.
bool is_c0(const TopoDS_Edge& edge);
bool is_c0(const TopoDS_Face& face);

/// The ranges of u and v around the pcurves of a face, also where those leave the domain of its surface.
/// Throws Error if it has none.
std::array<Interval, 2> uv_bounds(const TopoDS_Face& face);

/// Whether the edge has a curve in space, over a range that is not empty.
bool has_curve(const TopoDS_Edge& edge);

}  // namespace reparam::occt
