// A table whose header says what each column is, and whose cells may hold text.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tables/lines.hpp"

namespace reparam::occt {

/// A column that a kind of table may have.
struct Role {
  std::vector<std::string_view> words;  ///< One of which is in its name. In capitals.
  bool required = false;
};

class HeadedTable {
 public:
  /// Looks for a header that has all required roles and `fewest` in all. The text is UTF-8 with plain signs,
  /// and must outlive the table.
  static std::optional<HeadedTable> find(std::string_view text, std::span<const Role> roles,
                                         std::size_t fewest);

  /// Reads the rows below the header, but no more than `most`. Throws Error with the line.
  void read_rows(std::size_t most);

  /// The column of a role, counting from 0.
  [[nodiscard]] std::optional<std::size_t> column_of(std::size_t role) const { return columns_[role]; }
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] std::size_t rows() const { return row_lines_.size(); }
  [[nodiscard]] std::size_t line(std::size_t row) const { return row_lines_[row]; }
  [[nodiscard]] std::size_t header_line() const { return lines_[header_].number; }
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    return cells_[row * names_.size() + column];
  }
  [[nodiscard]] bool is_empty(std::size_t column) const;

  /// Prepares for reading numbers from these columns: finds the decimal mark unless it is given, and moves a
  /// unit that stands in every cell to the header.
  void expect_numbers(std::span<const std::size_t> columns, char decimal_mark);

  /// Throws Error with the line if the cell holds none.
  [[nodiscard]] double number(std::size_t row, std::size_t column) const;

  /// The unit of each of these columns, in millimetres. One without a unit gets that of the others, with a
  /// warning. Throws Error for a unit that is not known, or that is in doubt.
  [[nodiscard]] std::vector<double> length_units(std::span<const std::size_t> columns);

  /// The unit of a column of angles, in radians. Degrees unless the header says otherwise.
  [[nodiscard]] double angle_unit(std::size_t column) const;

  std::vector<std::string> warnings;

 private:
  HeadedTable() = default;
  void split_row(const Line& line, std::vector<std::string_view>& cells) const;
  [[nodiscard]] bool is_footer(std::size_t index, std::span<const std::string_view> cells) const;
  void lift_unit(std::size_t column);

  std::vector<Line> lines_;
  std::size_t header_ = 0;  ///< Among the lines.
  char separator_ = 0;
  std::vector<std::string> names_;
  std::vector<std::optional<std::size_t>> columns_;  ///< Of each role.
  std::vector<std::string_view> cells_;              ///< Row by row.
  std::vector<std::size_t> row_lines_;
  DecimalMark mark_ = {0, 0};
};

}  // namespace reparam::occt
