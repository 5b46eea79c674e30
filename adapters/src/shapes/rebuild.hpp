// Copies a shape with some edges replaced. Only what holds a replaced edge or vertex is copied, and each only
// once, so sharing, locations and orientations survive.
#pragma once

#include <BRepTools_History.hxx>
#include <TopoDS_Edge.hxx>
#include <unordered_map>
#include <unordered_set>

#include "reparam/result.hpp"

namespace reparam::occt {

class Rebuild {
 public:
  /// `fresh` has no vertices yet, and the representations of `old` in their order. Call this before `of`.
  void replace(const TopoDS_Edge& old, const Handle(TopoDS_TShape) & fresh, const Certificate& certificate);

  /// What the shape has become.
  TopoDS_Shape of(const TopoDS_Shape& shape);

  Handle(BRepTools_History) history(const TopoDS_Shape& shape);

 private:
  Handle(TopoDS_TShape) copy(const Handle(TopoDS_TShape) & old);
  Handle(TopoDS_TShape) shell_for(const TopoDS_Shape& old, bool reshaped);

  /// New edges and vertices that are still to be filled or used.
  std::unordered_map<const TopoDS_TShape*, Handle(TopoDS_TShape)> fresh_;
  std::unordered_map<const TopoDS_TShape*, Handle(TopoDS_TShape)> done_;
  /// Replaced edges, and what holds them.
  std::unordered_set<const TopoDS_TShape*> reshaped_;
};

}  // namespace reparam::occt
