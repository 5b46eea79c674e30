// `clean`, `heal` and `inspect` for shapes.
#pragma once

#include "reparam/occt/shapes.hpp"
#include "shapes/edges.hpp"
#include "shapes/rebuild.hpp"

namespace reparam::occt {

enum class Task : std::uint8_t { kClean, kHeal };

struct RepairedShape {
  Successor successor;
  Successor heir;  ///< The same, but each of some joined edges leads to the new one.
  Report report;
};

/// The shape must outlive the result.
RepairedShape repair_shape(const TopoDS_Shape& shape, Task task, const CleanOptions& options,
                           const Provenance& provenance, const Message_ProgressRange& progress);

Survey inspect_edges(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& provenance,
                     const Message_ProgressRange& progress);

/// Adds the C0 faces and the gaps.
void survey_faults(const TopoDS_Shape& shape, const CleanOptions& options, const PartNames& parts,
                   const Message_ProgressRange& progress, Survey& survey);

}  // namespace reparam::occt
