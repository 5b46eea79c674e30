#include "shapes/edges.hpp"

#include <fmt/core.h>

#include <BRepAdaptor_Curve.hxx>
#include <BRep_TEdge.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <Precision.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "geometry/sliver.hpp"
#include "reparam/occt/curves.hpp"

namespace reparam::occt {
namespace {

const BRep_ListOfCurveRepresentation& representations(const TopoDS_Edge& edge) {
  return Handle(BRep_TEdge)::DownCast(edge.TShape())->Curves();
}

double scale_of(const TopLoc_Location& location) { return std::abs(location.Transformation().ScaleFactor()); }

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

}  // namespace

EdgeJobs::EdgeJobs(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& source) {
  if (shape.IsNull()) throw Error("the shape is null");
  if (options.scale_tolerance) diagonal = diagonal_of(shape);
  TopTools_IndexedMapOfShape all;
  TopExp::MapShapes(shape, TopAbs_EDGE, all);
  std::unordered_map<const TopoDS_TShape*, std::size_t> index;
  for (int i = 1; i <= all.Extent(); ++i) {
    const TopoDS_Edge& edge = TopoDS::Edge(all(i));
    TopLoc_Location location;
    Interval range;
    if (BRep_Tool::Degenerated(edge) ||
        !is_spline(BRep_Tool::Curve(edge, location, range.lower, range.upper)))
      continue;
    const auto [known, fresh] = index.emplace(edge.TShape().get(), edges.size());
    if (!fresh) {
      Job& job = jobs[known->second];
      job.slack *= std::max(1.0, scale_of(location) / job.unit);
      job.unit = std::max(job.unit, scale_of(location));
      continue;
    }
    const auto part = source.parts.find(edge.TShape().get());
    const CurveName id = {fmt::format("edge {}", i), part == source.parts.end() ? "" : part->second};
    naming(id, [&] { jobs.push_back(job_of(edge, id, tolerance_for(options, diagonal))); });
    jobs.back().uncertainty = source.uncertainty;
    edges.push_back({edge, {}});
  }
  std::unordered_set<const TopoDS_TShape*> seen;
  for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
    if (!seen.insert(faces.Current().TShape().get()).second) continue;
    for (TopExp_Explorer sides(faces.Current(), TopAbs_EDGE); sides.More(); sides.Next()) {
      const auto known = index.find(sides.Current().TShape().get());
      if (known == index.end()) continue;
      jobs[known->second].bounds_faces = true;
      SplineEdge& owner = edges[known->second];
      const TopLoc_Location& here = sides.Current().Location();
      const TopLoc_Location moved =
          here == owner.edge.Location() ? TopLoc_Location() : owner.edge.Location() / here;
      owner.faces.push_back(TopoDS::Face(faces.Current().Moved(moved, false)));
    }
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
    const TopLoc_Location from_edge = place.Predivided(edge.edge.Location());
    const auto on_it = [&](const auto& representation) {
      return representation->IsCurveOnSurface(surface, from_edge);
    };
    if (std::none_of(representations(edge.edge).begin(), representations(edge.edge).end(), on_it))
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
