#include "tables/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "reparam/error.hpp"
#include "say.hpp"
#include "tables/column_unit.hpp"
#include "tables/fields.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace reparam::occt {
namespace {

using option::Unit;

/// The lines in which a header is looked for, which spares splitting a large file that has none.
std::string_view head_of(std::string_view text) {
  constexpr std::size_t kHeadLines = 200;  // More than any preamble, and nothing beside a large table.
  const char ending = newline_of(text).back();
  std::size_t end = 0;
  for (std::size_t i = 0; i < kHeadLines && end < text.size(); ++i)
    end = std::min(text.find(ending, end), text.size() - 1) + 1;
  return text.substr(0, end);
}

}  // namespace

std::string table_text(std::string_view content) { return with_plain_signs(as_utf8(content)); }

Table Table::of_numbers(std::string_view text, char decimal_mark) {
  std::vector<Line> lines = lines_of(text, "#%!/");
  Layout layout = layout_from_numbers(lines);
  Columns columns;
  for (std::size_t i = 0; i < layout.pattern.size(); ++i) {
    if (layout.pattern[i] != '-') columns.push_back(i);
  }
  // With room for a column of units behind the numbers.
  layout.names.resize(layout.pattern.size() + 1);
  Table table(std::move(lines), std::move(layout));
  table.read_rows(std::numeric_limits<std::size_t>::max());
  table.expect_numbers(std::move(columns), decimal_mark);
  return table;
}

std::optional<Table> Table::with_roles(std::string_view text, std::span<const Role> roles,
                                       std::size_t fewest) {
  return with_header(text,
                     [&](std::span<const Line> lines) { return layout_from_names(lines, roles, fewest); });
}

std::optional<Table> Table::with_header(
    std::string_view text, const std::function<std::optional<Layout>(std::span<const Line>)>& find) {
  constexpr std::string_view kCommentMarks = "#%!";  // No slash, as a row may start with an absolute path.
  constexpr std::size_t kFooterLines = 5;  // Further from the end, a total or a remark is a damaged row.
  std::optional<Layout> layout = find(lines_of(head_of(text), kCommentMarks));
  if (!layout) return {};
  std::vector<Line> lines = lines_of(text, kCommentMarks);
  layout->end = std::max(layout->start + 1 + kFooterLines, lines.size()) - kFooterLines;
  return Table(std::move(lines), std::move(*layout));
}

void Table::read_rows(std::size_t most) {
  Cells cells;
  for (std::size_t i = layout_.start; i < lines_.size(); ++i) {
    const Line& line = lines_[i];
    if (line.comment || (layout_.header && trimmed(line.text) == trimmed(layout_.header->text))) continue;
    layout_.split(line, cells);
    if (rows() == 0 && add_units({cells.begin(), cells.end()}, layout_.names)) continue;
    if (!layout_.is_row(lines_, i, cells)) {
      warnings.push_back(say("line-not-a-row", line.number, excerpt(trimmed(line.text))));
      continue;
    }
    if (rows() == most)
      fail_at(line.number, fmt::format("the table has more than the limit of {} rows", most));
    cells.resize(names().size());
    cells_.insert(cells_.end(), cells.begin(), cells.end());
    row_lines_.push_back(line.number);
  }
  if (rows() == 0) fail_at(header_line(), "there are no rows below this header");
}

std::string Table::title() const {
  if (layout_.start == 0 || upper_case(trimmed(lines_.front().text)).starts_with("SEP=")) return "";
  const std::string_view text = lines_.front().text.substr(
      0, lines_.front().comment ? std::string_view::npos : lines_.front().text.find(" #"));
  return std::string(trimmed(text.substr(0, text.find_last_not_of(",;\t\r") + 1)));
}

std::string Table::label(std::size_t column) const {
  return names()[column].empty() ? fmt::format("column {}", column + 1)
                                 : fmt::format("column \"{}\"", excerpt(trimmed(names()[column])));
}

bool Table::is_empty(std::size_t column) const {
  for (std::size_t row = 0; row < rows(); ++row) {
    if (!cell(row, column).empty()) return false;
  }
  return true;
}

Columns Table::picked_columns(const std::vector<int>& numbers) const {
  Columns columns;
  for (const int number : numbers) {
    columns.push_back(static_cast<std::size_t>(number) - 1);
    if (std::ranges::count(number_columns_, columns.back()) == 0)
      fail_at(line(0), fmt::format("there is no number in column {}", number));
  }
  return columns;
}

