// Gives each body of a model its verdict. OCCT's checks find the faults. Whether `heal` can mend one is not
// forecast but tried, so the advice to heal is never given for what healing has left.
#pragma once

#include "models/shapes.hpp"

namespace reparam::occt {

/// What is known of healing the model in its own format.
struct Prospects {
  /// Whether `heal` would change it without any option. Null if it is the outcome of `heal`, with the options
  /// that `diagnose` is given.
  std::function<bool()> would_change = {};
  bool stores_tolerances = true;  ///< If not, a BREP can take more repairs.
};

Diagnosis diagnose(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& provenance,
                   const Prospects& prospects, const Message_ProgressRange& progress);

/// Those of a shape that has not been healed.
Prospects prospects_of(const TopoDS_Shape& shape, const CleanOptions& options);

/// The same options, but for a `heal` that only mends.
CleanOptions plain_healing(CleanOptions options);

}  // namespace reparam::occt
