// Letter case, blanks and lines of text in any encoding that extends ASCII.
#pragma once

#include <string>
#include <string_view>

namespace reparam::occt {

std::string upper_case(std::string_view text);
std::string_view trimmed(std::string_view text);

/// The number of the line that holds an offset, whichever way lines end.
std::size_t line_at(std::string_view text, std::size_t offset);

/// The text's own line ending.
std::string_view newline_of(std::string_view text);

}  // namespace reparam::occt
