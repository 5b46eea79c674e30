// Reports in plain words.
#pragma once

#include "reparam/occt/files.hpp"

namespace reparam::cli {

std::vector<std::string> summary(const occt::FileReport& file);

/// With a table of the worst curves, or of all.
std::vector<std::string> summary(const occt::Survey& survey, bool all);

/// Three digits, rounded up, as befits an upper bound.
std::string bound_text(double bound);

}  // namespace reparam::cli
