#include "shapes/shape_source.hpp"

#include <BRep_CurveOn2Surfaces.hxx>
#include <BRep_CurveOnClosedSurface.hxx>
#include <BRep_TFace.hxx>
#include <BRep_Tool.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Precision.hxx>
#include <algorithm>
#include <array>

#include "geometry/knots.hpp"
#include "geometry/sliver.hpp"
#include "geometry/swept.hpp"
#include "reparam/occt/curves.hpp"
#include "say.hpp"
#include "shapes/topology.hpp"
#include "shapes/vertices.hpp"

namespace reparam::occt {
namespace {

bool is_free_form(const Handle(Geom_Surface) & surface) {
  const Handle(Geom_Surface) basis = basis_of(surface);
  if (const auto offset = Handle(Geom_OffsetSurface)::DownCast(basis))
    return is_free_form(offset->BasisSurface());
  return !basis.IsNull() &&
         (basis->IsKind(STANDARD_TYPE(Geom_BSplineSurface)) || !profile_of(basis).IsNull());
}

/// It may be analytic in disguise, and has no C0 knot.
bool is_simple_free_form(const Handle(Geom_Surface) & surface) {
  const Handle(Geom_Surface) basis = basis_of(surface);
  return basis && (basis->IsKind(STANDARD_TYPE(Geom_SweptSurface)) ||
                   basis->IsKind(STANDARD_TYPE(Geom_BezierSurface)));
}

bool has_inner_vertex(const TopoDS_Edge& edge) {
  return std::ranges::any_of(
      all_of(edge.Oriented(TopAbs_FORWARD), TopAbs_VERTEX), [](const TopoDS_Shape& vertex) {
        return vertex.Orientation() == TopAbs_INTERNAL || vertex.Orientation() == TopAbs_EXTERNAL;
      });
}

bool has_spline(const TopoDS_Edge& edge) {
  TopLoc_Location location;
  Interval range;
  return !BRep_Tool::Degenerated(edge) &&
         is_spline(BRep_Tool::Curve(edge, location, range.lower, range.upper));
}

Interval range_of(const BRep_CurveRepresentation& stored) {
  const auto& ranged = dynamic_cast<const BRep_GCurve&>(stored);
  return {ranged.First(), ranged.Last()};
}

bool is_same_range(Interval own, Interval range) {
  const double noise = std::max(Precision::PConfusion(), kWriterRounding * range.width());
  return std::abs(own.lower - range.lower) <= noise && std::abs(own.upper - range.upper) <= noise;
}

Handle(Geom_Surface) own_surface(const TopoDS_Face& face) {
  return Handle(BRep_TFace)::DownCast(face.TShape())->Surface();
}

Handle(BRep_GCurve) on_surface(const BRep_CurveRepresentation& old, const Handle(Geom_Surface) & surface,
                               const std::array<Handle(Geom2d_Curve), 2>& pcurves, Interval range) {
  Handle(BRep_GCurve) found =
      old.IsCurveOnClosedSurface()
          ? new BRep_CurveOnClosedSurface(pcurves[0], pcurves[1], surface, old.Location(), old.Continuity())
          : new BRep_CurveOnSurface(pcurves[0], surface, old.Location());
  found->SetRange(range.lower, range.upper);
  return found;
}

}  // namespace

ShapeSource::ShapeSource(const TopoDS_Shape& whole, const CleanOptions& options, const Provenance& provenance,
                         Scope scope, const std::function<bool(const TopoDS_Edge&)>& left_out)
    : shape(whole),
      edges(whole, provenance.parts,
            [&](const TopoDS_Edge& edge) {
              return (scope == Scope::kAll || has_spline(edge)) && !(left_out && left_out(edge));
            }),
      faces(distinct_faces(whole, provenance.parts)) {
  if (options.scale_tolerance) inventory.diagonal = diagonal_of(whole);
  tolerance_ = tolerance_for(options, inventory.diagonal);
  if (scope == Scope::kAll) add_surfaces(options.analytic);
  inventory.curves.reserve(edges.edges.size());
  for (std::size_t i = 0; i < edges.edges.size(); ++i) {
    naming(edges.names[i], [&] { add_curve(i, scope); });
    inventory.curves.back().uncertainty = provenance.uncertainty;
    if (options.analytic && has_inner_vertex(edges.edges[i].edge))
      inventory.curves.back().stays_spline = say("edge-has-inner-vertex");
  }
}

void ShapeSource::add_surfaces(bool analytic) {
  std::map<std::size_t, std::vector<TopoDS_Face>> users;
  for (const NamedFace& face : faces) {
    const Handle(Geom_Surface) surface = own_surface(face.face);
    if (!is_free_form(surface) && !(analytic && is_simple_free_form(surface))) continue;
    const auto [known, fresh] = surface_index_.try_emplace(surface.get(), inventory.surfaces.size());
    if (fresh) inventory.surfaces.push_back({face.id, surface, face.scale});
    double& unit = inventory.surfaces[known->second].unit;
    unit = std::max(unit, face.scale);
    if (analytic) users[known->second].push_back(face.face);
  }
  for (const auto& own : users)  // One that has no boundary stays as it is.
    std::ignore = failure_of([&] { inventory.surfaces[own.first].used = used_surface(own.second); });
}

std::optional<std::size_t> ShapeSource::index_of(const Handle(Geom_Surface) & surface) const {
  const auto found = surface_index_.find(surface.get());
  return found == surface_index_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<std::size_t> ShapeSource::surface_of(const TopoDS_Face& face) const {
  return index_of(own_surface(face));
}

std::pair<EdgeCurve, TopLoc_Location> ShapeSource::curve_of(std::size_t edge) const {
  const TopoDS_Edge& own = edges.edges[edge].edge;
  if (const auto traced = traced_.find(edge); traced != traced_.end())
    return {{traced->second.trace.curve, traced->second.range}, own.Location() * traced->second.location};
  std::pair<EdgeCurve, TopLoc_Location> found;
  auto& [curve, location] = found;
  if (!BRep_Tool::Degenerated(own))
    curve.curve = BRep_Tool::Curve(own, location, curve.range.lower, curve.range.upper);
  return found;
}

void ShapeSource::add_curve(std::size_t edge, Scope scope) {
  const PlacedEdge& placed = edges.edges[edge];
  SourceCurve& found =
      inventory.curves.emplace_back(SourceCurve{.id = edges.names[edge],
                                                .declared_gap = BRep_Tool::Tolerance(placed.edge),
                                                .roundoff = placed.roundoff,
                                                .in_model = true,
                                                .bounds_faces = !placed.faces.empty()});
  if (const std::optional<MissingCurve> traced = missing_curve(placed.edge, tolerance_)) {
    traced_.emplace(edge, *traced);
    found.slack = traced->trace.error;
  }
  const auto [own, location] = curve_of(edge);
  found.unit = scale_of(location);
  for (const auto& stored : representations(placed.edge)) {
    if (!stored->IsCurveOnSurface()) continue;
    found.bounds_faces = true;
    found.seam = found.seam || stored->IsCurveOnClosedSurface();
    if (const std::optional<std::size_t> surface = index_of(stored->Surface())) {
      found.surfaces.insert(*surface);
      inventory.surfaces[*surface].pcurves[edge + 1] = "of " + found.id.name;
    }
    // Only healing brings such pcurves in step.
    if (scope == Scope::kAll || !found.obstacle.empty()) continue;
    if (!is_same_range(range_of(*stored), own.range)) found.obstacle = say("not-same-parameter", "SameRange");
    if (!BRep_Tool::SameParameter(placed.edge)) found.obstacle = say("not-same-parameter", "SameParameter");
  }
  if (own.curve.IsNull() || !is_spline(own.curve)) return;
  if (own.range.width() != 0) {
    Approximation used = without_slivers(spline_part(own.curve, own.range), tolerance_ / 2 / found.unit);
    found.spline = std::move(used.curve);
    found.slack += found.unit * used.error;
    found.c0 = own.curve->Continuity() == GeomAbs_C0;
  } else if (scope == Scope::kSplines) {
    const gp_Pnt point = own.curve->Value(own.range.lower);
    found = {found.id, Curve({3, 1, {0, 0, 1, 1}, std::vector<Point>(2, {point.X(), point.Y(), point.Z()})})};
  }
}

EdgeGeometry ShapeSource::geometry(std::size_t curve) {
  const PlacedEdge& placed = edges.edges[curve];
  const auto [own, location] = curve_of(curve);
  const auto traced = traced_.find(curve);
  EdgeGeometry found = {own.range.width() > 0 ? own : EdgeCurve{}, inventory.curves[curve].spline};
  const auto add = [&, location = location](const Handle(Geom_Surface) & surface,
                                            const TopLoc_Location& place, const Handle(Geom2d_Curve) & pcurve,
                                            Interval range) -> EdgeOnFace& {
    return found.faces.emplace_back(EdgeOnFace{{.surface = surface, .unit = scale_of(place)},
                                               location.Predivided(place).Transformation(),
                                               pcurve,
                                               range});
  };
  for (const auto& stored : representations(placed.edge)) {
    for (int k = 0; stored->IsCurveOnSurface() && k < (stored->IsCurveOnClosedSurface() ? 2 : 1); ++k) {
      EdgeOnFace& face = add(stored->Surface(), placed.edge.Location() * stored->Location(),
                             k == 0 ? stored->PCurve() : stored->PCurve2(), range_of(*stored));
      face.writable = true;
      face.master = traced != traced_.end() && traced->second.master == face.pcurve;
      face.seam = stored->IsCurveOnClosedSurface();
      face.surface = index_of(stored->Surface());
      face.entity = curve + 1;
      if (found.curve.curve.IsNull()) continue;
      if (!is_same_range(face.range, own.range))
        face.pcurve =
            to_occt_2d(rescaled(pcurve_spline(face, face.range).curve, own.range.lower, own.range.upper));
      face.range = own.range;
    }
  }
  for (const TopoDS_Face& holder : placed.faces) {
    TopLoc_Location place;
    const Handle(Geom_Surface)& surface = BRep_Tool::Surface(holder, place);
    if (found.curve.curve.IsNull() || surface.IsNull() || stores_pcurve(placed.edge, holder)) continue;
    EdgeOnFace& face = add(surface, place, nullptr, own.range);
    if (Interval range; !found.spline)  // A spline is projected exactly, by whoever reads this.
      face.pcurve = BRep_Tool::CurveOnPlane(placed.edge, surface, place, range.lower, range.upper);
    face.projected = !face.bare();
  }
  return found;
}

Diagnostic ShapeSource::objection(std::size_t /*curve*/, const Curve& spline) const {
  return spline.domain().width() < Precision::Confusion() ? say("range-too-short") : Diagnostic{};
}

Handle(BRep_TEdge) ShapeSource::new_edge(std::size_t edge, const Changes& changes) const {
  const EdgeRepair& repair = *changes.curves.at(edge);
  const auto successor = [&](const Handle(Geom_Surface) & surface) {
    const std::optional<std::size_t> index = index_of(surface);
    return index && changes.surfaces.contains(*index) ? changes.surfaces.at(*index)->surface : surface;
  };
  auto content = Handle(BRep_TEdge)::DownCast(edges.edges[edge].edge.TShape()->EmptyCopy());
  bool changed = repair.changes_curve() || traced_.contains(edge);
  if (traced_.contains(edge)) traced_.at(edge).add_to(*content);
  auto side = repair.faces.begin();
  for (Handle(BRep_CurveRepresentation) & stored : content->ChangeCurves()) {
    if (stored->IsCurve3D() && repair.changes_curve()) {
      stored->Curve3D(repair.curve.curve);
      Handle(BRep_GCurve)::DownCast(stored)->SetRange(repair.curve.range.lower, repair.curve.range.upper);
    } else if (stored->IsCurveOnSurface()) {
      const std::array<Handle(Geom2d_Curve), 2> old = {
          stored->PCurve(), stored->IsCurveOnClosedSurface() ? stored->PCurve2() : nullptr};
      std::array<Handle(Geom2d_Curve), 2> pcurves = old;
      for (Handle(Geom2d_Curve) & pcurve : pcurves) {
        if (!pcurve.IsNull() && side != repair.faces.end()) pcurve = (side++)->face.pcurve;
      }
      if (pcurves == old && successor(stored->Surface()) == stored->Surface() && !repair.changes_curve())
        continue;
      stored = on_surface(*stored, successor(stored->Surface()), pcurves,
                          repair.curve.curve.IsNull() ? range_of(*stored) : repair.curve.range);
      changed = true;
    } else if (stored->IsRegularity()) {
      const std::array both = {successor(stored->Surface()), successor(stored->Surface2())};
      changed = changed || both != std::array{stored->Surface(), stored->Surface2()};
      stored = new BRep_CurveOn2Surfaces(both[0], both[1], stored->Location(), stored->Location2(),
                                         stored->Continuity());
    }
  }
  if (repair.gap()) {
    changed = changed || !content->SameParameter() || !content->SameRange();
    content->SameParameter(true);
    content->SameRange(true);
  }
  content->Tolerance(repair.tolerance.value_or(content->Tolerance()));
  return changed ? content : nullptr;
}

Rebuild ShapeSource::rebuilt(const Changes& changes, ToleranceChanges& vertices) const {
  Rebuild rebuild;
  VertexNeeds needs;
  const bool fits_vertices =
      std::ranges::any_of(changes.curves, [](const auto& change) { return change.second->fits_vertices; });
  for (std::size_t i = 0; i < edges.edges.size(); ++i) {
    static const EdgeRepair kNone;
    const TopoDS_Edge& edge = edges.edges[i].edge;
    const bool listed = changes.curves.contains(i);
    const EdgeRepair& repair = listed ? *changes.curves.at(i) : kNone;
    if (repair.vanishes) {
      rebuild.remove(edge);
      continue;
    }
    const Handle(BRep_TEdge) content = listed ? new_edge(i, changes) : nullptr;
    const double tolerance = repair.tolerance.value_or(BRep_Tool::Tolerance(edge));
    if (!content.IsNull())
      rebuild.replace(edge, content, repair.changes_curve() ? &repair.spline->certificate : nullptr);
    if (tolerance != BRep_Tool::Tolerance(edge)) rebuild.set_tolerance(edge.TShape().get(), tolerance);
    if (fits_vertices)
      needs.add(edges.edges[i], content.IsNull() ? edge.TShape() : content, tolerance, repair);
  }
  if (fits_vertices) vertices = needs.fit(shape, tolerance_, rebuild);
  std::vector<TopoDS_Shape> all;
  all.reserve(faces.size());
  for (const NamedFace& face : faces) {
    if (const std::optional<std::size_t> i = surface_of(face.face); i && changes.surfaces.contains(*i))
      rebuild.replace_surface(face.face, changes.surfaces.at(*i)->surface);
    all.push_back(face.face);
  }
  rebuild.drop_meshes(all);
  return rebuild;
}

void ShapeSource::add_to(Report& report, const Changes& changes) const {
  std::size_t count = 0;
  for (const auto& [edge, traced] : traced_) {
    if (!changes.curves.contains(edge)) continue;
    const EdgeRepair& repair = *changes.curves.at(edge);
    const double moved = repair.changes_curve() ? repair.spline->certificate.deviation : 0;
    report.pcurve_deviation =
        std::max(report.pcurve_deviation, inventory.curves[edge].slack + inventory.curves[edge].unit * moved);
    ++count;
  }
  if (count > 0) add_warning(report, say("edges-gained-curves", count));
}

}  // namespace reparam::occt
