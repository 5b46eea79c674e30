#include "shapes/edges.hpp"

#include <fmt/core.h>

#include <BRepAdaptor_Curve.hxx>
#include <BRep_TEdge.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <cmath>
#include <unordered_set>

#include <BRep_CurveRepresentation.hxx>
#include <NCollection_List.hxx>
#include <TopoDS_Iterator.hxx>
#include <limits>
#include "platform/occt_version.hpp"
#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

double roundoff_at(const TopoDS_Edge& edge) {
  // A BREP file rounds vertices and placements to 15 digits, which is 22 times the roundoff of a double. The
  // rest is for placing the poles, and for evaluating.
  constexpr double kOfCoordinate = 32 * std::numeric_limits<double>::epsilon();
  double furthest = edge.Location().Transformation().TranslationPart().Modulus();
  for (TopoDS_Iterator vertices(edge); vertices.More(); vertices.Next())
    furthest = std::max(furthest, BRep_Tool::Pnt(TopoDS::Vertex(vertices.Value())).XYZ().Modulus());
  return kOfCoordinate * furthest;
}

}  // namespace

std::string part_of(const TopoDS_Shape& shape, const PartNames& parts) {
  const TopExp_Explorer edge(shape, TopAbs_EDGE);
  const auto part = edge.More() ? parts.find(edge.Current().TShape().get()) : parts.end();
  return part == parts.end() ? "" : part->second;
}

const NCollection_List<Handle(BRep_CurveRepresentation)>& representations(const TopoDS_Edge& edge) {
  return Handle(BRep_TEdge)::DownCast(edge.TShape())->Curves();
}

double scale_of(const TopLoc_Location& location) { return std::abs(location.Transformation().ScaleFactor()); }

double diagonal_of(const TopoDS_Shape& shape) {
  Bnd_Box box;
  for (TopExp_Explorer edges(shape, TopAbs_EDGE); edges.More(); edges.Next()) {
    if (!BRep_Tool::IsGeometric(TopoDS::Edge(edges.Current()))) continue;
    const BRepAdaptor_Curve curve(TopoDS::Edge(edges.Current()));
    constexpr int kSteps = 4;
    for (int i = 0; i <= kSteps; ++i)
      box.Add(curve.Value(std::lerp(curve.FirstParameter(), curve.LastParameter(), 1.0 * i / kSteps)));
  }
  return std::sqrt(box.SquareExtent());
}

bool stores_pcurve(const TopoDS_Edge& edge, const TopoDS_Face& face) {
  TopLoc_Location place;
  const Handle(Geom_Surface)& surface = BRep_Tool::Surface(face, place);
  const TopLoc_Location from_edge = place.Predivided(edge.Location());
  return std::any_of(
      representations(edge).begin(), representations(edge).end(),
      [&](const auto& representation) { return representation->IsCurveOnSurface(surface, from_edge); });
}

DistinctEdges::DistinctEdges(const TopoDS_Shape& shape, const PartNames& parts,
                             const std::function<bool(const TopoDS_Edge&)>& wanted) {
  if (shape.IsNull()) throw Error("the shape is null");
  platform::IndexedShapes all;
  TopExp::MapShapes(shape, TopAbs_EDGE, all);
  for (int i = 1; i <= all.Extent(); ++i) {
    const TopoDS_Edge& edge = TopoDS::Edge(all(i));
    if (!wanted(edge)) continue;
    if (const auto [known, fresh] = index.emplace(edge.TShape().get(), edges.size()); fresh) {
      edges.push_back({edge, {}});
      names.push_back({fmt::format("edge {}", i), part_of(edge, parts)});
    } else if (TopoDS_Edge& first = edges[known->second].edge;
               scale_of(edge.Location()) > scale_of(first.Location())) {
      first = edge;
    }
    double& roundoff = edges[index.at(edge.TShape().get())].roundoff;
    roundoff = std::max(roundoff, roundoff_at(edge));
  }
  std::unordered_set<const TopoDS_TShape*> seen;
  for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
    if (!seen.insert(faces.Current().TShape().get()).second) continue;
    for (TopExp_Explorer sides(faces.Current(), TopAbs_EDGE); sides.More(); sides.Next()) {
      const auto known = index.find(sides.Current().TShape().get());
      if (known == index.end()) continue;
      PlacedEdge& owner = edges[known->second];
      const TopLoc_Location& here = sides.Current().Location();
      const TopLoc_Location moved =
          here == owner.edge.Location() ? TopLoc_Location() : owner.edge.Location() / here;
      owner.faces.push_back(TopoDS::Face(faces.Current().Moved(moved, false)));
    }
  }
}

std::vector<NamedFace> distinct_faces(const TopoDS_Shape& shape, const PartNames& parts) {
  std::vector<NamedFace> found;
  std::unordered_map<const TopoDS_TShape*, std::size_t> index;
  const std::vector<TopoDS_Shape> all = all_of(shape, TopAbs_FACE);
  for (std::size_t i = 0; i < all.size(); ++i) {
    const TopoDS_Face& face = TopoDS::Face(all[i]);
    const auto [known, fresh] = index.emplace(face.TShape().get(), found.size());
    if (fresh) found.push_back({face, {fmt::format("face {}", i + 1), part_of(face, parts)}, 0});
    TopLoc_Location location;
    BRep_Tool::Surface(face, location);
    found[known->second].scale = std::max(found[known->second].scale, scale_of(location));
  }
  return found;
}

}  // namespace reparam::occt
