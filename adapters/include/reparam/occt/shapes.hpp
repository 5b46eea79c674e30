// Cleans the B-spline and Bézier edges of a shape or a document. Each call throws reparam::Error for bad
// options or a broken curve, and Cancelled at a user's break.
#pragma once

#include <BRepTools_History.hxx>
#include <Message_ProgressRange.hxx>
#include <TopoDS_Shape.hxx>

#include "reparam/occt/api.hpp"
#include "reparam/occt/report.hpp"

class TDocStd_Document;

namespace reparam::occt {

struct ShapeResult {
  /// Of the input's type. It shares the sub-shapes that did not change with the input.
  TopoDS_Shape shape;
  /// Each vertex, edge, face and solid that was replaced is `Modified` into one new one.
  Handle(BRepTools_History) history;
  Report report;
};

/// For an edge, or any shape that holds edges. The input is never changed.
[[nodiscard]] REPARAM_OCCT_API ShapeResult clean(const TopoDS_Shape& shape, const CleanOptions& options = {},
                                                 const Message_ProgressRange& progress = {});

/// Changes an XCAF document in place. Labels stay, and with them names, colours, layers and assemblies.
/// The result's shape is a compound of the free shapes.
REPARAM_OCCT_API ShapeResult clean(const Handle(TDocStd_Document) & document,
                                   const CleanOptions& options = {},
                                   const Message_ProgressRange& progress = {});

/// Measures the curves that `clean` would look at, and finds the faults that `heal` would.
[[nodiscard]] REPARAM_OCCT_API Survey inspect(const TopoDS_Shape& shape, const CleanOptions& options = {},
                                              const Message_ProgressRange& progress = {});

}  // namespace reparam::occt
