// `clean`, `heal` and `inspect` for shapes.
#pragma once

#include <TDocStd_Document.hxx>

#include "reparam/occt/shapes.hpp"
#include "sewing/sew.hpp"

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

/// The rest of `heal`, for a shape that has been sewn.
RepairedShape heal_sewn(const SewnShape& sewn, const TopoDS_Shape& shape, CleanOptions options,
                        const Provenance& provenance, const Message_ProgressRange& progress);

/// `whole` is the compound of its free shapes that has been repaired.
void update_document(const Handle(TDocStd_Document) & document, const TopoDS_Shape& whole,
                     const RepairedShape& repaired);

Survey inspect_edges(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& provenance,
                     const Message_ProgressRange& progress);

/// Adds the C0 faces and the gaps.
void survey_faults(const TopoDS_Shape& shape, const CleanOptions& options, const PartNames& parts,
                   const Message_ProgressRange& progress, Survey& survey);

}  // namespace reparam::occt
