// A table that places airfoil files, one in each row.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "reparam/curve.hpp"
#include "reparam/error.hpp"

namespace reparam::occt {

struct Placement {
  std::size_t line;
  std::filesystem::path file;  ///< One that exists.
  double chord = 0;            ///< In millimetres.
  Point leading_edge = {};
  double twist = 0;  ///< In radians, nose up.
};

struct SectionTable {
  std::vector<Placement> rows;
  std::vector<Diagnostic> warnings;
};

/// Whether the header has the columns file and chord. The text is UTF-8 with plain signs.
bool is_section_table(std::string_view text);

/// Nothing if it is none. Files are named relative to the folder. Throws Error with the line.
std::optional<SectionTable> read_section_table(std::string_view text, const std::filesystem::path& folder,
                                               char decimal_mark);

}  // namespace reparam::occt
