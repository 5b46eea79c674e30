// Joins the free edges of faces, with OCCT's sewing.
#pragma once

#include <Message_ProgressRange.hxx>
#include <TopoDS_Shape.hxx>
#include <functional>
#include <vector>

namespace reparam::occt {

/// Some faces, and what they and their edges and vertices have become.
struct Lineage {
  explicit Lineage(const std::vector<TopoDS_Shape>& old_faces);

  /// `successor` may give several pieces in a shape of any type, or a null shape.
  void advance(const std::function<TopoDS_Shape(const TopoDS_Shape&)>& successor);
  /// OCCT's sewing and its fixes change what they are given.
  void copy();

  struct Part {
    TopoDS_Shape old;
    std::vector<TopoDS_Shape> pieces;
  };
  std::vector<TopoDS_Shape> faces;  ///< In their old order. Null for one that has gone.
  std::vector<Part> parts;          ///< The edges and vertices.
};

struct Stitches {
  Lineage lineage;
  double tolerance = 0;  ///< The largest that joined any edges.
};

/// Sews at rising tolerances, so that a narrow face is joined to its neighbours before those could be joined
/// across it. The last is `widest`. If that is zero, it stops short of a tolerance that would collapse a face
/// or a hole.
Stitches stitch(const std::vector<TopoDS_Shape>& faces, double widest, const Message_ProgressRange& progress);

/// A proven bound on the distance between any two old edges that have become one, along that one. It is not
/// refined below `enough`.
double widest_bridged_gap(const Lineage& lineage, double enough, int threads);

}  // namespace reparam::occt
