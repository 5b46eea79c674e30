// Heals a STEP or an IGES file by editing it.
#pragma once

#include "files/model.hpp"

namespace reparam::occt {

/// What a route makes of a file.
struct Output {
  Report report;
  std::string bytes;
  std::optional<BrepRepairs> left_for_brep = {};
};

Output heal_by_edit(const Input& input, const CleanOptions& options, const Message_ProgressRange& progress);

}  // namespace reparam::occt
