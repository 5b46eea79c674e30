// The picture of a loft in the HTML report.
#pragma once

#include <string>

#include "reparam/loft.hpp"

namespace reparam::cli {

/// A figure with three views of the sections and of lines of equal parameter between them. The sections are
/// numbered in the order of the loft, so it holds no text of the user's.
std::string drawing_of(const Loft& loft);

}  // namespace reparam::cli
