// Cleans the edges of a shape, and keeps only the results that leave its faces valid.
#pragma once

#include "reparam/occt/shapes.hpp"
#include "shapes/body_check.hpp"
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

/// The parts of a shape's bodies that take part in a new interference once it is rebuilt.
std::vector<TopoDS_Shape> harmed_parts(InterferenceGuard& guard, const TopoDS_Shape& shape, Rebuild& rebuild,
                                       const Message_ProgressRange& progress);

CleanedShape clean_edges(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& source,
                         const Message_ProgressRange& progress);

/// It takes the report.
ShapeResult result_of(const TopoDS_Shape& shape, CleanedShape& cleaned);

Survey inspect_edges(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& source,
                     const Message_ProgressRange& progress);

}  // namespace reparam::occt