Columns Table::data_columns(std::size_t most) const {
  Columns columns = number_columns_;
  const std::string& name = names()[columns.front()];
  const bool labelled = has_word(name, {"ID", "INDEX", "NO", "NR", "N", "POINT", "ROW", "NUMBER"}) ||
                        name == "#" || (name.empty() && layout_.header && !names()[columns.back()].empty());
  const auto counts = [](const std::vector<double>& values) {
    return (values[0] == 0 || values[0] == 1) &&
           std::ranges::adjacent_find(values, [](double a, double b) { return b != a + 1; }) == values.end();
  };
  if (columns.size() > 2 && (labelled || (columns.size() > most && counts(numbers(columns.front())))))
    columns.erase(columns.begin());
  return columns;
}

void Table::expect_numbers(Columns columns, char decimal_mark, const Cells& others) {
  if (decimal_mark != 0 && decimal_mark != '.' && decimal_mark != ',')
    throw Error("the decimal mark must be a point or a comma");
  number_columns_ = std::move(columns);
  for (const std::size_t column : number_columns_) lift_unit(column);
  decimal_mark_ = decimal_mark != 0 ? decimal_mark : find_decimal_mark(others);
}

/// The unit stands behind each number, as a spreadsheet saves the format 0.0 "mm", or in the next column.
void Table::lift_unit(std::size_t column) {
  const std::size_t next = column + 1;
  // Without a header, a capital letter such as M or S is more likely a label.
  const bool apart =
      next < names().size() && unit_behind(cell(0, column)).empty() &&
      (has_word(names()[next], {"UNIT", "UNITS"}) ||
       (names()[next].empty() && option::unit_in(cell(0, next)) && !has_word("M S H", {cell(0, next)})));
  const auto text_in = [&](std::size_t row) {
    return apart ? cell(row, next) : unit_behind(cell(row, column));
  };
  const std::string_view text = text_in(0);
  if (text.empty()) return;
  const std::optional<Unit> unit = option::unit_in(text);
  for (std::size_t row = 1; row < rows(); ++row) {
    if (text_in(row) != text && !cell(row, column).empty() &&
        (!unit || option::unit_in(text_in(row)) != unit))
      fail_at(line(row), fmt::format("the unit in {} is not that of the first row", label(column)));
  }
  const ColumnUnit named = unit ? column_unit(names()[column], unit->kind) : ColumnUnit();
  if (!named.unit) layout_.names[column] += fmt::format(" [{}]", text);
  if (named.unit && named.unit != unit)
    fail_at(line(0), fmt::format(R"(the unit "{}" is not that of {})", text, label(column)));
}

std::string_view Table::digits(std::size_t row, std::size_t column) const {
  const std::string_view text = cell(row, column);
  const std::size_t unit = unit_behind(text).size();
  return unit == 0 || unit_behind(cell(0, column)).empty() ? text
                                                           : trimmed(text.substr(0, text.size() - unit));
}

// The first number that reads in one way only decides. If all are whole or like 1.200 and 1,200, the
// separator tells which mark is usual. But a spreadsheet writes either 5 and 1.2, or 5.000 and 1.200, so that
// 5 beside 1.200 points to thousands. Its files, which have tabs, semicolons or bars, are then in doubt.
char Table::find_decimal_mark(const Cells& others) const {
  const char usual = separator() == ';' ? ',' : '.';
  bool unusual = false;
  bool whole = false;
  bool padded = false;
  const std::size_t count = rows() * number_columns_.size();
  for (std::size_t i = 0; i < count + others.size(); ++i) {
    const std::string_view text =
        i < count ? digits(i / number_columns_.size(), number_columns_[i % number_columns_.size()])
                  : others[i - count];
    const bool point = number_with(text, '.').has_value();
    if (point != number_with(text, ',').has_value()) return point ? '.' : ',';
    if (!point) continue;
    const std::size_t mark = text.find_first_of(".,");
    whole = whole || mark == std::string_view::npos;
    unusual = unusual || (mark != std::string_view::npos && text[mark] != usual);
    padded = padded || (mark != std::string_view::npos && text.ends_with('0'));
  }
  return unusual || (whole && padded && separator() != ',' && separator() != kBlanks) ? '\0' : usual;
}

