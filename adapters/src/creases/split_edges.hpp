// Cuts edges at given parameters. The pieces keep the parameter and the pcurves, so nothing moves.
#pragma once

#include <TopoDS_Edge.hxx>
#include <unordered_map>
#include <vector>

namespace reparam::occt {

/// The pieces of each edge that was cut or copied, in its own coordinates and direction. They are new, and
/// may be changed.
using EdgePieces = std::unordered_map<const TopoDS_TShape*, std::vector<TopoDS_Shape>>;

/// The C0 knots of an edge's curve within its range.
std::vector<double> corners_of(const TopoDS_Edge& edge);

/// Cuts at the corners, and at these parameters. A cut is left out where the tolerances of its vertex and of
/// another would overlap. An edge whose pcurves have a parameter of their own is only copied.
std::vector<TopoDS_Shape> cut_edge(const TopoDS_Edge& edge, const std::vector<double>& crossings);

}  // namespace reparam::occt
