#include "shapes/joined_edges.hpp"

#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Precision.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <TopoDS_Vertex.hxx>
#include <algorithm>
#include <map>

#include "geometry/exact_curve.hpp"
#include "geometry/transform.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/reparametrize.hpp"
#include "say.hpp"

namespace reparam::occt {
namespace {

/// How often each part of a shape is held, counting each holder once however often it is instanced.
class Holders {
 public:
  struct Holder {
    std::vector<TopoDS_Shape> children;
    double scale = 0;  ///< That of its largest instance.
    bool free = true;  ///< It is a wire or a compound, and no instance of it is in a face.
  };

  explicit Holders(const TopoDS_Shape& shape) {
    holders_.push_back({{shape}, 1});
    ++uses_[shape.TShape().get()];
    visit(shape, 1, true);
  }

  [[nodiscard]] const std::vector<Holder>& all() const { return holders_; }
  [[nodiscard]] std::size_t uses(const TopoDS_Shape& shape) const { return uses_.at(shape.TShape().get()); }

 private:
  void visit(const TopoDS_Shape& shape, double outer_scale, bool outside_faces) {
    if (shape.ShapeType() == TopAbs_VERTEX) return;
    const double scale = outer_scale * scale_of(shape.Location());
    const bool free =
        outside_faces && (shape.ShapeType() == TopAbs_COMPOUND || shape.ShapeType() == TopAbs_WIRE);
    const auto [known, fresh] = index_.emplace(shape.TShape().get(), holders_.size());
    const std::size_t i = known->second;
    if (fresh) holders_.emplace_back();
    if (!fresh && scale <= holders_[i].scale && (free || !holders_[i].free)) return;
    holders_[i].scale = std::max(holders_[i].scale, scale);
    holders_[i].free = holders_[i].free && free;
    for (TopoDS_Iterator children(shape, false, false); children.More(); children.Next()) {
      if (fresh) {
        holders_[i].children.push_back(children.Value());
        ++uses_[children.Value().TShape().get()];
      }
      visit(children.Value(), scale, free);
    }
  }

