// What `heal` has done, in words.
#pragma once

#include "reparam/occt/files.hpp"

namespace reparam::cli {

std::vector<std::string> heal_summary(const occt::FileReport& file);

}  // namespace reparam::cli
