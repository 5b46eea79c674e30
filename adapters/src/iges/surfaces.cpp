#include "iges/surfaces.hpp"

#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <IGESGeom_Boundary.hxx>
#include <IGESGeom_CompositeCurve.hxx>
#include <IGESGeom_CurveOnSurface.hxx>
#include <IGESGeom_Line.hxx>
#include <IGESGeom_SurfaceOfRevolution.hxx>
#include <IGESGeom_TabulatedCylinder.hxx>
#include <IGESSolid_Face.hxx>
#include <IGESSolid_Loop.hxx>
#include <Standard_Failure.hxx>
#include <algorithm>

#include "geometry/transform.hpp"
#include "iges/splines.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/occt/surfaces.hpp"
#include "say.hpp"

namespace reparam::occt::iges {
namespace {

/// The curves in a surface's parameters that one of its users holds.
std::vector<Handle(IGESData_IGESEntity)> pcurves_in(const Entities& entities, int user) {
  std::vector<Handle(IGESData_IGESEntity)> found;
  if (const auto pair = entities.get<IGESGeom_CurveOnSurface>(user)) found.push_back(pair->CurveUV());
  const auto boundary = entities.get<IGESGeom_Boundary>(user);
  for (int i = 1; boundary && i <= boundary->NbModelSpaceCurves(); ++i) {
    for (int k = 1; k <= boundary->NbParameterCurves(i); ++k) found.push_back(boundary->ParameterCurve(i, k));
  }
  const auto face = entities.get<IGESSolid_Face>(user);
  for (int n = 1; face && n <= face->NbLoops(); ++n) {
    const Handle(IGESSolid_Loop) loop = face->Loop(n);
    for (int i = 1; loop && i <= loop->NbEdges(); ++i) {
      for (int k = 1; k <= loop->NbParameterCurves(i); ++k) found.push_back(loop->ParametricCurve(i, k));
    }
  }
  return found;
}

void add_pcurves(const Entities& entities, int user, SourceSurface& surface) {
  std::set<int> seen = {0};
  for (std::vector<Handle(IGESData_IGESEntity)> open = pcurves_in(entities, user); !open.empty();) {
    const int entity = entities.number(open.back());
    open.pop_back();
    if (!seen.insert(entity).second) continue;
    const auto composite = entities.get<IGESGeom_CompositeCurve>(entity);
    if (composite.IsNull()) surface.pcurves[entity] = entities.label(entity);
    for (int i = 1; composite && i <= composite->NbCurves(); ++i) open.push_back(composite->Curve(i));
  }
}

void add_uses(const Source& source, Holders& holders, int entity, SourceSurface& surface) {
  const Entities& entities = source.entities;
  const auto block = [&](Diagnostic why) {
    if (surface.obstacle.empty()) surface.obstacle = std::move(why);
  };
  block(own_obstacle(entities, entity));
  Holding all;
  for (const int user : entities.users(entity)) {
    const int type = user < 0 ? kNull : source.records.type(user);
    if (user > 0) add_pcurves(entities, user, surface);
    if (type == kCurveOnSurface || type == kBoundary) continue;
    Holding holding = holders.by(user, entity, true);
    all = {std::max(all.scale, holding.scale), all.part.empty() ? holding.part : all.part};
    block(std::move(holding.obstacle));
  }
  const IGESData_IGESEntity& own = *entities.get(entity);
  const double scale = all.scale * stretch_of(own.Location()) * chained_scale(own) * source.enlargement();
  const bool known = scale < kLargestScale && std::abs(own.Location().VectorialPart().Determinant()) > 0;
  if (!known) block(say("unknown-scale"));
  surface.id = source.name(entity, all.part);
  surface.unit = entities.global().UnitValue() * (known ? std::max(scale, 1.0) : 1);
  surface.topology.faces = faces_on(entities, entity);
}

// A revolution's parameters are that of its curve and then the angle. Those of an extrusion run from 0 to 1.
std::optional<FreeFormSurface> read_swept(const Source& source, int entity) {
  const Entities& entities = source.entities;
  const auto revolved = entities.get<IGESGeom_SurfaceOfRevolution>(entity);
  const auto extruded = entities.get<IGESGeom_TabulatedCylinder>(entity);
  const int profile = entities.number(revolved   ? revolved->Generatrix()
                                      : extruded ? extruded->Directrix()
                                                 : nullptr);
  if (profile == 0 || source.records.type(profile) != kSpline || (revolved && !revolved->AxisOfRevolution()))
    return {};
  const Approximation spline = read_curve(source.records, profile, 3);
  const Interval domain = spline.curve.domain();
  FreeFormSurface found = {entity, profile, {}, {}};
  if (revolved) {
    const gp_Pnt start = revolved->AxisOfRevolution()->TransformedStartPoint();
    const gp_Vec axis(start, revolved->AxisOfRevolution()->TransformedEndPoint());
    found.file.surface = new Geom_SurfaceOfRevolution(to_occt(spline.curve), {start, axis});
    found.to_uv = {gp_Mat2d({0, 1}, {1, 0}), {0, 0}};
  } else {
    const gp_Vec along(to_pnt(spline.curve.point(domain.lower)), extruded->EndPoint());
    found.file.surface = new Geom_SurfaceOfLinearExtrusion(to_occt(spline.curve), along);
    found.to_uv = {gp_Mat2d({domain.width(), 0}, {0, along.Magnitude()}), {domain.lower, 0}};
  }
  Diagnostic& obstacle = found.file.obstacle = own_obstacle(entities, profile);
  if (obstacle.empty()) obstacle = ambiguity_of(source.records, profile);
  if (entities.users(profile).size() > 1) obstacle = say("profile-is-shared", name_of(profile));
  if (entities.get(profile)->HasTransf() || spline.error > 0)
    obstacle = say("profile-is-not-plain", name_of(profile));
  return found;
}

}  // namespace

std::optional<FreeFormSurface> read_surface(const Source& source, Holders& holders, int entity) {
  std::optional<FreeFormSurface> found;
  try {
    if (source.records.type(entity) == kSplineSurface) {
      found = {entity, 0, {}, {.id = {}, .surface = to_occt(read_spline_surface(source.records, entity))}};
      found->file.obstacle = ambiguity_of_surface(source.records, entity);
    } else {
      found = read_swept(source, entity);
    }
  } catch (const Error&) {
    return {};
  } catch (const Standard_Failure&) {
    return {};
  }
  if (found) add_uses(source, holders, entity, found->file);
  return found;
}

std::set<EntityId> faces_on(const Entities& entities, int surface) {
  std::set<EntityId> faces;
  for (const int user : entities.users(surface)) {
    const int type = user < 0 ? kNull : entities.records().type(user);
    if (type == kBoundedSurface || type == kTrimmedSurface || type == kFace) faces.insert(user);
  }
  if (faces.empty() && surface > 0) faces.insert(surface);
  return faces;
}

std::pair<int, Replacement> replacement(const Records& records, const FreeFormSurface& surface,
                                        const SurfaceRepair& repair) {
  if (surface.profile == 0)
    return {surface.entity, replacement(records, surface.entity, to_surface(repair.surface), repair.map)};
  const Curve profile = to_curve(Handle(Geom_SweptSurface)::DownCast(repair.surface)->BasisCurve());
  return {surface.profile, replacement(records, surface.profile, profile)};
}

}  // namespace reparam::occt::iges
