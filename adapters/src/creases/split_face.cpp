#include "creases/split_face.hpp"

#include <BOPAlgo_BuilderFace.hxx>
#include <BRepTools.hxx>
#include <BRepTopAdaptor_FClass2d.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom2dAdaptor_Curve.hxx>
#include <Geom2d_Line.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <Precision.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <algorithm>
#include <map>
#include <numeric>

#include "geometry/convert.hpp"
#include "reparam/occt/curves.hpp"
#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

Handle(Geom2d_Curve) pcurve_of(const TopoDS_Edge& edge, const TopoDS_Face& face, Interval& range) {
  Handle(Geom2d_Curve) pcurve = BRep_Tool::CurveOnSurface(edge, face, range.lower, range.upper);
  if (pcurve.IsNull()) throw Error("an edge has no pcurve");
  return pcurve;
}

/// Where a function passes from below `-noise` to above `noise`, or back.
std::vector<double> sign_changes(const std::function<double(double)>& f, Interval range, int steps,
                                 double noise) {
  std::vector<double> roots;
  std::optional<double> clear;  // The last place at which it was outside the noise.
  for (int i = 0; i <= steps; ++i) {
    const double t = std::lerp(range.lower, range.upper, 1.0 * i / steps);
    const double value = f(t);
    if (std::abs(value) <= noise) continue;
    if (clear && (f(*clear) < 0) != (value < 0)) {
      Interval bracket = {*clear, t};
      for (double middle = std::midpoint(*clear, t); middle > bracket.lower && middle < bracket.upper;
           middle = std::midpoint(bracket.lower, bracket.upper))
        ((f(middle) < 0) == (value < 0) ? bracket.upper : bracket.lower) = middle;
      roots.push_back(bracket.upper);
    }
    clear = t;
  }
  return roots;
}

}  // namespace

FaceSplitter::FaceSplitter(const TopoDS_Face& face)
    : face_(TopoDS::Face(bare(face.TShape()))),
      surface_(BRep_Tool::Surface(face_, location_)),
      creases_(surface_) {
  if (creases_.empty()) return;
  const std::array<Interval, 2> uv = uv_bounds(face_);
  for (const int direction : {0, 1}) {
    const double noise = resolution(direction, BRep_Tool::MaxTolerance(face_, TopAbs_EDGE));
    for (const double value :
         creases_.within(direction, {uv[direction].lower + noise, uv[direction].upper - noise}))
      lines_.push_back({direction, value});
  }
}

gp_Pnt FaceSplitter::point(const gp_XY& uv) const {
  return surface_->Value(uv.X(), uv.Y()).Transformed(location_);
}

double FaceSplitter::resolution(int direction, double length) const {
  const GeomAdaptor_Surface surface(surface_);
  return std::max(Precision::PConfusion(),
                  direction == 0 ? surface.UResolution(length) : surface.VResolution(length));
}

std::vector<double> FaceSplitter::crossings(const TopoDS_Edge& edge) const {
  // Two crossings within one step are missed. The face then fails its checks, and stays whole.
  constexpr int kLeastSteps = 256;
  constexpr int kStepsPerSpan = 16;
  Interval range;
  const Handle(Geom2d_Curve) pcurve = pcurve_of(edge, face_, range);
  const int spans = Geom2dAdaptor_Curve(pcurve, range.lower, range.upper).NbIntervals(GeomAbs_CN);
  std::vector<double> found;
  for (const Line& line : lines_) {
    const auto offset = [&](double t) { return pcurve->Value(t).Coord(line.direction + 1) - line.value; };
    std::ranges::copy(sign_changes(offset, range, std::max(kLeastSteps, kStepsPerSpan * spans),
                                   resolution(line.direction, BRep_Tool::Tolerance(edge))),
                      std::back_inserter(found));
  }
  return found;
}

std::vector<FaceSplitter::Node> FaceSplitter::boundary_nodes(const Line& line,
                                                             const std::vector<TopoDS_Edge>& boundary) const {
  std::vector<Node> nodes;
  for (const TopoDS_Edge& edge : boundary) {
    Interval range;
    const Handle(Geom2d_Curve) pcurve = pcurve_of(edge, face_, range);
    for (const auto& [t, vertex] :
         {std::pair{range.lower, TopExp::FirstVertex(edge)}, {range.upper, TopExp::LastVertex(edge)}}) {
      // As far as a cut may have been from a vertex that stood in for it, and as far again for its gap.
      const double reach = 2 * (BRep_Tool::Tolerance(vertex) + BRep_Tool::Tolerance(edge));
      const double along = pcurve->Value(t).Coord(2 - line.direction);
      if (point(line.at(along)).Distance(BRep_Tool::Pnt(vertex)) <= reach) nodes.push_back({along, vertex});
    }
  }
  return nodes;
}

TopoDS_Edge FaceSplitter::edge_along(const Line& line, const Node& from, const Node& to) const {
  const Handle(Geom_Surface) part = creases_.part_at(line.at(std::midpoint(from.along, to.along)));
  Handle(Geom_Curve) curve = line.direction == 0 ? part->UIso(line.value) : part->VIso(line.value);
  if (is_spline(curve)) curve = to_occt(spline_part(curve, {from.along, to.along}));
  const BRep_Builder builder;
  TopoDS_Edge edge;
  builder.MakeEdge(edge, curve, location_, Precision::Confusion());
  builder.UpdateEdge(edge,
                     new Geom2d_Line(gp_Pnt2d(line.at(0)), line.direction == 0 ? gp::DY2d() : gp::DX2d()),
                     face_, Precision::Confusion());
  builder.Range(edge, from.along, to.along);
  builder.Add(edge, from.vertex.Oriented(TopAbs_FORWARD));
  builder.Add(edge, to.vertex.Oriented(TopAbs_REVERSED));
  edge.Closed(from.vertex.IsSame(to.vertex));
  return edge;
}

