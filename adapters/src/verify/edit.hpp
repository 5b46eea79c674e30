// Reads an edited file back, for the faults that an importer would hide or not see.
#pragma once

#include "repair/source.hpp"

namespace reparam::occt {

/// Throws Error if a curve or a surface is gone, or a curve changed although it had to stay, moved by more
/// than the tolerance at the scale of its instances, or left a pcurve behind.
void verify_edit(Source& before, Source& after, double tolerance);

}  // namespace reparam::occt
