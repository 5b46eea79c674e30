// What an edit may mean for the programs that read the file.
#pragma once

#include "batch/batch.hpp"

namespace reparam::occt {

/// If curves may have moved by more than the file's declared uncertainty.
void warn_of_uncertainty(const Batch& batch, Report& report);

/// If changed curves had a jump in speed and lack pcurves. Such a jump is usually their surface's own. An
/// even curve then needs a pcurve with a kink, and OCCT's importer rounds that off.
void warn_of_jumps(const Batch& batch, Report& report);

}  // namespace reparam::occt
