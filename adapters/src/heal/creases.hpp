// Splits faces and edges at the C0 knots that healing has left.
#pragma once

#include <optional>

#include "reparam/occt/report.hpp"
#include "shapes/rebuild.hpp"

namespace reparam::occt {

struct Splitting {
  /// A face or an edge that was split becomes a shape that holds its pieces.
  Successor successor;
  std::size_t new_faces;
  std::size_t new_edges;
  bool complete;  ///< No C0 knot is left.
};

/// Nothing if there are none. The shape is not changed, and must outlive the result.
std::optional<Splitting> split_creases(const TopoDS_Shape& shape);

/// Adds the counts, and takes back the reasons that no longer hold.
void note_splitting(const Splitting& splitting, Report& report);

}  // namespace reparam::occt
