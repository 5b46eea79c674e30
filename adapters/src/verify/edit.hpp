// Reads an edited file back, for the faults that an importer would hide or not see.
#pragma once

#include "edit/model_file.hpp"

namespace reparam::occt {

/// Throws Error if a curve is gone, changed although it had to stay, moved by more than the tolerance at the
/// scale of its instances, or left a pcurve behind.
void verify_edit(CurveFile& before, CurveFile& after, const CleanOptions& options, double tolerance);

/// The same for a healed file, and also if a surface is gone. Its pcurves are left to the importer's check.
void verify_edit(ModelFile& before, ModelFile& after, const CleanOptions& options, double tolerance);

}  // namespace reparam::occt
