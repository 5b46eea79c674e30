// Cleans or heals a file by editing it.
#pragma once

#include "files/model.hpp"
#include "models/shapes.hpp"

namespace reparam::occt {

/// What a route makes of a file.
struct Output {
  Report report;
  std::string bytes;
  std::optional<BrepRepairs> left_for_brep = {};
};

/// The input is not BREP.
Output edit_file(const Input& input, Task task, const CleanOptions& options,
                 const Message_ProgressRange& progress);

/// Edits a STEP or an IGES file that has been written from a shape, so that an importer gives its edges true
/// tolerances again.
Output with_true_tolerances(Format format, std::string bytes, const CleanOptions& options,
                            const Message_ProgressRange& progress);

}  // namespace reparam::occt
