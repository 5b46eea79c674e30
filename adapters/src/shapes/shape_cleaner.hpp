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

/// Those that OCCT finds valid, but not what they have become.
std::vector<TopoDS_Shape> faces_made_invalid(const std::vector<TopoDS_Shape>& faces, Rebuild& rebuild,
                                             int threads, const Message_ProgressRange& progress);

CleanedShape clean_edges(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& source,
                         const Message_ProgressRange& progress);

/// It takes the report.
ShapeResult result_of(const TopoDS_Shape& shape, CleanedShape& cleaned);

Survey inspect_edges(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& source,
                     const Message_ProgressRange& progress);

}  // namespace reparam::occt
