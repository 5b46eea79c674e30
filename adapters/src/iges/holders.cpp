#include "iges/holders.hpp"

#include <fmt/core.h>

#include <IGESBasic_SingularSubfigure.hxx>
#include <IGESBasic_SubfigureDef.hxx>
#include <IGESDraw_NetworkSubfigure.hxx>
#include <IGESDraw_RectArraySubfigure.hxx>
#include <IGESGeom_TransformationMatrix.hxx>
#include <IGESSolid_SolidAssembly.hxx>
#include <Interface_EntityIterator.hxx>
#include <algorithm>
#include <cmath>

#include "edit/policy.hpp"
#include "iges/types.hpp"
#include "say.hpp"
#include "text/encoding.hpp"

namespace reparam::occt::iges {
namespace {

bool is_one_of(int value, std::initializer_list<int> values) { return std::ranges::count(values, value) > 0; }

/// Groups (1, 7, 14, 15), views (3, 4), labels (5), parents (9), dimensions (13, 21) and planes (16). Not
/// form 19, whose breakpoints are parameters, nor form 12, through which other files refer to an entity.
bool is_plain_association(const Records& records, int entity) {
  return records.type(entity) == kAssociativity &&
         is_one_of(records.form(entity), {1, 3, 4, 5, 7, 9, 13, 14, 15, 16, 21});
}

bool only_describes(const Records& records, int entity) {
  constexpr int kFirstVendorForm = 5001;  // No property of the standard's own holds a parameter of a curve.
  const int type = records.type(entity);
  return is_plain_association(records, entity) ||
         (type == kProperty && records.form(entity) < kFirstVendorForm) ||
         (type >= kFirstAnnotation && type <= kLastAnnotation) ||
         is_one_of(type, {kNull, kView, kTextTemplate, kAttributeTable});
}

bool needs_only_shape(const Records& records, int user, int entity) {
  const int type = records.type(user);
  // A surface keeps its parameters, whatever its boundary does.
  if (is_one_of(records.type(entity), {kPlane, kBoundedSurface, kTrimmedSurface}) &&
      is_one_of(type, {kBoundary, kCurveOnSurface, kView}))
    return true;
  return is_plain_association(records, user) ||
         is_one_of(type, {kPlane, kBoundedSurface, kTrimmedSurface, kEdgeList, kLoop, kFace, kShell,
                          kManifoldSolid, kBooleanTree, kSelectedComponent, kSolidAssembly, kSolidInstance,
                          kSubfigure, kSubfigureInstance, kRectangularArray, kCircularArray,
                          kNetworkSubfigure, kNetworkInstance});
}

/// By the matrices that this one leads to. `Entities` has refused a cycle of them.
double scale_after(const IGESData_TransfEntity& matrix) {
  double product = 1;
  double largest = 1;
  for (Handle(IGESData_TransfEntity) next = matrix.Transf(); next; next = next->Transf()) {
    product *= stretch_of(next->Value());
    largest = std::max(largest, product);
  }
  return largest;
}

/// Of an instance, besides its matrix. An importer may ignore it, so it never counts as less than 1.
double scale_factor(const Entities& entities, int entity) {
  double scale = 1;
  const auto count = [&](double factor) {
    scale = std::isnan(factor) ? INFINITY : std::max(scale, std::abs(factor));
  };
  if (const auto instance = entities.get<IGESBasic_SingularSubfigure>(entity)) count(instance->ScaleFactor());
  if (const auto array = entities.get<IGESDraw_RectArraySubfigure>(entity)) count(array->ScaleFactor());
  if (const auto network = entities.get<IGESDraw_NetworkSubfigure>(entity)) {
    for (const int axis : {1, 2, 3}) count(network->ScaleFactors().Coord(axis));
  }
  const auto assembly = entities.get<IGESSolid_SolidAssembly>(entity);
  for (int i = 1; assembly && i <= assembly->NbItems(); ++i) {
    if (const auto matrix = assembly->TransfMatrix(i))
      count(stretch_of(matrix->Value()) * scale_after(*matrix));
  }
  return scale;
}

}  // namespace

double chained_scale(const IGESData_IGESEntity& entity) {
  return entity.HasTransf() ? scale_after(*entity.Transf()) : 1;
}

Diagnostic own_obstacle(const Entities& entities, int entity) {
  constexpr int kAnnotationUse = 1;
  const Handle(IGESData_IGESEntity) own = entities.get(entity);
  // Associations other than groups have that flag for their own sake, and not for that of their members.
  const bool inherited = own->TypeNumber() != kAssociativity || is_one_of(own->FormNumber(), {1, 7, 14, 15});
  if (own->UseFlag() == kAnnotationUse && inherited)
    return say("belongs-to-annotation", entities.label(entity));
  std::vector<int> targets = {entities.records().view(entity)};
  for (const Interface_EntityIterator& list : {own->Associativities(), own->Properties()}) {
    for (list.Start(); list.More(); list.Next()) targets.push_back(entities.number(list.Value()));
  }
  for (const int target : targets) {
    if (target > 0 && !only_describes(entities.records(), target)) {
      return say("points-to-unknown-entity", name_of(entity), entities.label(target));
    }
  }
  return {};
}

Holding Holders::by(int user, int entity, bool direct, int depth) {
  const Records& records = entities_->records();
  if (user > 0 && needs_only_shape(records, user, entity)) {
    // What lies on a surface, or is clipped by it, does not hold it.
    return is_one_of(records.type(user), {kBoundary, kCurveOnSurface, kView}) ? Holding{}
                                                                              : above(user, depth + 1);
  }
  const int type = records.type(std::abs(user));
  const std::string label = entities_->label(std::abs(user));
  if (is_one_of(type, {kRuledSurface, kSurfaceOfRevolution, kTabulatedCylinder, kOffsetCurve,
                       kSolidOfRevolution, kSolidOfExtrusion}))
    return {.obstacle = say("defines-other-geometry", label)};
  if (type == kDrawing || (type >= kFirstAnnotation && type <= kLastAnnotation))
    return {.obstacle = say("belongs-to-annotation", label)};
  return {.obstacle = referenced_by(label, direct ? "" : name_of(entity))};
}

const Holding& Holders::above(int entity, int depth) {
  constexpr int kMaxDepth = 256;  // Each level of an assembly takes two. It also ends a cycle of groups.
  if (holdings_[entity]) return *holdings_[entity];
  Holding holding = {.obstacle = depth > kMaxDepth ? say("nested-too-deeply", entities_->label(entity))
                                                   : own_obstacle(*entities_, entity)};
  for (const int user : entities_->users(entity)) {
    if (depth > kMaxDepth) break;
    const Holding outer = by(user, entity, false, depth);
    holding.scale = std::max(holding.scale, outer.scale);
    if (holding.part.empty()) holding.part = outer.part;
    if (holding.obstacle.empty()) holding.obstacle = outer.obstacle;
  }
  const Handle(IGESData_IGESEntity) own = entities_->get(entity);
  holding.scale *= stretch_of(own->Location()) * chained_scale(*own) * scale_factor(*entities_, entity);
  if (const auto figure = entities_->get<IGESBasic_SubfigureDef>(entity); figure && figure->Name())
    holding.part = as_utf8(figure->Name()->ToCString());
  return holdings_[entity].emplace(std::move(holding));
}

}  // namespace reparam::occt::iges
