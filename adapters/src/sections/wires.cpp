#include "sections/wires.hpp"

#include <fmt/core.h>

#include <BRep_Tool.hxx>
#include <GeomConvert.hxx>
#include <Geom_OffsetCurve.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <deque>
#include <list>

#include "batch/batch.hpp"
#include "geometry/knots.hpp"
#include "geometry/sliver.hpp"
#include "geometry/transform.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/occt/sections.hpp"

namespace reparam::occt {
namespace {

Curve exact_curve(const Handle(Geom_Curve) & curve, Interval range) {
  if (is_spline(curve)) return spline_part(curve, range);
  if (basis_of(curve)->IsKind(STANDARD_TYPE(Geom_OffsetCurve)))
    throw Error("an offset curve is no NURBS; approximate it first");
  if (Precision::IsInfinite(range.width())) throw Error("it is infinite; trim it first");
  return to_curve(GeomConvert::CurveToBSplineCurve(new Geom_TrimmedCurve(curve, range.lower, range.upper)));
}

Curve backwards(const Curve& curve) { return rescaled(curve, curve.domain().upper, curve.domain().lower); }

struct Strand {
  Curve curve;
  gp_Pnt start;
  gp_Pnt end;

  [[nodiscard]] Strand turned() const { return {backwards(curve), end, start}; }
};

class Chainer {
 public:
  Chainer(const std::vector<TopoDS_Edge>& edges, double gap) : gap_(gap) {
    for (const TopoDS_Edge& edge : edges) {
      TopLoc_Location location;
      Interval range;
      const Handle(Geom_Curve) own = BRep_Tool::Curve(edge, location, range.lower, range.upper);
      if (own.IsNull() || range.width() <= 0) continue;
      Curve curve =
          transformed(without_slivers(exact_curve(own, range), 1e-9).curve, location.Transformation());
      const Strand strand = {curve, to_pnt(curve.point(curve.domain().lower)),
                             to_pnt(curve.point(curve.domain().upper))};
      left_.push_back(edge.Orientation() == TopAbs_REVERSED ? strand.turned() : strand);
      gap_ =
          std::max({gap_, 2 * BRep_Tool::Tolerance(edge), 2 * BRep_Tool::MaxTolerance(edge, TopAbs_VERTEX)});
    }
  }

  [[nodiscard]] bool done() const { return left_.empty(); }
  [[nodiscard]] double gap() const { return gap_; }

  std::vector<Curve> next(bool several) {
    constexpr double kSmall =
        2e-3;  // Of the edge's own chord: so narrow a break is a flaw, not a new section.
    std::deque<Strand> chain = {std::move(left_.front())};
    left_.pop_front();
    while (!done() && !(several && chain.front().start.Distance(chain.back().end) <= gap_)) {
      const auto [tail, tail_gap] = nearest(chain.back().end);
      const auto [head, head_gap] =
          tail_gap <= gap_ ? std::pair(tail, tail_gap) : nearest(chain.front().start);
      const bool at_tail = tail_gap <= head_gap;
      const auto strand = at_tail ? tail : head;
      const gp_Pnt joint = at_tail ? chain.back().end : chain.front().start;
      if (several &&
          std::min(tail_gap, head_gap) > std::max(gap_, kSmall * strand->start.Distance(strand->end)))
        break;
      const bool starts_there = strand->start.Distance(joint) <= strand->end.Distance(joint);
      chain.insert(at_tail ? chain.end() : chain.begin(),
                   starts_there == at_tail ? *strand : strand->turned());
      left_.erase(strand);
    }
    std::vector<Curve> curves;
    curves.reserve(chain.size());
    for (Strand& strand : chain) curves.push_back(std::move(strand.curve));
    return curves;
  }

 private:
  /// Edges mostly come in order, so the first that touches is taken.
  std::pair<std::list<Strand>::iterator, double> nearest(const gp_Pnt& point) {
    std::pair best = {left_.begin(), static_cast<double>(INFINITY)};
    for (auto strand = left_.begin(); strand != left_.end() && best.second > gap_; ++strand) {
      const double distance = std::min(point.Distance(strand->start), point.Distance(strand->end));
      if (distance < best.second) best = {strand, distance};
    }
    return best;
  }

  std::list<Strand> left_;
  double gap_;
};

}  // namespace

std::vector<TopoDS_Edge> edges_of(const TopoDS_Shape& shape) {
  TopTools_IndexedMapOfShape found;
  TopExp::MapShapes(shape, TopAbs_EDGE, found);
  std::vector<TopoDS_Edge> edges;
  for (int i = 1; i <= found.Extent(); ++i) edges.push_back(TopoDS::Edge(found(i)));
  return edges;
}

std::vector<Section> chains_of(const std::vector<TopoDS_Edge>& edges, const std::string& name, double gap,
                               bool several) {
  std::optional<Chainer> chainer;
  naming({name, ""}, [&] { chainer.emplace(edges, gap); });
  std::vector<Section> sections;
  while (!chainer->done()) {
    const std::vector<Curve> curves = chainer->next(several);
    sections.push_back(
        joined(sections.empty() && chainer->done() ? name : fmt::format("{} ({})", name, sections.size() + 1),
               curves, chainer->gap()));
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
  std::vector<Section> found = chains_of(edges_of(shape), name, gap, false);
  if (!found.empty()) return std::move(found.front());
  TopTools_IndexedMapOfShape vertices;
  TopExp::MapShapes(shape, TopAbs_VERTEX, vertices);
  if (vertices.Extent() != 1) throw Error(fmt::format("{} has no edges, and is not one point", name));
  const gp_Pnt point = BRep_Tool::Pnt(TopoDS::Vertex(vertices(1)));
  return {std::move(name),
          Curve({3, 1, {0, 0, 1, 1}, std::vector<Point>(2, {point.X(), point.Y(), point.Z()})})};
}

Matching match(std::span<const TopoDS_Shape> sections, const MatchOptions& options) {
  std::vector<Section> own;
  for (const TopoDS_Shape& shape : sections)
    own.push_back(to_section(shape, fmt::format("section {}", own.size() + 1), options.curve.tolerance / 4));
  return reparam::match(own, options);
}

Distance distance(const TopoDS_Shape& first, const TopoDS_Shape& second, const DistanceOptions& options) {
  return reparam::distance(to_section(first, "the first wire"), to_section(second, "the second wire"),
                           options);
}

}  // namespace reparam::occt
