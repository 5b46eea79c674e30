// Imports some parts of a STEP or an IGES file, without names, colours or placements.
#pragma once

#include "io/input.hpp"
#include "verify/import_trial.hpp"

namespace reparam::occt {

/// As a `PartImporter`. With all parts asked for, it throws Error if there is no shape among them.
std::vector<PartShape> import_parts(Format format, std::string_view text, const std::set<EntityId>* faces,
                                    const Message_ProgressRange& progress);

}  // namespace reparam::occt
