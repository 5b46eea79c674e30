#pragma once

#include <TopoDS_Edge.hxx>
#include <unordered_map>
#include "shapes/edges.hpp"

namespace reparam::occt {

/// What the edges at each vertex ask of its tolerance: to be no less than theirs, and to reach the ends of
/// their curves and pcurves, also of those that OCCT projects onto a plane when it needs them.
class VertexNeeds {
 public:
  struct Need {
    double tolerance = 0;  ///< The largest of its edges'.
    double reach = 0;
    double roundoff = 0;
    bool may_lower = true;
  };

  /// `edge` has the old vertices, and `content` is what it becomes.
  void add(const SplineEdge& edge, const Handle(TopoDS_TShape) & content, double tolerance, bool may_lower);

  /// A vertex that a face holds itself lies on that face, and on no edge that would tell how closely.
  void add_loose_vertices(const TopoDS_Shape& shape);

  [[nodiscard]] const std::unordered_map<const TopoDS_TShape*, Need>& all() const { return needs_; }

 private:
  std::unordered_map<const TopoDS_TShape*, Need> needs_;
};

}  // namespace reparam::occt
