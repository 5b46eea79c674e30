// Reports in plain words.
#pragma once

#include "reparam/occt/files.hpp"

namespace reparam::cli {

/// `even` says whether constant speed was the aim.
std::vector<std::string> summary(const occt::FileReport& file, bool even);

/// With a table of the worst curves, or of all.
std::vector<std::string> summary(const occt::Survey& survey, bool all);

/// Three digits, rounded so that it is still a bound; or "none" if it is not finite.
std::string bound_text(double bound, bool upper = true);

}  // namespace reparam::cli
