// The fields of a line of a table, and numbers as spreadsheets write them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace reparam::occt {

/// Stands for any run of blanks.
inline constexpr char kBlanks = ' ';

/// Without the quotes and blanks around each, and without empty ones at the end.
void split_fields(std::string_view line, char separator, std::vector<std::string_view>& fields);

/// Reads a number with that decimal mark, and with the other mark, a blank or an apostrophe between groups of
/// three digits.
std::optional<double> number_with(std::string_view field, char decimal_mark);

inline bool is_numeric(std::string_view field) { return number_with(field, '.') || number_with(field, ','); }

/// The unit behind the number in a field such as "5 mm". Empty if it is no such field.
std::string_view unit_behind(std::string_view field);

/// Typographic minus signs and spaces become the plain ones.
std::string with_plain_signs(std::string text);

}  // namespace reparam::occt
