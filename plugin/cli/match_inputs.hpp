// The sections and guides of the command match, from its files.
#pragma once

#include <limits>

#include "arguments.hpp"

namespace reparam::cli {

struct MatchInputs {
  std::vector<Section> sections;
  std::vector<Section> guides;
  /// What the readers had to say, with the file's name unless it is the first.
  std::vector<Diagnostic> warnings;
  bool only_tables = true;
  bool any_table = false;
  /// That which suits the decimals of all the sections' tables. It is 0 if one is exact, or is no table.
  double tolerance = std::numeric_limits<double>::infinity();
};

/// The sections have no pins but those of leading edges.
MatchInputs read_match_inputs(const Arguments& arguments);

}  // namespace reparam::cli