double Table::number(std::size_t row, std::size_t column) const {
  return number_in(digits(row, column), line(row), column);
}

double Table::number_in(std::string_view text, std::size_t line, std::size_t column) const {
  const char mark = decimal_mark_ != 0 ? decimal_mark_ : '.';
  const std::optional<double> value = number_with(text, mark);
  if (value && std::isfinite(*value) && (decimal_mark_ != 0 || value == number_with(text, ',')))
    return *value;
  if (text.empty()) fail_at(line, fmt::format("{} is empty, but needs a number", label(column)));
  if (!is_numeric(text))
    fail_at(line, fmt::format(R"({} holds "{}", which is not a number)", label(column), excerpt(text)));
  if (!value)
    fail_at(line, fmt::format("\"{}\" is not a number with the decimal mark '{}', which the others have",
                              excerpt(text), mark));
  if (!std::isfinite(*value)) fail_at(line, fmt::format("\"{}\" is not a finite number", excerpt(text)));
  fail_at(line, fmt::format("\"{}\" is ambiguous, as the {} may be a decimal mark or part the thousands; say "
                            "which the decimal mark is with --decimal point or --decimal comma",
                            excerpt(text), text.find(',') == std::string_view::npos ? "point" : "comma"));
}

std::vector<double> Table::numbers(std::size_t column) const {
  std::vector<double> values(rows());
  for (std::size_t row = 0; row < rows(); ++row) values[row] = number(row, column);
  return values;
}

std::optional<Unit> Table::stated_unit() const {
  for (const Line& line : lines_) {
    if (line.number >= this->line(0)) break;
    const ColumnUnit stated = occt::stated_unit(line.text);
    if (stated.bad)
      fail_at(line.number, fmt::format(R"(the unit in "{}" is not understood; a length needs one of {})",
                                       excerpt(trimmed(line.text)), option::symbols_of(Unit::Kind::kLength)));
    if (stated.unit) return stated.unit;
    const std::optional<Unit> loose = column_unit(line.text, Unit::Kind::kLength).unit;
    if (loose && loose->kind == Unit::Kind::kLength && loose->size != 1 && line.number != header_line() &&
        has_word(line.text, {"X"}) && has_word(line.text, {"Y"}))
      fail_at(line.number,
              "it gives x and y a unit, but is not the header of the rows; name each column with its "
              "unit, and part the names as the numbers are parted");
  }
  return {};
}

std::optional<Unit> Table::unit_of(std::size_t column, Unit::Kind kind) {
  const ColumnUnit named = column_unit(names()[column], kind);
  if (named.bad)
    fail_at(header_line(),
            fmt::format("the unit of {} is not understood; {} needs one of {}", label(column),
                        kind == Unit::Kind::kAngle ? "an angle" : "a length", option::symbols_of(kind)));
  if (!named.unit && !named.stray_word.empty())
    warnings.push_back(say("unknown-unit", label(column), excerpt(named.stray_word)));
  return named.unit;
}

std::vector<double> Table::length_units(const Columns& columns) {
  std::vector<std::optional<Unit>> named;
  for (const std::size_t column : columns) named.push_back(unit_of(column, Unit::Kind::kLength));
  const auto first = std::ranges::find_if(named, [](const auto& unit) { return unit.has_value(); });
  const std::optional<Unit> shared = first == named.end() ? stated_unit() : *first;
  const bool mixed = std::ranges::any_of(named, [&](const auto& unit) { return unit && unit != shared; });
  std::vector<double> units;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const std::optional<Unit> unit = named[i] ? named[i] : shared;
    units.push_back(unit ? unit->size : 1);
    if (named[i] || first == named.end()) continue;
    if (mixed)
      fail_at(header_line(),
              fmt::format("{} needs a unit, as the other lengths have different ones", label(columns[i])));
    if (units.back() != 1)
      warnings.push_back(say("unit-assumed", label(columns[i]), label(columns[first - named.begin()])));
  }
  return units;
}

double Table::angle_unit(std::size_t column) {
  const std::optional<Unit> unit = unit_of(column, Unit::Kind::kAngle);
  return unit ? unit->size : std::numbers::pi / 180;
}

}  // namespace reparam::occt
