#include "creases/split_edges.hpp"

#include <BRep_Builder.hxx>
#include <BRep_GCurve.hxx>
#include <BRep_TEdge.hxx>
#include <BRep_Tool.hxx>
#include <Precision.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <TopoDS_Vertex.hxx>
#include <map>
#include <numeric>

#include "geometry/convert.hpp"
#include "geometry/knots.hpp"
#include "geometry/sliver.hpp"
#include "reparam/occt/curves.hpp"
#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

/// The part of a C0 spline that an edge uses. Nothing for any other curve.
std::optional<Curve> kinked_curve(const TopoDS_Edge& edge) {
  TopLoc_Location location;
  Interval range;
  if (!has_curve(edge)) return {};
  const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, location, range.lower, range.upper);
  if (!is_spline(curve) || curve->Continuity() != GeomAbs_C0) return {};
  return without_slivers(spline_part(curve, range), Precision::Confusion()).curve;
}

class EdgeCutter {
 public:
  explicit EdgeCutter(const TopoDS_Edge& edge) : edge_(TopoDS::Edge(bare(edge.TShape()))) {
    BRep_Tool::Range(edge_, range_.lower, range_.upper);
    TopExp::Vertices(edge_, cuts_[range_.lower], cuts_[range_.upper]);
  }

  /// It takes two ends, and no inner vertex, which has a parameter of its own.
  [[nodiscard]] bool can_cut() const {
    return BRep_Tool::SameRange(edge_) && edge_.NbChildren() == 2 && cuts_.size() == 2 &&
           !cuts_.begin()->second.IsNull() && !cuts_.rbegin()->second.IsNull();
  }

  void cut(double t) {
    const auto next = cuts_.lower_bound(t);
    if (next == cuts_.begin() || next == cuts_.end() || next->first == t) return;
    TopoDS_Vertex vertex = next->second;
    if (!BRep_Tool::Degenerated(edge_)) {
      if (!has_curve(edge_) || is_beside(t, *next) || is_beside(t, *std::prev(next))) return;
      BRep_Builder().MakeVertex(vertex = {}, point(t), BRep_Tool::Tolerance(edge_));
    }
    cuts_.emplace(t, vertex);
  }

  [[nodiscard]] std::vector<TopoDS_Shape> pieces() const {
    const std::optional<Curve> kinked = kinked_curve(edge_);
    std::vector<TopoDS_Shape> found;
    for (auto from = cuts_.begin(), to = std::next(from); to != cuts_.end(); from = to++) {
      TopoDS_Shape& piece = found.emplace_back(edge_.EmptyCopied());
      for (const auto& stored : Handle(BRep_TEdge)::DownCast(piece.TShape())->Curves()) {
        if (stored->IsCurve3D() && kinked)
          stored->Curve3D(to_occt(kinked->segment({from->first, to->first})));
        if (const auto ranged = Handle(BRep_GCurve)::DownCast(stored))
          ranged->SetRange(from->first, to->first);
      }
      BRep_Builder().Add(piece, from->second.Oriented(TopAbs_FORWARD));
      BRep_Builder().Add(piece, to->second.Oriented(TopAbs_REVERSED));
      piece.Closed(from->second.IsSame(to->second));
    }
    return found;
  }

  [[nodiscard]] TopoDS_Shape copy() const {
    TopoDS_Shape whole = edge_.EmptyCopied();
    for (TopoDS_Iterator vertices(edge_); vertices.More(); vertices.Next())
      BRep_Builder().Add(whole, vertices.Value());
    return whole;
  }

 private:
  [[nodiscard]] gp_Pnt point(double t) const {
    TopLoc_Location location;
    Interval range;
    return BRep_Tool::Curve(edge_, location, range.lower, range.upper)->Value(t).Transformed(location);
  }

  /// The middle tells a short piece from a loop.
  [[nodiscard]] bool is_beside(double t, const std::pair<const double, TopoDS_Vertex>& cut) const {
    const double reach = BRep_Tool::Tolerance(cut.second) + BRep_Tool::Tolerance(edge_);
    const gp_Pnt vertex = BRep_Tool::Pnt(cut.second);
    return point(t).Distance(vertex) <= reach && point(std::midpoint(t, cut.first)).Distance(vertex) <= reach;
  }

  TopoDS_Edge edge_;
  Interval range_;
  std::map<double, TopoDS_Vertex> cuts_;  ///< With the ends.
};

}  // namespace

std::vector<double> corners_of(const TopoDS_Edge& edge) {
  const std::optional<Curve> kinked = kinked_curve(edge);
  return kinked ? c0_knots(*kinked) : std::vector<double>{};
}

std::vector<TopoDS_Shape> cut_edge(const TopoDS_Edge& edge, const std::vector<double>& crossings) {
  EdgeCutter cutter(edge);
  if (!cutter.can_cut()) return {cutter.copy()};
  for (const double t : corners_of(edge)) cutter.cut(t);
  for (const double t : crossings) cutter.cut(t);
  return cutter.pieces();
}

}  // namespace reparam::occt
