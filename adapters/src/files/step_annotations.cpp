#include "files/step_annotations.hpp"

#include <Interface_Check.hxx>
#include <Interface_CheckIterator.hxx>
#include <Interface_EntityIterator.hxx>
#include <Interface_Graph.hxx>
#include <StepBasic_ConversionBasedUnit.hxx>
#include <StepBasic_ConversionBasedUnitAndLengthUnit.hxx>
#include <StepBasic_MeasureValueMember.hxx>
#include <StepBasic_MeasureWithUnit.hxx>
#include <StepBasic_SiUnitAndLengthUnit.hxx>
#include <StepBasic_SiUnitAndPlaneAngleUnit.hxx>
#include <StepBasic_UncertaintyMeasureWithUnit.hxx>
#include <StepData_StepWriter.hxx>
#include <StepGeom_Axis2Placement3d.hxx>
#include <StepGeom_CartesianPoint.hxx>
#include <StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx.hxx>
#include <StepGeom_Plane.hxx>
#include <StepRepr_ReprItemAndMeasureWithUnit.hxx>
#include <StepShape_GeometricSet.hxx>
#include <StepShape_TopologicalRepresentationItem.hxx>
#include <StepVisual_AnnotationPlane.hxx>
#include <StepVisual_CoordinatesList.hxx>
#include <TCollection_HAsciiString.hxx>
#include <numbers>
#include <set>
#include <vector>

#include "reparam/error.hpp"

namespace reparam::occt {
namespace {

template <class Entity>
std::vector<Handle(Entity)> all_in(const StepData_StepModel& model) {
  std::vector<Handle(Entity)> found;
  for (int i = 1; i <= model.NbEntities(); ++i) {
    if (const auto entity = Handle(Entity)::DownCast(model.Value(i))) found.push_back(entity);
  }
  return found;
}

bool is_length(const Handle(Standard_Transient) & unit) {
  return unit && (unit->IsKind(STANDARD_TYPE(StepBasic_SiUnitAndLengthUnit)) ||
                  unit->IsKind(STANDARD_TYPE(StepBasic_ConversionBasedUnitAndLengthUnit)));
}

bool is_angle(const Handle(Standard_Transient) & unit) {
  return unit && unit->IsKind(STANDARD_TYPE(StepBasic_SiUnitAndPlaneAngleUnit));
}

/// All measures but those that define a unit or the uncertainty.
std::set<Handle(StepBasic_MeasureWithUnit)> annotation_measures(const StepData_StepModel& model) {
  std::set<Handle(StepBasic_MeasureWithUnit)> measures;
  for (const auto& measure : all_in<StepBasic_MeasureWithUnit>(model)) {
    if (!measure->IsKind(STANDARD_TYPE(StepBasic_UncertaintyMeasureWithUnit))) measures.insert(measure);
  }
  for (const auto& item : all_in<StepRepr_ReprItemAndMeasureWithUnit>(model))
    measures.insert(item->GetMeasureWithUnit());
  for (const auto& unit : all_in<StepBasic_ConversionBasedUnit>(model))
    std::erase_if(measures,
                  [&](const auto& measure) { return measure.get() == unit->ConversionFactor().get(); });
  return measures;
}

/// A tolerance without any dimension beside it even gets a unit that is not defined, so each is given anew.
void convert_measures(const StepData_StepModel& model, double unit) {
  const auto contexts = all_in<StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx>(model);
  if (contexts.empty()) return;
  for (const Handle(StepBasic_MeasureWithUnit) & measure : annotation_measures(model)) {
    const Handle(Standard_Transient) old = measure->UnitComponent().Value();
    for (int i = 1; i <= contexts.front()->NbUnits(); ++i) {
      const Handle(StepBasic_NamedUnit) own = contexts.front()->UnitsValue(i);
      if (!(is_length(old) && is_length(own)) && !(is_angle(old) && is_angle(own))) continue;
      StepBasic_Unit label;
      label.SetValue(own);
      measure->SetUnitComponent(label);
      measure->SetValueComponent(measure->ValueComponent() /
                                 (is_length(own) ? unit : 180 / std::numbers::pi));
    }
  }
}

/// Centroids, the places of texts, and the lines that draw an annotation.
void convert_points(const StepData_StepModel& model, double unit) {
  std::vector<Handle(StepGeom_CartesianPoint)> points = all_in<StepGeom_CartesianPoint>(model);
  std::erase_if(
      points, [](const auto& point) { return !point->Name() || point->Name()->String() != "centre point"; });
  for (const auto& annotation : all_in<StepVisual_AnnotationPlane>(model)) {
    if (const auto plane = Handle(StepGeom_Plane)::DownCast(annotation->Item()))
      points.push_back(plane->Position()->Location());
  }
  for (const Handle(StepGeom_CartesianPoint) & point : points) {
    point->Init3D(point->Name(), point->CoordinatesValue(1) / unit, point->CoordinatesValue(2) / unit,
                  point->CoordinatesValue(3) / unit);
  }
  for (const auto& list : all_in<StepVisual_CoordinatesList>(model)) {
    for (gp_XYZ& corner : list->Points()->ChangeArray1()) corner /= unit;
  }
}

}  // namespace

void convert_annotation_units(const Handle(StepData_StepModel) & model, double unit) {
  convert_measures(*model, unit);
  convert_points(*model, unit);
  // The writer also leaves out the type of the number that defines an inch or a foot.
  for (const auto& own : all_in<StepBasic_ConversionBasedUnitAndLengthUnit>(*model)) {
    const Handle(Standard_Transient) factor = own->ConversionFactor();
    Handle(StepBasic_MeasureWithUnit)::DownCast(factor)->ValueComponentMember()->SetName("LENGTH_MEASURE");
  }
}

Handle(StepData_StepModel) without_incomplete_records(const Handle(StepData_StepModel) & model,
                                                      const Handle(StepData_Protocol) & protocol) {
  StepData_StepWriter trial(model);
  trial.SendModel(protocol);
  std::vector<Handle(Standard_Transient)> open;
  const Interface_CheckIterator checks = trial.CheckList();
  for (checks.Start(); checks.More(); checks.Next()) {
    if (checks.Value()->HasFailed() && checks.Number() > 0) open.push_back(model->Value(checks.Number()));
  }
  const Interface_Graph graph(model, protocol);
  // A unit that the writer left undefined has no user any more.
  for (const auto& unit : all_in<StepBasic_NamedUnit>(*model)) {
    if (graph.Sharings(unit).NbEntities() == 0) open.emplace_back(unit);
  }
  std::set<Handle(Standard_Transient)> dropped;
  while (!open.empty()) {
    const Handle(Standard_Transient) entity = open.back();
    open.pop_back();
    if (!dropped.insert(entity).second) continue;
    if (entity->IsKind(STANDARD_TYPE(StepShape_TopologicalRepresentationItem)) ||
        entity->IsKind(STANDARD_TYPE(StepShape_GeometricSet)))
      throw Error("OCCT cannot write one of its curves or surfaces as STEP; a BREP holds them all");
    const Interface_EntityIterator users = graph.Sharings(entity);
    for (users.Start(); users.More(); users.Next()) open.push_back(users.Value());
  }
  if (dropped.empty()) return model;
  Handle(StepData_StepModel) kept = new StepData_StepModel;
  kept->GetFromAnother(model);
  for (int i = 1; i <= model->NbEntities(); ++i) {
    if (!dropped.contains(model->Value(i))) kept->AddEntity(model->Value(i));
  }
  return kept;
}

}  // namespace reparam::occt
