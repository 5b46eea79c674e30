// The sections of a wing or a blade: each row's airfoil, scaled, twisted, tilted and placed.
#pragma once

#include "reparam/occt/tables.hpp"
#include "tables/section_table.hpp"

namespace reparam::occt {

/// Throws Error with the line.
SectionFile wing_sections(SectionTable table, const SectionOptions& options);

}  // namespace reparam::occt
