// Mends the dimensions, tolerances and properties that OCCT's writer has put into a STEP model.
#pragma once

#include <StepData_Protocol.hxx>
#include <StepData_StepModel.hxx>

namespace reparam::occt {

/// The writer converts geometry to the file's unit of length, which is so many millimetres. But it writes the
/// lengths of annotations in millimetres, and their angles in degrees, under the file's own units.
void convert_annotation_units(const Handle(StepData_StepModel) & model, double unit);

/// The model without the records that refer to something which the writer could not make, and without all
/// that depend on those. Throws Error if a shape is among them.
Handle(StepData_StepModel) without_incomplete_records(const Handle(StepData_StepModel) & model,
                                                      const Handle(StepData_Protocol) & protocol);

}  // namespace reparam::occt
