// The input files of OpenFAST's AeroDyn. Each setting there is a line with a value and then its name.
//
// The main file lists the airfoil files and names the blade's table, whose column BlAFID counts in that list.
// An airfoil file has the coordinates, or names a file that has.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "reparam/curve.hpp"

namespace reparam::occt {

/// A file's name, relative to the file that gives it on this line.
struct NamedFile {
  std::string name;
  std::size_t line;
};

struct AeroDynInput {
  NamedFile blade;  ///< The first.
  std::vector<NamedFile> airfoils;
};

/// Nothing if the text is not AeroDyn's main file. Throws Error with the line.
std::optional<AeroDynInput> read_aerodyn_input(std::string_view text);

/// A blade's file up to the last of the rows that it counts. Any other text stays whole.
std::string_view counted_blade_rows(std::string_view text);

/// The file to which an airfoil file refers for its coordinates, if it does.
std::optional<NamedFile> coordinates_file(std::string_view text);

/// If the text counts its coordinates, blanks out all but those. The first is the airfoil's reference point,
/// and no part of its outline. Throws Error with the line.
bool keep_counted_coordinates(std::string& text);

}  // namespace reparam::occt