  std::vector<Holder> holders_;
  std::unordered_map<const TopoDS_TShape*, std::size_t> index_;
  std::unordered_map<const TopoDS_TShape*, std::size_t> uses_;
};

std::array<TopoDS_Vertex, 2> ends_of(const TopoDS_Edge& edge) {
  return {TopExp::FirstVertex(edge, true), TopExp::LastVertex(edge, true)};
}

/// Nothing for an edge that has to stay: one that is shared, has inner vertices, or is no NURBS.
std::optional<Approximation> joinable_curve(const TopoDS_Shape& shape, const Holders& holders) {
  if (shape.ShapeType() != TopAbs_EDGE || holders.uses(shape) > 1 || shape.NbChildren() != 2) return {};
  const std::array<TopoDS_Vertex, 2> ends = ends_of(TopoDS::Edge(shape));
  const bool oriented = shape.Orientation() == TopAbs_FORWARD || shape.Orientation() == TopAbs_REVERSED;
  if (!oriented || ends[0].IsNull() || ends[1].IsNull()) return {};
  try {
    return oriented_curve(TopoDS::Edge(shape));
  } catch (const Error&) {
    return {};
  }
}

/// The roundoff of a placed curve in the edge's own coordinates, which may lie much further from the origin.
/// It comes from there, and the joined curve goes back there.
double own_roundoff(const Curve& placed, const TopLoc_Location& location) {
  return scale_of(location) * smallest_tolerance(transformed(placed, location.Inverted().Transformation()));
}

/// A vertex is held if anything but these edges uses it.
std::vector<std::array<CurveEnd, 2>> curve_ends(std::span<const TopoDS_Edge> edges, const Holders& holders) {
  std::unordered_map<const TopoDS_TShape*, std::size_t> own_uses;
  for (const TopoDS_Edge& edge : edges) {
    for (const TopoDS_Vertex& vertex : ends_of(edge)) ++own_uses[vertex.TShape().get()];
  }
  const auto end_at = [&](const TopoDS_Vertex& vertex) {
    return CurveEnd{BRep_Tool::Pnt(vertex), holders.uses(vertex) > own_uses[vertex.TShape().get()]};
  };
  std::vector<std::array<CurveEnd, 2>> ends;
  for (const TopoDS_Edge& edge : edges) ends.push_back({end_at(ends_of(edge)[0]), end_at(ends_of(edge)[1])});
  return ends;
}

/// In the place of the leader, with the vertices that the stretch had at its ends.
TopoDS_Edge edge_of(const Merge& merge, std::span<const TopoDS_Edge> edges) {
  const TopLoc_Location back = edges[merge.leader.curve].Location().Inverted();
  const auto vertex = [&](const ChainCurve& link, bool last) {
    return ends_of(edges[link.curve]).at(last != link.reversed ? 1 : 0).Moved(back, false);
  };
  const TopoDS_Shape start = vertex(merge.chain.links.front(), false);
  const TopoDS_Shape end = merge.chain.closed ? start : vertex(merge.chain.links.back(), true);
  const BRep_Builder builder;
  TopoDS_Edge edge;
  builder.MakeEdge(edge, to_occt(transformed(merge.report.after, back.Transformation())),
                   Precision::Confusion());
  builder.Add(edge, start.Oriented(TopAbs_FORWARD));
  builder.Add(edge, end.Oriented(TopAbs_REVERSED));
  edge.Closed(start.IsSame(end));
  return merge.leader.reversed ? TopoDS::Edge(edge.Reversed()) : edge;
}

}  // namespace

JoinedEdges::JoinedEdges(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& source,
                         double tolerance, const Message_ProgressRange& progress)
    : all_(shape, source.parts, [](const TopoDS_Edge& /*edge*/) { return true; }) {
  const Holders holders(shape);
  std::vector<JoinGroup> groups;
  for (const Holders::Holder& holder : holders.all()) {
    if (!holder.free) continue;
    std::vector<TopoDS_Edge>& edges = groups_.emplace_back();
    JoinGroup& group = groups.emplace_back();
    for (const TopoDS_Shape& child : holder.children) {
      std::optional<Approximation> found = joinable_curve(child, holders);
      if (!found) continue;
      edges.push_back(TopoDS::Edge(child));
      const double error = found->error + own_roundoff(found->curve, child.Location());
      group.curves.push_back({.id = all_.names[all_.index.at(child.TShape().get())],
                              .spline = std::move(found->curve),
                              .unit = holder.scale,
                              .slack = holder.scale * error,
                              .uncertainty = source.uncertainty,
                              .in_model = true});
    }
    group.ends = curve_ends(edges, holders);
  }
  found_ = merge_chains(groups, options, tolerance, progress);
  for (const Merge& merge : found_.merges) {
    for (const ChainCurve& link : merge.chain.links)
      merged_.insert(groups_[merge.group][link.curve].TShape().get());
  }
}

void JoinedEdges::apply(Rebuild& rebuild) const {
  for (const Merge& merge : found_.merges) {
    const std::vector<TopoDS_Edge>& edges = groups_[merge.group];
    std::vector<TopoDS_Edge> old = {edges[merge.leader.curve]};
    for (const ChainCurve& link : merge.chain.links) {
      if (link.curve != merge.leader.curve) old.push_back(edges[link.curve]);
    }
    naming(merge.report.id, [&] { rebuild.merge(old, edge_of(merge, edges)); });
  }
}

void JoinedEdges::add_to(Report& report, std::span<const PlacedEdge> others) const {
  std::map<std::size_t, CurveReport> lines;
  const auto place = [&](const TopoDS_Edge& edge) { return all_.index.at(edge.TShape().get()); };
  for (std::size_t i = 0; i < others.size(); ++i)
    lines.emplace(place(others[i].edge), std::move(report.curves[i]));
  for (const Merge& merge : found_.merges)
    lines.emplace(place(groups_[merge.group][merge.leader.curve]), merge.report);
  report.curves.clear();
  for (auto& [index, line] : lines) report.curves.push_back(std::move(line));
  add_warnings(report, found_.warnings);
}

}  // namespace reparam::occt
