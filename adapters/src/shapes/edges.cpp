#include "shapes/edges.hpp"

#include <fmt/core.h>

#include <BRepAdaptor_Curve.hxx>
#include <BRep_TEdge.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <Precision.hxx>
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
#include "geometry/sliver.hpp"
#include "platform/occt_version.hpp"
#include "reparam/occt/curves.hpp"
#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

std::string obstacle_of(const TopoDS_Edge& edge, Interval range) {
  const double noise = 1e-9 * range.width();
  for (const auto& representation : representations(edge)) {
    if (!representation->IsCurveOnSurface()) continue;
    const auto pcurve = Handle(BRep_GCurve)::DownCast(representation);
    if (!BRep_Tool::SameParameter(edge))
      return "it is not SameParameter, so its pcurves have parameters of their own";
    if (std::abs(pcurve->First() - range.lower) > noise || std::abs(pcurve->Last() - range.upper) > noise) {
      return "it is not SameRange, so its pcurves have parameters of their own";
    }
  }
  return {};
}

Job job_of(const TopoDS_Edge& edge, const CurveName& id, double tolerance) {
  TopLoc_Location location;
  Interval range;
  const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, location, range.lower, range.upper);
  const double unit = scale_of(location);
  if (range.width() == 0) {
    const gp_Pnt point = curve->Value(range.lower);
    return {id, Curve({3, 1, {0, 0, 1, 1}, std::vector<Point>(2, {point.X(), point.Y(), point.Z()})})};
  }
  StandIn used = without_slivers(spline_part(curve, range), tolerance / unit);
  const auto on_surface = [](const auto& representation) { return representation->IsCurveOnSurface(); };
  const auto twice = [](const auto& representation) { return representation->IsCurveOnClosedSurface(); };
  return {.id = id,
          .curve = std::move(used.curve),
          .unit = unit,
          .slack = unit * used.error,
          .declared_gap = BRep_Tool::Tolerance(edge),
          .bounds_faces = std::any_of(representations(edge).begin(), representations(edge).end(), on_surface),
          .seam = std::any_of(representations(edge).begin(), representations(edge).end(), twice),
          .in_model = true,
          .obstacle = obstacle_of(edge, range)};
}

double roundoff_at(const TopoDS_Edge& edge) {
  // A BREP file rounds vertices and placements to 15 digits, which is 22 times the roundoff of a double. The
  // rest is for placing the poles, and for evaluating.
  constexpr double kOfCoordinate = 32 * std::numeric_limits<double>::epsilon();
  double furthest = edge.Location().Transformation().TranslationPart().Modulus();
  for (TopoDS_Iterator vertices(edge); vertices.More(); vertices.Next())
    furthest = std::max(furthest, BRep_Tool::Pnt(TopoDS::Vertex(vertices.Value())).XYZ().Modulus());
  return kOfCoordinate * furthest;
}

std::string part_of(const TopoDS_Shape& edge, const PartNames& parts) {
  const auto part = parts.find(edge.TShape().get());
  return part == parts.end() ? "" : part->second;
}

}  // namespace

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
      SplineEdge& owner = edges[known->second];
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
    if (fresh) {
      const TopExp_Explorer edge(face, TopAbs_EDGE);
      found.push_back(
          {face, {fmt::format("face {}", i + 1), edge.More() ? part_of(edge.Current(), parts) : ""}, 0});
    }
    TopLoc_Location location;
    BRep_Tool::Surface(face, location);
    found[known->second].scale = std::max(found[known->second].scale, scale_of(location));
  }
  return found;
}

EdgeJobs::EdgeJobs(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& source) {
  DistinctEdges found(shape, source.parts, [](const TopoDS_Edge& edge) {
    TopLoc_Location location;
    Interval range;
    return !BRep_Tool::Degenerated(edge) &&
           is_spline(BRep_Tool::Curve(edge, location, range.lower, range.upper));
  });
  if (options.scale_tolerance) diagonal = diagonal_of(shape);
  edges = std::move(found.edges);
  for (std::size_t i = 0; i < edges.size(); ++i) {
    naming(found.names[i],
           [&] { jobs.push_back(job_of(edges[i].edge, found.names[i], tolerance_for(options, diagonal))); });
    jobs.back().roundoff = edges[i].roundoff;
    jobs.back().uncertainty = source.uncertainty;
    jobs.back().bounds_faces = jobs.back().bounds_faces || !edges[i].faces.empty();
  }
}

