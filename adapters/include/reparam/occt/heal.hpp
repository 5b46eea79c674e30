// Mends what keeps a model from OCCT's Boolean operations and offsets: C0 surfaces and curves that have no
// crease or corner, pcurves that are out of step, and false or inflated tolerances. What is sound stays as it
// is. Each call throws reparam::Error for bad options or a broken file, and Cancelled at a user's break.
#pragma once

#include "reparam/occt/api.hpp"
#include "reparam/occt/files.hpp"
#include "reparam/occt/shapes.hpp"

namespace reparam::occt {

/// Of the curve's options, the tolerance, the corner angle and `simplify` count. The input is never changed.
/// The topology stays, unless creases are to be split or faces sewn; the history then leads from a shape to
/// its pieces.
[[nodiscard]] REPARAM_OCCT_API ShapeResult heal(const TopoDS_Shape& shape, const CleanOptions& options = {},
                                                const Message_ProgressRange& progress = {});

/// Changes an XCAF document in place, as `clean` does.
REPARAM_OCCT_API ShapeResult heal(const Handle(TDocStd_Document) & document, const CleanOptions& options = {},
                                  const Message_ProgressRange& progress = {});

/// By the same routes as `clean_file`. Splitting creases always passes through OCCT's shapes.
REPARAM_OCCT_API FileReport heal_file(const std::filesystem::path& input, const std::filesystem::path& output,
                                      const FileOptions& options = {},
                                      const Message_ProgressRange& progress = {});

}  // namespace reparam::occt
