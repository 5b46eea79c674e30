#include "tables/cell_units.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "tables/fields.hpp"
#include "tables/lines.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"
#include "units.hpp"

namespace reparam::occt {
namespace {

/// What follows the number in a cell, if that is a unit.
std::string_view unit_in(std::string_view cell) {
  const std::size_t end = cell.find_first_not_of("0123456789.,+-eE' ");
  if (end == 0 || end == std::string_view::npos || !is_numeric(trimmed(cell.substr(0, end)))) return {};
  return option::unit_of(option::unit_words(cell.substr(end))) ? cell.substr(end) : std::string_view();
}

/// For each column's number, the unit on each line that has one. They point into the text.
using CellUnits = std::map<int, std::map<std::size_t, std::string_view>>;

CellUnits units_in(std::string_view text) {
  const std::vector<Line> lines = lines_of(text, "#%!/");
  CellUnits units;
  std::vector<std::string_view> cells;
  for (const char separator : {'\t', ';', ','}) {
    for (const Line& line : lines) {
      split_fields(line.text, separator, cells);
      for (std::size_t i = 0; !line.comment && cells.size() > 1 && i < cells.size(); ++i) {
        if (const std::string_view unit = unit_in(cells[i]); !unit.empty())
          units[static_cast<int>(i) + 1][line.number] = unit;
      }
    }
    if (!units.empty()) break;
  }
  // Those of a few remarks, such as "depth, 2 mm" above the table, do not reach the last row.
  const auto last =
      std::find_if(lines.rbegin(), lines.rend(), [](const Line& line) { return !line.comment; });
  std::erase_if(units, [&](const auto& column) {
    return column.second.size() < 2 || !column.second.contains(last->number);
  });
  return units;
}

}  // namespace

Table table_with_cell_units(std::string_view text, char decimal_mark) {
  const std::string given = with_plain_signs(as_utf8(text));
  CellUnits units = units_in(given);
  std::string bare = given;
  for (const auto& [number, cells] : units) {
    for (const auto& [line, unit] : cells)
      std::fill_n(bare.begin() + (unit.data() - given.data()), unit.size(), ' ');
  }
  Table table(bare, decimal_mark);
  for (Column& column : table.columns) {
    std::map<std::size_t, std::string_view>& cells = units[column.number];
    const std::string_view first = cells[table.lines.front()];
    for (const std::size_t line : table.lines) {
      const auto cell = cells.find(line);
      if ((cell == cells.end() ? std::string_view() : cell->second) != first)
        fail_at(line, fmt::format("the unit in column {} is not that of the first row", column.number));
    }
    if (!first.empty()) column.name += fmt::format(" [{}]", first);
  }
  return table;
}

}  // namespace reparam::occt
