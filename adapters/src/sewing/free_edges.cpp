#include "sewing/free_edges.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepBndLib.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <NCollection_UBTreeFiller.hxx>
#include <Precision.hxx>
#include <ShapeAnalysis_Curve.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <cmath>
#include <gp_Lin.hxx>
#include <map>
#include <numbers>
#include <numeric>

#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

using BoxTree = NCollection_UBTree<std::size_t, Bnd_Box>;

struct BoxesAround final : BoxTree::Selector {
  explicit BoxesAround(const gp_Pnt& place) : point(place) {}
  [[nodiscard]] bool Reject(const Bnd_Box& box) const override { return box.IsOut(point); }
  bool Accept(const std::size_t& item) override {
    found.push_back(item);
    return true;
  }

  gp_Pnt point;
  std::vector<std::size_t> found;
};

double parameter_at(const BRepAdaptor_Curve& curve, double share) {
  return std::lerp(curve.FirstParameter(), curve.LastParameter(), share);
}

/// About that of the narrowest strip that holds some points, in a plane through three that are far apart.
double width_of(const std::vector<gp_Pnt>& points) {
  const auto furthest_from = [&](const auto& other) {
    return std::ranges::max(points, {}, [&](const gp_Pnt& own) { return other.Distance(own); });
  };
  const gp_Pnt first = furthest_from(points.front());
  const gp_Pnt second = furthest_from(first);
  if (!(first.Distance(second) > gp::Resolution())) return 0;
  const gp_Lin chord(first, gp_Vec(first, second));
  const gp_Vec out(first, furthest_from(chord));
  const gp_Vec normal = gp_Vec(chord.Direction()).Crossed(out);
  if (!(normal.Magnitude() > gp::Resolution())) return 0;
  constexpr int kDirections = 180;  // A rectangle's width then comes out within a hundredth of its length.
  double width = INFINITY;
  for (int k = 0; k < kDirections; ++k) {
    const gp_XYZ across =
        chord.Direction().Rotated({first, normal}, std::numbers::pi * k / kDirections).XYZ();
    const auto along = [&](const gp_Pnt& own) { return own.XYZ().Dot(across); };
    const auto [low, high] = std::ranges::minmax(points, {}, along);
    width = std::min(width, along(high) - along(low));
  }
  return width;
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
  // An edge that only goes on from this one is not beside it. Its nearest point is within this share of its
  // end, and the way there slants by more than the angle with this sine.
  constexpr double kEnd = 1e-3;
  constexpr double kSlant = 0.5;
  if (edges.empty()) return {};
  const std::vector<BRepAdaptor_Curve> curves(edges.begin(), edges.end());
  BoxTree tree;
  NCollection_UBTreeFiller<std::size_t, Bnd_Box> filler(tree);
  for (std::size_t i = 0; i < edges.size(); ++i) {
    Bnd_Box box;
    BRepBndLib::Add(edges[i], box, false);
    box.Enlarge(reach);
    filler.Add(i, box);
  }
  filler.Fill();
  const auto gap_at = [&](std::size_t edge, double share) {
    gp_Pnt point;
    gp_Vec tangent;
    curves[edge].D1(parameter_at(curves[edge], share), point, tangent);
    double least = INFINITY;
    BoxesAround around(point);
    tree.Select(around);
    for (const std::size_t other : around.found) {
      if (other == edge) continue;
      gp_Pnt foot;
      double t = 0;
      const double gap =
          ShapeAnalysis_Curve().Project(curves[other], point, Precision::Confusion(), foot, t, false);
      const double along = std::abs(gp_Vec(point, foot).Dot(tangent));
      const bool inside = t > parameter_at(curves[other], kEnd) && t < parameter_at(curves[other], 1 - kEnd);
      if (gap <= reach && (inside || along <= (kSlant * gap + Precision::Confusion()) * tangent.Magnitude()))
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
