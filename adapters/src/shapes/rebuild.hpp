// Copies a shape with some edges, surfaces or tolerances replaced. Only what holds such a change is copied,
// and each only once, so sharing, locations and orientations survive.
#pragma once

#include <BRepTools_History.hxx>
#include <Geom_Surface.hxx>
#include <Poly_Triangulation.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <functional>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "reparam/result.hpp"

namespace reparam::occt {

/// What any part of a shape has become. Null if it is gone.
using Successor = std::function<TopoDS_Shape(const TopoDS_Shape&)>;

/// Each vertex, edge, face and solid leads to the ones of its type that it has become.
Handle(BRepTools_History) history_of(const TopoDS_Shape& shape, const Successor& successor);

class Rebuild {
 public:
  // Call these before `of`.

  /// `fresh` has no vertices yet. `certificate` is that of its curve, or null if that has not changed.
  void replace(const TopoDS_Edge& old, const Handle(TopoDS_TShape) & fresh, const Certificate* certificate);
  /// Puts one edge, with its vertices, in the place of the first of these, whose location it is to have and
  /// whose orientation it replaces. The others go, as do the vertices that it does not keep. Each is given as
  /// its only holder has it.
  void merge(const std::vector<TopoDS_Edge>& old, const TopoDS_Edge& fresh);
  /// Puts finished pieces in the place of an edge or a face, in its own coordinates and direction. If there
  /// are several, it becomes a wire or a shell of them, which the wire or the shell that held it takes in.
  void divide(const TopoDS_Shape& old, const std::vector<TopoDS_Shape>& pieces);

  /// The new shape may be of another type, and has no placement. It comes with its own orientation.
  void substitute(const TopoDS_Shape& old, const TopoDS_Shape& fresh);
  void remove(const TopoDS_Edge& edge) { done_[edge.TShape().get()].Nullify(); }

  /// Its edges must get their pcurves on the new surface.
  void replace_surface(const TopoDS_Face& face, const Handle(Geom_Surface) & surface);
  /// Of an edge or a vertex. A face's follows where it would exceed that of its edges.
  void set_tolerance(const TopoDS_TShape* old, double tolerance) { tolerances_[old] = tolerance; }

  /// A face with a replaced edge loses its triangulations. This has its other edges let go of them too, or
  /// they would stay in memory and in files. Call it after the last `replace`, with all faces.
  void drop_meshes(const std::vector<TopoDS_Shape>& faces);

  /// What the shape has become.
  TopoDS_Shape of(const TopoDS_Shape& shape);
  /// Whether a face, which `of` has seen, gets new geometry, or less tolerance at an edge or a vertex.
  [[nodiscard]] bool reshapes(const TopoDS_Shape& face) const;

  /// The same as `of`, but each of some merged edges leads to the new one.
  TopoDS_Shape heir(const TopoDS_Shape& shape);

 private:
  Handle(TopoDS_TShape) copy(const Handle(TopoDS_TShape) & old);
  Handle(TopoDS_TShape) shell_for(const TopoDS_Shape& old, bool reshaped);
  void apply_tolerance(const TopoDS_Shape& old, const TopoDS_Shape& copy) const;

  /// New edges and vertices that are still to be filled or used.
  std::unordered_map<const TopoDS_TShape*, Handle(TopoDS_TShape)> fresh_;
  std::unordered_map<const TopoDS_TShape*, Handle(TopoDS_TShape)> done_;
  std::unordered_map<const TopoDS_TShape*, Handle(Geom_Surface)> surfaces_;
  std::unordered_map<const TopoDS_TShape*, double> tolerances_;
  /// For the first of some merged edges the new one, which is reversed if it runs the other way.
  std::unordered_map<const TopoDS_TShape*, TopoDS_Edge> merged_;
  /// For each of the others the first, as seen from it.
  std::unordered_map<const TopoDS_TShape*, TopoDS_Shape> absorbed_;
  std::unordered_set<const Poly_Triangulation*> dropped_meshes_;
  /// Edges with a polygon on one of those.
  std::unordered_set<const TopoDS_TShape*> unmeshed_;
  std::unordered_set<const TopoDS_TShape*> substituted_;
  /// Replaced edges, and what holds them.
  std::unordered_set<const TopoDS_TShape*> reshaped_;
};

}  // namespace reparam::occt
