// Finds a table's separator and header: from the names that the caller expects, or else from its numbers.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tables/lines.hpp"

namespace reparam::occt {

/// Columns past this are not looked at, which bounds the work on a line that is no row at all.
inline constexpr std::size_t kMaxColumns = 256;

using Cells = std::vector<std::string_view>;

/// A column that a kind of table may have.
struct Role {
  std::vector<std::string_view> words;  ///< One of which is in its name. In capitals.
  bool required = false;
};

struct Layout {
  char separator = 0;
  std::optional<Line> header = {};
  std::vector<std::string> names = {};
  /// The rows lie among the lines from `start` on. Each line before `end` that is no comment has to be one.
  std::size_t start = 0;
  std::size_t end = 0;
  /// If it was found from the names: the column of each role.
  std::vector<std::optional<std::size_t>> roles = {};
  /// If it was found from the numbers: for each column up to the last of numbers, 'n' for a number, 'u' for a
  /// number with a unit, and '-' for anything else.
  std::string pattern = {};

  /// Without a remark at the line's end.
  void split(const Line& line, Cells& cells) const;

  /// Whether a line with these cells is a row, or else a total or a remark. Throws Error for a damaged row.
  [[nodiscard]] bool is_row(std::span<const Line> lines, std::size_t index, const Cells& cells) const;
};

/// Looks for a header that has all required roles and `fewest` in all. The first lines of a file will do.
std::optional<Layout> layout_from_names(std::span<const Line> lines, std::span<const Role> roles,
                                        std::size_t fewest);

/// Throws Error if no line holds two numbers.
Layout layout_from_numbers(std::span<const Line> lines);

}  // namespace reparam::occt
