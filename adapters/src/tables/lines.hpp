// The lines of a table, and the names in its header.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "reparam/error.hpp"

namespace reparam::occt {

struct Line {
  std::string_view text;  ///< Of a comment, without its mark.
  std::size_t number;
  bool comment;
};

/// Without those that hold nothing but separators, and without the fences of a Markdown block. A comment
/// starts with one of `marks`, or with two slashes.
std::vector<Line> lines_of(std::string_view text, std::string_view marks);

/// Throws Error.
[[noreturn]] void fail_at(std::size_t line, std::string_view cause);
[[noreturn]] void fail_at(std::size_t line, const Diagnostic& cause);

/// The cells of a header. Where blanks part them, a unit belongs to the name before it.
std::vector<std::string> names_on(std::string_view line, char separator);

/// If the cells are a row of units, adds each to the name above it.
bool add_units(const std::vector<std::string>& cells, std::vector<std::string>& names);

/// Whether a word of a column's name is one of these, which are in capitals.
bool has_word(std::string_view name, std::initializer_list<std::string_view> words);

}  // namespace reparam::occt
