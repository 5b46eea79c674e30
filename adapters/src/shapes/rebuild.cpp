#include "shapes/rebuild.hpp"

#include <BRep_Builder.hxx>
#include <BRep_CurveRepresentation.hxx>
#include <BRep_PointOnCurve.hxx>
#include <BRep_PointOnCurveOnSurface.hxx>
#include <BRep_TEdge.hxx>
#include <BRep_TFace.hxx>
#include <BRep_TVertex.hxx>
#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <algorithm>

#include <NCollection_List.hxx>
#include "platform/occt_version.hpp"
#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

bool at_an_end(const TopoDS_Shape& vertex) {
  return vertex.Orientation() == TopAbs_FORWARD || vertex.Orientation() == TopAbs_REVERSED;
}

/// An inner vertex stores its parameter itself, for each curve of the edge.
void add_parameter(BRep_TVertex& vertex, const TopLoc_Location& place, const BRep_TEdge& edge,
                   double parameter) {
  for (const auto& curve : edge.Curves()) {
    const TopLoc_Location location = curve->Location().Predivided(place);
    if (curve->IsCurve3D())
      vertex.ChangePoints().Append(new BRep_PointOnCurve(parameter, curve->Curve3D(), location));
    if (!curve->IsCurveOnSurface()) continue;
    vertex.ChangePoints().Append(
        new BRep_PointOnCurveOnSurface(parameter, curve->PCurve(), curve->Surface(), location));
  }
}

}  // namespace

void Rebuild::replace(const TopoDS_Edge& old, const Handle(TopoDS_TShape) & fresh,
                      const Certificate* certificate) {
  fresh_[old.TShape().get()] = fresh;
  reshaped_.insert(old.TShape().get());
  const auto edge = Handle(BRep_TEdge)::DownCast(fresh);
  const TopoDS_Edge local = TopoDS::Edge(bare(old.TShape()));
  for (TopoDS_Iterator vertices(local); vertices.More(); vertices.Next()) {
    const TopoDS_Vertex& vertex = TopoDS::Vertex(vertices.Value());
    const auto before = Handle(BRep_TVertex)::DownCast(vertex.TShape());
    const bool grew = edge->Tolerance() > BRep_Tool::Tolerance(old);
    if (at_an_end(vertex) && (!grew || before->Tolerance() >= edge->Tolerance())) continue;
    Handle(TopoDS_TShape)& slot = fresh_[before.get()];
    if (slot.IsNull()) {
      slot = before->EmptyCopy();
      Handle(BRep_TVertex)::DownCast(slot)->ChangePoints() = before->Points();
    }
    const auto after = Handle(BRep_TVertex)::DownCast(slot);
    if (grew) after->UpdateTolerance(edge->Tolerance());
    if (at_an_end(vertex)) continue;
    after->UpdateTolerance(before->Tolerance() + std::max(certificate != nullptr ? certificate->deviation : 0,
                                                          edge->Tolerance() - BRep_Tool::Tolerance(old)));
    const double t = BRep_Tool::Parameter(vertex, local);
    add_parameter(*after, vertex.Location(), *edge, certificate != nullptr ? certificate->map.forward(t) : t);
  }
}

void Rebuild::merge(const std::vector<TopoDS_Edge>& old, const TopoDS_Edge& fresh) {
  const TopoDS_Edge& first = old.front();
  merged_[first.TShape().get()] = TopoDS::Edge(fresh.Composed(first.Orientation()));
  for (const TopoDS_Edge& edge : old) {
    for (TopoDS_Iterator vertices(edge); vertices.More(); vertices.Next())
      done_[vertices.Value().TShape().get()].Nullify();
    if (&edge == &first) continue;
    done_[edge.TShape().get()].Nullify();
    absorbed_[edge.TShape().get()] = first.Moved(edge.Location().Inverted(), false);
  }
  for (TopoDS_Iterator vertices(fresh); vertices.More(); vertices.Next())
    done_.erase(vertices.Value().TShape().get());
}

