// Copies a shape with some edges replaced. Only what holds a replaced edge or vertex is copied, and each only
// once, so sharing, locations and orientations survive.
#pragma once

#include <BRepTools_History.hxx>
#include <Poly_Triangulation.hxx>
#include <TopoDS_Edge.hxx>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "reparam/result.hpp"

namespace reparam::occt {

class Rebuild {
 public:
  /// `fresh` has no vertices yet, and the representations of `old` in their order. Call this before `of`.
  void replace(const TopoDS_Edge& old, const Handle(TopoDS_TShape) & fresh, const Certificate& certificate);

  /// A face with a replaced edge loses its triangulations. This has its other edges let go of them too, or
  /// they would stay in memory and in files. Call it after the last `replace`, with all faces.
  void drop_meshes(const std::vector<TopoDS_Shape>& faces);

  /// What the shape has become.
  TopoDS_Shape of(const TopoDS_Shape& shape);

  Handle(BRepTools_History) history(const TopoDS_Shape& shape);

 private:
  Handle(TopoDS_TShape) copy(const Handle(TopoDS_TShape) & old);
  Handle(TopoDS_TShape) shell_for(const TopoDS_Shape& old, bool reshaped);

  /// New edges and vertices that are still to be filled or used.
  std::unordered_map<const TopoDS_TShape*, Handle(TopoDS_TShape)> fresh_;
  std::unordered_map<const TopoDS_TShape*, Handle(TopoDS_TShape)> done_;
  std::unordered_set<const Poly_Triangulation*> dropped_meshes_;
  /// Edges with a polygon on one of those.
  std::unordered_set<const TopoDS_TShape*> unmeshed_;
  /// Replaced edges, and what holds them.
  std::unordered_set<const TopoDS_TShape*> reshaped_;
};

}  // namespace reparam::occt
