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
  std::filesystem::path file;             ///< One that exists.
  double chord = 0;                       ///< In millimetres.
  Point position = {};                    ///< Of the leading edge, or of the pitch axis.
  double twist = 0;                       ///< In radians, nose up.
  std::optional<double> tilt = {};        ///< In radians, like a dihedral.
  std::optional<double> pitch_axis = {};  ///< As a share of the chord.
  double thickness = 0;                   ///< As a share of the chord, or 0 for the airfoil's own.
};

struct SectionTable {
  std::vector<Placement> rows;
  std::vector<Diagnostic> warnings;
  /// Of each panel, in radians, if they were given instead of heights.
  std::vector<double> dihedrals = {};
  /// Whether the positions are those of the airfoils' reference points, as AeroDyn's are.
  bool by_reference_points = false;
  /// Those that were read to find the table and its airfoils.
  std::vector<std::filesystem::path> other_files = {};
};

/// Whether the header has the columns file and chord. The text is UTF-8 with plain signs.
bool is_section_table(std::string_view text);

/// Nothing if it is none, nor the main file of AeroDyn. Files are named relative to the folder. Throws Error
/// with the line.
std::optional<SectionTable> read_section_table(std::string_view text, const std::filesystem::path& folder,
                                               char decimal_mark);

}  // namespace reparam::occt