std::vector<TopoDS_Edge> FaceSplitter::crease_edges(const std::vector<TopoDS_Edge>& boundary) const {
  const double tolerance = BRep_Tool::MaxTolerance(face_, TopAbs_VERTEX);
  const BRepTopAdaptor_FClass2d classifier(face_, Precision::PConfusion());
  // On both sides, since the boundary itself may run along the line.
  const auto is_inside = [&](const Line& line, double along) {
    const double step = 2 * resolution(line.direction, tolerance);
    return std::ranges::all_of(std::array{-step, step}, [&](double side) {
      return classifier.Perform(Line{line.direction, line.value + side}.at(along), false) == TopAbs_IN;
    });
  };
  std::vector<std::vector<Node>> nodes;
  nodes.reserve(lines_.size());
  for (const Line& line : lines_) nodes.push_back(boundary_nodes(line, boundary));
  for (std::size_t u = 0; u < lines_.size(); ++u) {
    for (std::size_t v = u; v < lines_.size() && lines_[u].direction == 0; ++v) {
      if (lines_[v].direction == 0 || !is_inside(lines_[u], lines_[v].value) ||
          !is_inside(lines_[v], lines_[u].value))
        continue;
      TopoDS_Vertex crossing;
      BRep_Builder().MakeVertex(crossing, point(lines_[u].at(lines_[v].value)), Precision::Confusion());
      nodes[u].push_back({lines_[v].value, crossing});
      nodes[v].push_back({lines_[u].value, crossing});
    }
  }
  std::vector<TopoDS_Edge> edges;
  for (std::size_t k = 0; k < lines_.size(); ++k) {
    std::ranges::stable_sort(nodes[k], {}, &Node::along);
    for (std::size_t i = 1; i < nodes[k].size(); ++i) {
      const Node& from = nodes[k][i - 1];
      const Node& to = nodes[k][i];
      const double middle = std::midpoint(from.along, to.along);
      // Both edges at a vertex have given a node. On a seam, though, the line goes round from one to the
      // other.
      const bool same_place =
          from.vertex.IsSame(to.vertex) &&
          point(lines_[k].at(middle)).Distance(BRep_Tool::Pnt(to.vertex)) <= 4 * tolerance;
      if (!same_place && is_inside(lines_[k], middle)) edges.push_back(edge_along(lines_[k], from, to));
    }
  }
  return edges;
}

TopoDS_Face FaceSplitter::on_smooth_part(const TopoDS_Face& area) const {
  const std::array<Interval, 2> uv = uv_bounds(area);
  for (const int direction : {0, 1}) {
    constexpr double kSlack = 1e-2;  // Of its width, for loose pcurves and a loose box around them.
    const double slack = kSlack * uv[direction].width();
    if (!creases_.within(direction, {uv[direction].lower + slack, uv[direction].upper - slack}).empty())
      throw Error("a piece still has a crease");
  }
  const Handle(Geom_Surface) part =
      creases_.part_at({std::midpoint(uv[0].lower, uv[0].upper), std::midpoint(uv[1].lower, uv[1].upper)});
  const BRep_Builder builder;
  TopoDS_Face piece;
  builder.MakeFace(piece, part, location_, BRep_Tool::Tolerance(face_));
  for (TopoDS_Iterator wires(area); wires.More(); wires.Next()) builder.Add(piece, wires.Value());
  for (const TopoDS_Shape& shape : all_of(area, TopAbs_EDGE)) {
    const TopoDS_Edge& edge = TopoDS::Edge(shape);
    Interval range;
    if (BRepTools::IsReallyClosed(edge, area)) {
      const TopoDS_Edge forward = TopoDS::Edge(edge.Oriented(TopAbs_FORWARD));
      builder.UpdateEdge(forward, pcurve_of(forward, face_, range),
                         pcurve_of(TopoDS::Edge(forward.Reversed()), face_, range), piece, 0);
    } else {
      builder.UpdateEdge(edge, pcurve_of(edge, face_, range), piece, 0);
    }
    builder.Range(edge, piece, range.lower, range.upper);
  }
  return piece;
}

std::vector<TopoDS_Shape> FaceSplitter::pieces(const EdgePieces& edges) const {
  std::vector<TopoDS_Edge> boundary;
  NCollection_List<TopoDS_Shape> all;
  for (TopExp_Explorer own(face_, TopAbs_EDGE); own.More(); own.Next()) {
    for (const TopoDS_Shape& piece : edges.at(own.Current().TShape().get())) {
      boundary.push_back(
          TopoDS::Edge(piece.Moved(own.Current().Location(), false).Oriented(own.Current().Orientation())));
      all.Append(boundary.back());
    }
  }
  for (const TopoDS_Edge& edge : crease_edges(boundary)) {
    all.Append(edge);
    all.Append(edge.Reversed());
  }
  BOPAlgo_BuilderFace builder;
  builder.SetFace(face_);
  builder.SetShapes(all);
  builder.Perform();
  std::vector<TopoDS_Shape> found;
  int used = 0;
  for (const TopoDS_Shape& area : builder.Areas()) {
    found.push_back(on_smooth_part(TopoDS::Face(area)));
    for (TopExp_Explorer own(area, TopAbs_EDGE); own.More(); own.Next()) ++used;
  }
  if (builder.HasErrors() || found.empty() || used != all.Extent()) throw Error("its edges do not close");
  return found;
}

}  // namespace reparam::occt
