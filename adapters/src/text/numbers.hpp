// Numbers as STEP, IGES and tables spell them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace reparam::occt {

/// A decimal number in any locale, with E or Fortran's D. NaN and infinities are numbers here.
std::optional<double> to_number(std::string_view text);

/// The shortest text that reads back as the same number, with the point and the capital E of STEP and IGES.
std::string real_text(double value);

}  // namespace reparam::occt
