// Sections from tables: a wing's from a section table, a hull's from offsets, and one from plain points.
#pragma once

#include <filesystem>
#include <string>

#include "reparam/occt/tables.hpp"

namespace reparam::occt {

/// Throws Error, without the table's name.
SectionFile table_sections(std::string_view content, const std::filesystem::path& path,
                           const SectionOptions& options);

}  // namespace reparam::occt
