// The sections and guides of the command match, from its files.
#pragma once

#include "arguments.hpp"

namespace reparam::cli {

struct MatchInputs {
  std::vector<Section> sections;
  std::vector<Section> guides;
  /// What the readers had to say, with the file's name unless it is the first.
  std::vector<Diagnostic> warnings;
  bool only_tables = true;
  bool any_table = false;
};

/// The sections have no pins but those of leading edges.
MatchInputs read_match_inputs(const Arguments& arguments);

}  // namespace reparam::cli
