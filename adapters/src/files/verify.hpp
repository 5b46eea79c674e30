// Compares two models by sampling, with OCCT alone.
#pragma once

#include <TopoDS_Shape.hxx>

#include "reparam/occt/files.hpp"

namespace reparam::occt {

/// Throws Error if solids or faces were lost or gained, faces became invalid, or an edge moved too far. Other
/// differences become warnings.
std::vector<Comparison> verify(const TopoDS_Shape& before, const TopoDS_Shape& after,
                               const CleanOptions& options, Report& report);

}  // namespace reparam::occt
