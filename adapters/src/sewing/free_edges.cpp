#include "sewing/free_edges.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepBndLib.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_BoundSortBox.hxx>
#include <Bnd_Box.hxx>
#include <Bnd_HArray1OfBox.hxx>
#include <Precision.hxx>
#include <ShapeAnalysis_Curve.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <cmath>
#include <gp_Lin.hxx>
#include <map>
#include <numeric>
#include <utility>

#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

double parameter_at(const BRepAdaptor_Curve& curve, double share) {
  return std::lerp(curve.FirstParameter(), curve.LastParameter(), share);
}

/// The width of the narrowest strip that runs along the longest chord of some points and holds them, about.
double width_of(const std::vector<gp_Pnt>& points) {
  const auto furthest_from = [&](const auto& other) {
    return std::ranges::max(points, {}, [&](const gp_Pnt& own) { return other.Distance(own); });
  };
  const gp_Pnt first = furthest_from(points.front());
  const gp_Pnt second = furthest_from(first);
  if (!(first.Distance(second) > gp::Resolution())) return 0;
  const gp_Lin chord(first, gp_Vec(first, second));
  const gp_Pnt aside = furthest_from(chord);
  const gp_Lin through(aside, chord.Direction());
  return through.Distance(furthest_from(through));
}

Opening opening_of(const std::vector<TopoDS_Edge>& chain, double gap) {
  constexpr int kSteps = 16;  // A circle's length then comes out within a hundredth.
  std::vector<gp_Pnt> points;
  Bnd_Box box;
  Opening found;
  for (const TopoDS_Edge& edge : chain) {
    const BRepAdaptor_Curve curve(edge);
    for (int i = 0; i <= kSteps; ++i) {
      const gp_Pnt point = curve.Value(parameter_at(curve, 1.0 * i / kSteps));
      found.length += i > 0 ? point.Distance(points.back()) : 0;
      box.Add(points.emplace_back(point));
    }
  }
  const gp_XYZ middle = (box.CornerMin().XYZ() + box.CornerMax().XYZ()) / 2;
  found.place = {middle.X(), middle.Y(), middle.Z()};
  found.width = std::min(gap, width_of(points));
  return found;
}

}  // namespace

EdgeUses::EdgeUses(const std::vector<TopoDS_Shape>& faces) {
  for (std::size_t i = 0; i < faces.size(); ++i) {
    for (TopExp_Explorer all(faces[i], TopAbs_EDGE); all.More(); all.Next()) {
      const TopAbs_Orientation direction = all.Current().Orientation();
      if (direction > TopAbs_REVERSED || !has_curve(TopoDS::Edge(all.Current()))) continue;
      const int number = edges.Add(all.Current());
      uses.resize(edges.Extent());
      uses[number - 1].push_back({i, direction == TopAbs_FORWARD});
    }
  }
}

std::vector<TopoDS_Edge> EdgeUses::free_edges() const {
  std::vector<TopoDS_Edge> found;
  for (int i = 0; i < edges.Extent(); ++i) {
    if (uses[i].size() == 1) found.push_back(TopoDS::Edge(edges(i + 1)));
  }
  return found;
}

std::vector<double> gaps_beside(const std::vector<TopoDS_Edge>& edges, double reach) {
  // The sine of the angle by which the way to an edge may slant. One that goes on from an end is not beside.
  constexpr double kSlant = 0.5;
  if (edges.empty()) return {};
  const Handle(Bnd_HArray1OfBox) boxes = new Bnd_HArray1OfBox(1, static_cast<int>(edges.size()));
  const std::vector<BRepAdaptor_Curve> curves(edges.begin(), edges.end());
  for (int i = 1; i <= boxes->Upper(); ++i) {
    BRepBndLib::Add(edges[i - 1], boxes->ChangeValue(i), false);
    boxes->ChangeValue(i).Enlarge(reach);
  }
  Bnd_BoundSortBox grid;
  grid.Initialize(boxes);
  const auto gap_at = [&](std::size_t edge, double share) {
    gp_Pnt point;
    gp_Vec tangent;
    curves[edge].D1(parameter_at(curves[edge], share), point, tangent);
    double least = INFINITY;
    for (const int other : grid.Compare(Bnd_Box(point, point))) {
      if (std::cmp_equal(other - 1, edge)) continue;
      gp_Pnt foot;
      double t = 0;
      const double gap =
          ShapeAnalysis_Curve().Project(curves[other - 1], point, Precision::Confusion(), foot, t, false);
      const double along = std::abs(gp_Vec(point, foot).Dot(tangent));
      if (gap <= reach && along <= (kSlant * gap + Precision::Confusion()) * tangent.Magnitude())
        least = std::min(least, gap);
    }
    return least;
  };
  std::vector<double> gaps(edges.size());
  for (std::size_t i = 0; i < edges.size(); ++i) {
    for (const double share : {0.47, 0.13, 0.83}) {  // Not where another edge is likely to end.
      if (std::isfinite(gaps[i])) gaps[i] = std::max(gaps[i], gap_at(i, share));
    }
  }
  return gaps;
}

std::vector<Opening> openings_of(const std::vector<TopoDS_Edge>& edges, const std::vector<double>& gaps) {
  std::vector<std::size_t> leaders(edges.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto leader_of = [&](std::size_t i) {
    while (leaders[i] != i) i = leaders[i] = leaders[leaders[i]];
    return i;
  };
  platform::IndexedShapes vertices;
  std::map<int, std::size_t> first_at;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    for (const TopoDS_Shape& vertex : all_of(edges[i], TopAbs_VERTEX))
      leaders[leader_of(i)] = leader_of(first_at.try_emplace(vertices.Add(vertex), i).first->second);
  }
  std::map<std::size_t, std::pair<std::vector<TopoDS_Edge>, double>> chains;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    auto& [chain, gap] = chains[leader_of(i)];
    chain.push_back(edges[i]);
    gap = std::max(gap, gaps[i]);
  }
  std::vector<Opening> openings;
  openings.reserve(chains.size());
  for (const auto& [leader, own] : chains) openings.push_back(opening_of(own.first, own.second));
  std::ranges::stable_sort(openings, std::greater(), &Opening::width);
  return openings;
}

}  // namespace reparam::occt
