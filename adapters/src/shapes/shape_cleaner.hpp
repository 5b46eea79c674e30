// Cleans the edges of a shape, and keeps only the results that leave its faces valid.
#pragma once

#include "reparam/occt/shapes.hpp"
#include "shapes/edges.hpp"
#include "shapes/rebuild.hpp"

namespace reparam::occt {

struct CleanedShape {
  Rebuild rebuild;
  Report report;
};

CleanedShape clean_edges(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& source,
                         const Message_ProgressRange& progress);

Survey inspect_edges(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& source,
                     const Message_ProgressRange& progress);

}  // namespace reparam::occt