std::vector<Pcurve> pcurves_of(const TopoDS_Edge& edge, Interval domain, double error) {
  TopLoc_Location location;
  Interval range;
  BRep_Tool::Curve(edge, location, range.lower, range.upper);
  std::vector<Pcurve> pcurves;
  for (const auto& representation : representations(edge)) {
    if (!representation->IsCurveOnSurface()) continue;
    const TopLoc_Location place = edge.Location() * representation->Location();
    const Chart chart = {.surface = representation->Surface(), .unit = scale_of(place)};
    const auto add = [&](const Handle(Geom2d_Curve) & pcurve) {
      std::optional<StandIn> found =
          chart.accurate([&](double step) { return stand_in(pcurve, domain, step); }, error);
      if (!found) throw Error("it is not a line, a conic or a spline");
      pcurves.push_back({std::move(*found), chart, location.Predivided(place).Transformation()});
    };
    add(representation->PCurve());
    if (representation->IsCurveOnClosedSurface()) add(representation->PCurve2());
  }
  return pcurves;
}

std::vector<BareFace> bare_faces_of(const SplineEdge& edge) {
  TopLoc_Location location;
  Interval range;
  BRep_Tool::Curve(edge.edge, location, range.lower, range.upper);
  std::vector<BareFace> found;
  for (const TopoDS_Face& face : edge.faces) {
    TopLoc_Location place;
    const Handle(Geom_Surface)& surface = BRep_Tool::Surface(face, place);
    if (!stores_pcurve(edge.edge, face))
      found.push_back(
          {{.surface = surface, .unit = scale_of(place)}, location.Predivided(place).Transformation()});
  }
  return found;
}

double sampled_gap(const SplineEdge& edge) {
  const BRepAdaptor_Curve curve(edge.edge);
  const int steps = std::max(88, 8 * curve.NbIntervals(GeomAbs_CN));
  double gap = 0;
  const auto measure = [&](const BRepAdaptor_Curve& on_surface) {
    for (int i = 0; i <= steps; ++i) {
      const double t = std::lerp(curve.FirstParameter(), curve.LastParameter(), 1.0 * i / steps);
      gap = std::max(gap, curve.Value(t).Distance(on_surface.Value(t)));
    }
  };
  for (const TopoDS_Face& face : edge.faces) {
    Interval range;
    if (BRep_Tool::CurveOnSurface(edge.edge, face, range.lower, range.upper).IsNull()) continue;
    measure({edge.edge, face});
    if (BRep_Tool::IsClosed(edge.edge, face)) measure({TopoDS::Edge(edge.edge.Reversed()), face});
  }
  return gap;
}

Handle(TopoDS_TShape) edge_from(const TopoDS_Edge& old, const Done& done, double growth) {
  const Interval range = done.result.curve.domain();
  if (range.width() < Precision::Confusion()) throw Error("its parameter range would be too short for OCCT");
  const auto edge = Handle(BRep_TEdge)::DownCast(old.TShape()->EmptyCopy());
  edge->Tolerance(edge->Tolerance() + growth);
  auto pcurve = done.pcurves.begin();
  for (const auto& representation : edge->ChangeCurves()) {
    if (representation->IsCurve3D()) representation->Curve3D(to_occt(done.result.curve));
    if (representation->IsCurveOnSurface()) representation->PCurve(to_occt_2d(*pcurve++));
    if (representation->IsCurveOnClosedSurface()) representation->PCurve2(to_occt_2d(*pcurve++));
    if (const auto ranged = Handle(BRep_GCurve)::DownCast(representation))
      ranged->SetRange(range.lower, range.upper);
  }
  return edge.get();
}

}  // namespace reparam::occt
