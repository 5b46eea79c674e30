#include "sections/wires.hpp"

#include <fmt/core.h>

#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Wire.hxx>
#include <algorithm>
#include <deque>
#include <list>

#include "batch/naming.hpp"
#include "geometry/exact_curve.hpp"
#include "geometry/transform.hpp"
#include "platform/occt_version.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/occt/sections.hpp"

namespace reparam::occt {
namespace {

struct EdgeCurve {
  Curve curve;
  gp_Pnt start;
  gp_Pnt end;

  [[nodiscard]] EdgeCurve reversed() const { return {backwards(curve), end, start}; }
};

class ChainBuilder {
 public:
  ChainBuilder(const std::vector<TopoDS_Edge>& edges, double gap) : gap_(gap) {
    for (const TopoDS_Edge& edge : edges) {
      const std::optional<Approximation> found = oriented_curve(edge);
      if (!found) continue;
      const Curve& curve = found->curve;
      unchained_.push_back(
          {curve, to_pnt(curve.point(curve.domain().lower)), to_pnt(curve.point(curve.domain().upper))});
      // Two ends that meet at a vertex may each be a tolerance from it.
      gap_ =
          std::max({gap_, 2 * BRep_Tool::Tolerance(edge), 2 * BRep_Tool::MaxTolerance(edge, TopAbs_VERTEX)});
    }
  }

  [[nodiscard]] bool done() const { return unchained_.empty(); }
  [[nodiscard]] double gap() const { return gap_; }

  /// Grows a chain from the first free edge, at whichever end has the nearer neighbour. With `several`, it
  /// stops where it closes or breaks.
  std::vector<Curve> next(bool several) {
    // Of the next edge's chord. So narrow a break is a flaw in one section; separate sections lie much
    // further apart.
    constexpr double kNarrowBreak = 2e-3;
    std::deque<EdgeCurve> chain = {std::move(unchained_.front())};
    unchained_.pop_front();
    while (!done() && !(several && chain.front().start.Distance(chain.back().end) <= gap_)) {
      const auto [tail, tail_gap] = nearest(chain.back().end);
      const auto [head, head_gap] =
          tail_gap <= gap_ ? std::pair(tail, tail_gap) : nearest(chain.front().start);
      const bool at_tail = tail_gap <= head_gap;
      const auto piece = at_tail ? tail : head;
      const gp_Pnt joint = at_tail ? chain.back().end : chain.front().start;
      if (several &&
          std::min(tail_gap, head_gap) > std::max(gap_, kNarrowBreak * piece->start.Distance(piece->end)))
        break;
      const bool starts_there = piece->start.Distance(joint) <= piece->end.Distance(joint);
      chain.insert(at_tail ? chain.end() : chain.begin(),
                   starts_there == at_tail ? *piece : piece->reversed());
      unchained_.erase(piece);
    }
    std::vector<Curve> curves;
    curves.reserve(chain.size());
    for (EdgeCurve& piece : chain) curves.push_back(std::move(piece.curve));
    return curves;
  }

 private:
  /// Edges mostly come in order, so the first that touches is taken.
  std::pair<std::list<EdgeCurve>::iterator, double> nearest(const gp_Pnt& point) {
    std::pair best = {unchained_.begin(), static_cast<double>(INFINITY)};
    for (auto piece = unchained_.begin(); piece != unchained_.end() && best.second > gap_; ++piece) {
      const double distance = std::min(point.Distance(piece->start), point.Distance(piece->end));
      if (distance < best.second) best = {piece, distance};
    }
    return best;
  }

  std::list<EdgeCurve> unchained_;
  double gap_;
};

}  // namespace

std::vector<TopoDS_Edge> edges_of(const TopoDS_Shape& shape) {
  platform::IndexedShapes found;
  TopExp::MapShapes(shape, TopAbs_EDGE, found);
  std::vector<TopoDS_Edge> edges;
  for (int i = 1; i <= found.Extent(); ++i) edges.push_back(TopoDS::Edge(found(i)));
  return edges;
}

std::vector<Section> chains_of(const std::vector<TopoDS_Edge>& edges, const std::string& name, double gap,
                               bool several) {
  std::optional<ChainBuilder> builder;
  naming({name, ""}, [&] { builder.emplace(edges, gap); });
  std::vector<Section> sections;
  while (!builder->done()) {
    const std::vector<Curve> curves = builder->next(several);
    sections.push_back(
        joined(sections.empty() && builder->done() ? name : fmt::format("{} ({})", name, sections.size() + 1),
               curves, builder->gap()));
  }
  return sections;
}

Section to_section(const Handle(Geom_Curve) & curve, std::string name) {
  if (curve.IsNull()) throw Error(fmt::format("{} is null", name));
  std::optional<Curve> found;
  naming({name, ""}, [&] { found = exact_curve(curve, {curve->FirstParameter(), curve->LastParameter()}); });
  return {std::move(name), std::move(*found)};
}

Section to_section(const TopoDS_Shape& shape, std::string name, double gap) {
  if (shape.IsNull()) throw Error(fmt::format("{} is null", name));
  if (shape.ShapeType() == TopAbs_FACE) {
    const TopoDS_Wire outer = BRepTools::OuterWire(TopoDS::Face(shape));
    Section section = to_section(outer, name, gap);
    for (TopExp_Explorer wires(shape, TopAbs_WIRE); wires.More(); wires.Next()) {
      if (!wires.Current().IsSame(outer))
        section.holes.push_back(
            to_section(wires.Current(), fmt::format("hole {} of {}", section.holes.size() + 1, name), gap));
    }
    return section;
  }
  std::vector<Section> found = chains_of(edges_of(shape), name, gap, false);
  if (!found.empty()) return std::move(found.front());
  platform::IndexedShapes vertices;
  TopExp::MapShapes(shape, TopAbs_VERTEX, vertices);
  if (vertices.Extent() != 1) throw Error(fmt::format("{} has no edges, and is not one point", name));
  const gp_Pnt point = BRep_Tool::Pnt(TopoDS::Vertex(vertices(1)));
  return {std::move(name),
          Curve({3, 1, {0, 0, 1, 1}, std::vector<Point>(2, {point.X(), point.Y(), point.Z()})})};
}

Matching match(std::span<const TopoDS_Shape> sections, const MatchOptions& options) {
  std::vector<Section> own;
  // A break in a wire counts as closed if it is small beside the tolerance, so that most is left for the fit.
  for (const TopoDS_Shape& shape : sections)
    own.push_back(to_section(shape, fmt::format("section {}", own.size() + 1), options.curve.tolerance / 4));
  return reparam::match(own, options);
}

Distance distance(const TopoDS_Shape& first, const TopoDS_Shape& second, const DistanceOptions& options) {
  const std::array sections = {to_section(first, "the first wire"), to_section(second, "the second wire")};
  for (const Section& section : sections) {
    if (!section.holes.empty())
      throw Error(fmt::format("{} is a face with holes, not one curve", section.name));
  }
  return reparam::distance(sections[0], sections[1], options);
}

}  // namespace reparam::occt
