#pragma once

#include <TopoDS_Edge.hxx>
#include <unordered_map>

namespace reparam::occt {

/// What the edges at each vertex ask of its tolerance: to be no less than theirs, and to reach the ends of
/// their curves and pcurves.
class VertexNeeds {
 public:
  struct Need {
    double tolerance = 0;  ///< The largest of its edges'.
    double reach = 0;
    bool may_lower = true;
  };

  /// `edge` has the old vertices, and `content` is what it becomes.
  void add(const TopoDS_Edge& edge, const Handle(TopoDS_TShape) & content, double tolerance, bool may_lower);

  [[nodiscard]] const std::unordered_map<const TopoDS_TShape*, Need>& all() const { return needs_; }

 private:
  std::unordered_map<const TopoDS_TShape*, Need> needs_;
};

}  // namespace reparam::occt
