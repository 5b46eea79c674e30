// Reads an edited file back, for the faults that an importer would hide or not see.
#pragma once

#include "edit/curve_file.hpp"

namespace reparam::occt {

/// Throws Error if a curve is gone, changed although it had to stay, moved by more than the tolerance at the
/// scale of its instances, or left a pcurve behind.
void verify_edit(CurveFile& before, CurveFile& after, const CleanOptions& options, double tolerance);

}  // namespace reparam::occt
