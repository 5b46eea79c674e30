// The wording of each message, by its code. A code is never given another meaning, as programs go by it.
//
// A wording names its figures in braces. After a colon come the word "length", if the figure is one, and the
// format of the fmt library for its numbers: "its gap could grow by more than {limit:length.2g}".
// Words that go by a count that is named before them are written "{count} {count?knot stays|knots stay}".
// A front end that converts a length replaces the " mm" after it, so a length has that unit or none.
#pragma once

#include <span>
#include <string_view>
#include <vector>

namespace reparam {

struct Wording {
  std::string_view code;
  std::string_view text;
};

/// Of operations on single curves and surfaces, and of laws.
std::vector<Wording> curve_wordings();
/// Of matching and lofting.
std::vector<Wording> section_wordings();
/// Of reading files and tables.
std::vector<Wording> file_wordings();
/// Of `clean` and `heal` on models.
std::vector<Wording> repair_wordings();
/// Of the verdict on a model.
std::vector<Wording> verdict_wordings();

}  // namespace reparam
