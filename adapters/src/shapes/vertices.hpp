#pragma once

#include <TopoDS_Edge.hxx>
#include <unordered_map>
#include "repair/changes.hpp"
#include "shapes/edges.hpp"
#include "shapes/rebuild.hpp"

namespace reparam::occt {

/// What the edges at each vertex ask of its tolerance: to be no less than theirs, and to reach the ends of
/// their curves and pcurves, also of those that OCCT projects onto a plane when it needs them.
class VertexNeeds {
 public:
  /// `edge` has the old vertices, and `content` is what it becomes, with that tolerance.
  void add(const PlacedEdge& edge, const Handle(TopoDS_TShape) & content, double tolerance,
           const EdgeRepair& repair);

  /// Gives the vertices of the shape true tolerances, and counts those that change. `tolerance` is the
  /// repair's.
  ToleranceChanges fit(const TopoDS_Shape& shape, double tolerance, Rebuild& rebuild);

 private:
  struct Need {
    double tolerance = 0;  ///< The largest of its edges'.
    double reach = 0;
    double roundoff = 0;
    bool may_lower = true;
    bool has_to_reach = true;  ///< Not if one of its edges stays as it is.
  };

  std::unordered_map<const TopoDS_TShape*, Need> needs_;
};

}  // namespace reparam::occt
