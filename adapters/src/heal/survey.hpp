#pragma once

#include "shapes/edges.hpp"

namespace reparam::occt {

/// Adds the C0 faces of a shape, and the edges whose gap is wider than they declare or than the tolerance.
void survey_faults(const TopoDS_Shape& shape, const CleanOptions& options, const PartNames& parts,
                   const Message_ProgressRange& progress, Survey& survey);

}  // namespace reparam::occt
