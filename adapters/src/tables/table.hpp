// A table, as people save it: the one reader of points, laws, sections and offsets.
#pragma once

#include <functional>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "reparam/error.hpp"
#include "tables/layout.hpp"
#include "units.hpp"

namespace reparam::occt {

/// They count from 0.
using Columns = std::vector<std::size_t>;

/// Its text is that of `table_text`, and must outlive it. Each function throws Error with the line.
class Table {
 public:
  /// A table whose rows all have numbers in the same columns, with or without a header. It is ready to read.
  static Table of_numbers(std::string_view text, char decimal_mark);

  /// A table whose header has all required roles and `fewest` in all, and whose cells may hold text. Call
  /// `read_rows` and `expect_numbers` next.
  static std::optional<Table> with_roles(std::string_view text, std::span<const Role> roles,
                                         std::size_t fewest);

  /// The same for a header that `find` makes out among the first lines.
  static std::optional<Table> with_header(
      std::string_view text, const std::function<std::optional<Layout>(std::span<const Line>)>& find);

  /// Refuses more than `most`.
  void read_rows(std::size_t most);

  /// Prepares for reading numbers from these columns: finds the decimal mark unless it is given, and adds a
  /// unit that stands in the cells to the column's name. `others` are numbers outside the rows.
  void expect_numbers(Columns columns, char decimal_mark, const Cells& others = {});

  [[nodiscard]] std::string title() const;
  [[nodiscard]] char separator() const { return layout_.separator; }
  [[nodiscard]] const std::vector<std::string>& names() const { return layout_.names; }
  [[nodiscard]] std::size_t rows() const { return row_lines_.size(); }
  [[nodiscard]] const std::vector<std::size_t>& row_lines() const { return row_lines_; }
  [[nodiscard]] std::size_t line(std::size_t row) const { return row_lines_[row]; }
  [[nodiscard]] std::size_t header_line() const { return layout_.header ? layout_.header->number : line(0); }
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    return cells_[row * names().size() + column];
  }
  [[nodiscard]] std::string_view& cell(std::size_t row, std::size_t column) {
    return cells_[row * names().size() + column];
  }
  /// The lines above the header.
  [[nodiscard]] std::span<const Line> head() const { return std::span(lines_).first(layout_.start - 1); }
  [[nodiscard]] bool is_empty(std::size_t column) const;
  [[nodiscard]] double number(std::size_t row, std::size_t column) const;
  /// Reads a text with the table's decimal mark. The line and the column are for a message.
  [[nodiscard]] double number_in(std::string_view text, std::size_t line, std::size_t column) const;
  [[nodiscard]] std::vector<double> numbers(std::size_t column) const;

  [[nodiscard]] std::optional<std::size_t> column_of(std::size_t role) const { return layout_.roles[role]; }
  [[nodiscard]] const Columns& number_columns() const { return number_columns_; }
  /// Those of numbers that the user picks, counting from 1.
  [[nodiscard]] Columns picked_columns(const std::vector<int>& numbers) const;
  /// Those of numbers, but for a first one that numbers the rows. Without a name, it is taken for that only
  /// if there are more than `most`.
  [[nodiscard]] Columns data_columns(std::size_t most) const;

  /// The unit of length that a line above the rows gives for the whole table.
  [[nodiscard]] std::optional<option::Unit> stated_unit() const;

  /// The unit of each of these columns, in millimetres. One without a unit gets that of the others, with a
  /// warning. A unit that is not known, or that is in doubt, is refused.
  [[nodiscard]] std::vector<double> length_units(const Columns& columns);

  /// The unit of a column of angles, in radians. Degrees unless the header says otherwise.
  [[nodiscard]] double angle_unit(std::size_t column);

  std::vector<Diagnostic> warnings;

 private:
  Table(std::vector<Line> lines, Layout layout) : lines_(std::move(lines)), layout_(std::move(layout)) {}
  /// A column's name or number, for a message.
  [[nodiscard]] std::string label(std::size_t column) const;
  /// A cell without its unit.
  [[nodiscard]] std::string_view digits(std::size_t row, std::size_t column) const;
  [[nodiscard]] std::optional<option::Unit> unit_of(std::size_t column, option::Unit::Kind kind);
  void lift_unit(std::size_t column);
  [[nodiscard]] char find_decimal_mark(const Cells& others) const;

  std::vector<Line> lines_;
  Layout layout_;
  Cells cells_;  ///< Row by row.
  std::vector<std::size_t> row_lines_;
  Columns number_columns_;
  char decimal_mark_ = 0;  ///< Zero if the table leaves it in doubt.
};

/// A file's content as UTF-8 with plain signs.
std::string table_text(std::string_view content);

}  // namespace reparam::occt
