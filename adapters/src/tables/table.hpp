// A table of numbers, as people save it.
#pragma once

#include <string>
#include <vector>

namespace reparam::occt {

struct Column {
  int number;        ///< In the file, counting from 1.
  std::string name;  ///< Empty if there is no header.
  std::vector<double> values = {};

  /// Whether a word of the name is one of these, which are in capitals.
  [[nodiscard]] bool is_named(std::initializer_list<std::string_view> words) const;
};

struct Table {
  /// Finds the separator, the decimal mark unless it is given, the header and the rows. Throws Error with the
  /// line.
  Table(std::string_view text, char decimal_mark);

  /// The one with this number. Throws Error if it holds no numbers.
  [[nodiscard]] const Column& column(int number) const;

  std::string title;
  std::vector<Column> columns;     ///< Those that hold numbers. There are at least two.
  std::vector<std::size_t> lines;  ///< Of each row.
  std::vector<std::string> warnings;
};

}  // namespace reparam::occt
