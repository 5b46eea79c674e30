// Compares two models by sampling, with OCCT alone.
#pragma once

#include <TopoDS_Shape.hxx>

#include "reparam/occt/files.hpp"

namespace reparam::occt {

/// The Error for a result that is not to be written.
Error verification_failure(std::string_view cause);

/// Throws that if solids or faces were lost or gained; an edge has no counterpart; an edge or a surface
/// moved, or a gap grew, by more than the report's tolerance; a body became invalid; or a body no longer
/// passes the Boolean argument check. Other differences become warnings.
std::vector<Comparison> verify(const TopoDS_Shape& before, const TopoDS_Shape& after,
                               const CleanOptions& options, Report& report);

}  // namespace reparam::occt
