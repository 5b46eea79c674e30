// Heals the surfaces, edges and vertices of a shape, and keeps only what leaves its faces valid.
#pragma once

#include "shapes/shape_cleaner.hpp"

namespace reparam::occt {

struct HealedShape {
  Successor successor;
  Report report;
};

/// The shape must outlive the result. Without `guarded`, new interferences are not looked for.
HealedShape heal_shape(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& source,
                       const Message_ProgressRange& progress, bool guarded = true);

}  // namespace reparam::occt
