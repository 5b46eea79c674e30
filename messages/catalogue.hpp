// The wording of each message, by its code. A code is never given another meaning, as programs go by it.
//
// A wording names its figures in braces. After a colon come the word "length", if the figure is one, and the
// format of the fmt library for its numbers: "its gap could grow by more than {limit:length.2g}".
#pragma once

#include <span>
#include <string_view>
#include <vector>

namespace reparam {

struct Wording {
  std::string_view code;
  std::string_view text;
};

/// Of `clean` and `heal` on models.
std::vector<Wording> repair_wordings();

}  // namespace reparam
