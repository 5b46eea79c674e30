// The lines of a table, and what all readers of tables make of them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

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

/// The cells of a header. Where blanks part them, a unit in brackets belongs to the name before it.
std::vector<std::string> names_on(std::string_view line, char separator);

/// If the cells are a row of units, adds each to the name above it.
bool add_units(const std::vector<std::string>& cells, std::vector<std::string>& names);

/// Finds a table's decimal mark. The first number that reads in one way only decides.
class DecimalMark {
 public:
  /// Throws Error unless `given` is a point, a comma or zero.
  DecimalMark(char given, char separator);

  [[nodiscard]] bool is_known() const { return mark_ != 0; }
  void look_at(std::string_view field, std::size_t line);

  /// Throws Error if the mark is in doubt, or the field is no finite number with that mark.
  [[nodiscard]] double read(std::string_view field, std::size_t line) const;

 private:
  char mark_;
  char separator_;
  /// The line and the text of the first number, such as 1,234, that either mark would explain.
  std::optional<std::pair<std::size_t, std::string>> ambiguous_;
};

}  // namespace reparam::occt