void Rebuild::divide(const TopoDS_Shape& old, const std::vector<TopoDS_Shape>& pieces) {
  TopoDS_Shape whole = pieces.front();
  if (pieces.size() > 1) {
    const BRep_Builder builder;
    TopoDS_Wire wire;
    TopoDS_Shell shell;
    builder.MakeWire(wire);
    builder.MakeShell(shell);
    whole = old.ShapeType() == TopAbs_EDGE ? TopoDS_Shape(wire) : shell;
    for (const TopoDS_Shape& piece : pieces) builder.Add(whole, piece);
    whole.Closed(BRep_Tool::IsClosed(whole));
  }
  done_[old.TShape().get()] = whole.TShape();
  reshaped_.insert(old.TShape().get());
}

void Rebuild::substitute(const TopoDS_Shape& old, const TopoDS_Shape& fresh) {
  done_[old.TShape().get()] = fresh.TShape();
  substituted_.insert(old.TShape().get());
}

void Rebuild::replace_surface(const TopoDS_Face& face, const Handle(Geom_Surface) & surface) {
  surfaces_[face.TShape().get()] = surface;
  reshaped_.insert(face.TShape().get());
}

void Rebuild::apply_tolerance(const TopoDS_Shape& old, const TopoDS_Shape& copy) const {
  if (const auto face = Handle(BRep_TFace)::DownCast(copy.TShape())) {
    for (const TopoDS_Shape& edge : all_of(old, TopAbs_EDGE)) {
      const auto found = tolerances_.find(edge.TShape().get());
      if (found != tolerances_.end() && found->second < BRep_Tool::Tolerance(TopoDS::Edge(edge)))
        face->Tolerance(std::min(face->Tolerance(), found->second));
    }
  }
  const auto found = tolerances_.find(old.TShape().get());
  if (found == tolerances_.end()) return;
  if (const auto edge = Handle(BRep_TEdge)::DownCast(copy.TShape())) edge->Tolerance(found->second);
  if (const auto vertex = Handle(BRep_TVertex)::DownCast(copy.TShape())) vertex->Tolerance(found->second);
}

void Rebuild::drop_meshes(const std::vector<TopoDS_Shape>& faces) {
  for (const TopoDS_Shape& face : faces) {
    const auto content = Handle(BRep_TFace)::DownCast(face.TShape());
    if (content->Triangulations().IsEmpty() || content->Surface().IsNull()) continue;
    const std::vector<TopoDS_Shape> edges = all_of(face, TopAbs_EDGE);
    if (std::ranges::none_of(edges,
                             [&](const auto& edge) { return reshaped_.contains(edge.TShape().get()); }))
      continue;
    for (const auto& mesh : content->Triangulations()) dropped_meshes_.insert(mesh.get());
    for (const TopoDS_Shape& edge : edges) unmeshed_.insert(edge.TShape().get());
  }
}

Handle(TopoDS_TShape) Rebuild::shell_for(const TopoDS_Shape& old, bool reshaped) {
  if (const auto ready = fresh_.find(old.TShape().get()); ready != fresh_.end()) return ready->second;
  Handle(TopoDS_TShape) shell = old.TShape()->EmptyCopy();
  if (const auto edge = Handle(BRep_TEdge)::DownCast(old.TShape())) {
    NCollection_List<Handle(BRep_CurveRepresentation)>& curves =
        Handle(BRep_TEdge)::DownCast(shell)->ChangeCurves();
    curves.Clear();
    for (const auto& curve : edge->Curves()) {  // With its polygons, as far as they still hold.
      if (!curve->IsPolygonOnTriangulation() || !dropped_meshes_.contains(curve->Triangulation().get()))
        curves.Append(curve->Copy());
    }
  }
  if (const auto vertex = Handle(BRep_TVertex)::DownCast(old.TShape()))
    Handle(BRep_TVertex)::DownCast(shell)->ChangePoints() = vertex->Points();
  if (const auto face = Handle(BRep_TFace)::DownCast(old.TShape())) {
    const auto copy = Handle(BRep_TFace)::DownCast(shell);
    if (const auto found = surfaces_.find(face.get()); found != surfaces_.end()) copy->Surface(found->second);
    copy->NaturalRestriction(face->NaturalRestriction());
    if (!reshaped || face->Surface().IsNull())
      copy->Triangulations(face->Triangulations(), face->ActiveTriangulation());
  }
  return shell;
}

Handle(TopoDS_TShape) Rebuild::copy(const Handle(TopoDS_TShape) & old) {
  if (const auto known = done_.find(old.get()); known != done_.end()) return known->second;
  if (const auto merged = merged_.find(old.get()); merged != merged_.end())
    return copy(merged->second.TShape());
  const TopoDS_Shape source = bare(old);
  bool changed = fresh_.contains(old.get()) || unmeshed_.contains(old.get()) ||
                 surfaces_.contains(old.get()) || tolerances_.contains(old.get());
  for (TopoDS_Iterator children(source); children.More(); children.Next()) {
    changed = copy(children.Value().TShape()) != children.Value().TShape() || changed;
    if (reshaped_.contains(children.Value().TShape().get())) reshaped_.insert(old.get());
  }
  if (!changed) return done_[old.get()] = old;
  TopoDS_Shape result = bare(shell_for(source, reshaped_.contains(old.get())));
  for (TopoDS_Iterator children(source); children.More(); children.Next()) {
    const TopoDS_Shape child = of(children.Value());
    if (child.IsNull()) continue;
    const TopAbs_ShapeEnum type = children.Value().ShapeType();
    std::vector<TopoDS_Shape> pieces = {child};
    if (child.ShapeType() != type && source.ShapeType() != TopAbs_COMPOUND) pieces = all_of(child, type);
    if (child.Orientation() == TopAbs_REVERSED) std::ranges::reverse(pieces);
    for (const TopoDS_Shape& piece : pieces) BRep_Builder().Add(result, piece);
  }
  apply_tolerance(source, result);
  result.Orientable(source.Orientable());
  result.Closed(source.Closed());
  result.Infinite(source.Infinite());
  result.Convex(source.Convex());
  return done_[old.get()] = result.TShape();
}

TopoDS_Shape Rebuild::of(const TopoDS_Shape& shape) {
  TopoDS_Shape result = shape;
  if (shape.IsNull()) return result;
  result.TShape(copy(shape.TShape()));
  if (substituted_.contains(shape.TShape().get())) result.Orientation(TopAbs_FORWARD);
  const auto merged = merged_.find(shape.TShape().get());
  return merged != merged_.end() && merged->second.Orientation() == TopAbs_REVERSED ? result.Reversed()
                                                                                    : result;
}

bool Rebuild::reshapes(const TopoDS_Shape& face) const {
  const auto is_lowered = [&](const TopoDS_Shape& part) {
    const auto found = tolerances_.find(part.TShape().get());
    return found != tolerances_.end() &&
           found->second < (part.ShapeType() == TopAbs_EDGE ? BRep_Tool::Tolerance(TopoDS::Edge(part))
                                                            : BRep_Tool::Tolerance(TopoDS::Vertex(part)));
  };
  return reshaped_.contains(face.TShape().get()) ||
         std::ranges::any_of(all_of(face, TopAbs_EDGE), is_lowered) ||
         std::ranges::any_of(all_of(face, TopAbs_VERTEX), is_lowered);
}

TopoDS_Shape Rebuild::heir(const TopoDS_Shape& shape) {
  const auto first = absorbed_.find(shape.TShape().get());
  return of(first == absorbed_.end() ? shape : first->second.Moved(shape.Location(), false));
}

Handle(BRepTools_History) history_of(const TopoDS_Shape& shape, const Successor& successor) {
  Handle(BRepTools_History) history = new BRepTools_History;
  platform::IndexedShapes all;
  TopExp::MapShapes(shape, all);
  for (int i = 1; i <= all.Extent(); ++i) {
    if (!BRepTools_History::IsSupportedType(all(i))) continue;
    const TopoDS_Shape after = successor(all(i));
    if (after.IsNull()) history->Remove(all(i));
    if (after.IsNull() || after.IsSame(all(i))) continue;
    for (const TopoDS_Shape& piece : all_of(after, all(i).ShapeType())) history->AddModified(all(i), piece);
  }
  return history;
}

}  // namespace reparam::occt
