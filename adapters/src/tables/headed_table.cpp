// The separator is the one under which the header names the most columns that we know, and under which the
// rows have those columns. What stands above the header is a title.
#include "tables/headed_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numbers>

#include "tables/columns.hpp"
#include "tables/fields.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace reparam::occt {
namespace {

/// The header is looked for among this many lines: more than any preamble, and nothing beside a large table.
constexpr std::size_t kHeadLines = 200;
/// A line of more bytes or cells is no header, which bounds the search and the memory for each row.
constexpr std::size_t kLongestHeader = 8192;
constexpr std::size_t kMaxColumns = 256;

/// A slash is not among them, as a row may start with an absolute path.
constexpr std::string_view kCommentMarks = "#%!";

bool has_word(const std::string& name, std::initializer_list<std::string_view> words) {
  return Column{0, name}.is_named(words);
}

/// Without a remark at its end. A "#" that is part of a cell, as in "Station #", has further cells behind it.
std::string_view without_remark(std::string_view line, char separator, std::size_t cells) {
  const std::size_t start = line.find(" #");
  if (start == std::string_view::npos) return line;
  const std::string_view head = line.substr(0, start);
  const bool remark = separator == kBlanks || line.find(separator, start) == std::string_view::npos ||
                      static_cast<std::size_t>(std::ranges::count(head, separator)) + 1 >= cells;
  return remark && std::ranges::count(head, '"') % 2 == 0 ? head : line;
}

struct Header {
  std::size_t index = 0;  ///< Among the lines.
  char separator = 0;
  std::vector<std::string> names = {};
  std::vector<std::optional<std::size_t>> columns = {};
  std::size_t roles = 0;
};

/// Each role gets the first free column with one of its words. An earlier word goes before a later one.
Header header_on(const std::vector<Line>& lines, std::size_t index, char separator,
                 std::span<const Role> roles) {
  Header header = {index, separator,
                   names_on(without_remark(lines[index].text, separator, kMaxColumns), separator)};
  if (header.names.size() > kMaxColumns || std::ranges::any_of(header.names, is_numeric)) return {};
  for (const Role& role : roles) {
    std::optional<std::size_t> found;
    for (const std::string_view word : role.words) {
      for (std::size_t i = 0; !found && i < header.names.size(); ++i) {
        if (has_word(header.names[i], {word}) && std::ranges::count(header.columns, std::optional(i)) == 0)
          found = i;
      }
    }
    if (!found && role.required) return {};
    header.columns.push_back(found);
    header.roles += found ? 1 : 0;
  }
  return header;
}

/// A title such as "blade section x y" has the words of a header, but more of them than the rows have cells.
bool has_rows(const Header& header, const std::vector<Line>& lines, std::size_t fewest) {
  const std::size_t wanted =
      header.separator == kBlanks ? std::ranges::max(header.columns).value_or(0) + 1 : fewest;
  std::vector<std::string_view> cells;
  bool any = false;
  for (const Line& line : std::span(lines).subspan(header.index + 1)) {
    if (line.comment) continue;
    split_fields(line.text, header.separator, cells);
    if (cells.size() >= wanted) return true;
    any = true;
  }
  return !any;
}

std::optional<Header> header_of(const std::vector<Line>& lines, std::span<const Role> roles,
                                std::size_t fewest) {
  std::optional<Header> best;
  std::vector<std::string_view> cells;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (lines[i].text.size() > kLongestHeader) continue;
    Header here;
    for (const char separator : {'\t', ';', '|', ',', kBlanks}) {
      Header found = header_on(lines, i, separator, roles);
      if (found.roles >= std::max(fewest, here.roles + 1) && has_rows(found, lines, fewest))
        here = std::move(found);
    }
    // A title or a comment may name the columns too. The last line above the rows counts.
    if (here.roles > 0 && (!best || !lines[i].comment || lines[best->index].comment)) best = std::move(here);
    if (!best || lines[i].comment) continue;
    split_fields(lines[i].text, best->separator, cells);
    if (cells.size() > 1 && std::ranges::any_of(cells, is_numeric)) break;
  }
  return best;
}

/// So many lines from the start, which spares splitting a large file that has no such header.
std::string_view head_of(std::string_view text) {
  const char ending = newline_of(text).back();
  std::size_t end = 0;
  for (std::size_t i = 0; i < kHeadLines && end < text.size(); ++i)
    end = std::min(text.find(ending, end), text.size() - 1) + 1;
  return text.substr(0, end);
}

/// The unit that a name has in brackets. It is "" if they are empty or explain the name, as in "x (aft)".
std::string bracketed(const std::string& name) {
  const std::size_t open = name.find_first_of("([");
  if (open == std::string::npos) return "";
  const std::string_view inside =
      trimmed(std::string_view(name).substr(open + 1, name.find_first_of(")]", open) - open - 1));
  const bool explains =
      has_word(std::string(inside), {"X", "Y", "Z", "LE", "LEADING", "AFT", "FWD", "FORWARD", "UP", "SPAN",
                                     "SPANWISE", "BREADTH", "HEIGHT", "LENGTH", "WIDTH"});
  return inside == "-" || explains ? "" : std::string(inside);
}

std::optional<double> length_unit(const std::string& name) {
  const double unit = millimetres({0, name});
  return unit != 1 || has_word(name, {"MM", "MILLIMETRES", "MILLIMETERS"}) ? std::optional(unit)
                                                                           : std::nullopt;
}

/// The letters, or the degree sign, behind a number.
std::string_view suffix_of(std::string_view cell) {
  const std::size_t digit = cell.find_last_of("0123456789.");
  return digit == std::string_view::npos ? std::string_view() : trimmed(cell.substr(digit + 1));
}

}  // namespace

std::optional<HeadedTable> HeadedTable::find(std::string_view text, std::span<const Role> roles,
                                             std::size_t fewest) {
  std::optional<Header> header = header_of(lines_of(head_of(text), kCommentMarks), roles, fewest);
  if (!header) return {};
  HeadedTable table;
  table.lines_ = lines_of(text, kCommentMarks);
  table.header_ = header->index;
  table.separator_ = header->separator;
  table.names_ = std::move(header->names);
  table.columns_ = std::move(header->columns);
  return table;
}

void HeadedTable::split_row(const Line& line, std::vector<std::string_view>& cells) const {
  split_fields(without_remark(line.text, separator_, names_.size()), separator_, cells);
  // Tabs that only line the columns up may differ in number from row to row.
  const auto filled = [](const auto& all) { return std::ssize(all) - std::ranges::count(all, ""); };
  if (separator_ != '\t' || filled(cells) != filled(names_)) return;
  std::erase(cells, "");
  for (std::size_t i = 0; i < names_.size(); ++i) {
    if (names_[i].empty()) cells.emplace(cells.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

/// Whether a line is a total or a remark below the rows.
bool HeadedTable::is_footer(std::size_t index, std::span<const std::string_view> cells) const {
  constexpr std::size_t kFooterLines = 5;  // Further from the end, such a line is a damaged row.
  if (lines_.size() - index > kFooterLines || rows() == 0) return false;
  const auto first = std::ranges::find_if(cells, [](std::string_view cell) { return !cell.empty(); });
  constexpr std::array kTotals = {"TOTAL", "TOTALS", "TOTAL:", "SUM", "MEAN", "AVERAGE"};
  if (first == cells.end() || std::ranges::count(kTotals, upper_case(*first)) > 0) return true;
  // A lone word with a point in it may be a file that lacks its numbers.
  const bool file = first->find('.') < first->size() - 1 && first->find(' ') == std::string_view::npos;
  return !file && std::ranges::none_of(cells, is_numeric) && (cells.size() == 1 || separator_ == kBlanks);
}

void HeadedTable::read_rows(std::size_t most) {
  const std::string_view header = trimmed(lines_[header_].text);
  const std::size_t used = std::ranges::max(columns_).value_or(0) + 1;
  std::vector<std::string_view> cells;
  for (std::size_t i = header_ + 1; i < lines_.size(); ++i) {
    const Line& line = lines_[i];
    if (line.comment || trimmed(line.text) == header) continue;
    split_row(line, cells);
    if (rows() == 0 && add_units({cells.begin(), cells.end()}, names_)) continue;
    if (is_footer(i, cells)) {
      warnings.push_back(fmt::format("line {} is not a row, and was left out: \"{}\"", line.number,
                                     excerpt(trimmed(line.text))));
      continue;
    }
    // Between blanks, a missing cell would shift the others, and a note in the last column has many words.
    const bool blanks = separator_ == kBlanks;
    if ((cells.size() > names_.size() && !(blanks && used < names_.size())) ||
        (blanks && cells.size() < used))
      fail_at(line.number,
              fmt::format("it has {} cells, but the header has {}{}", cells.size(), names_.size(),
                          separator_ == ',' ? " (decimal commas need another separator)" : ""));
    if (rows() == most)
      fail_at(line.number, fmt::format("the table has more than the limit of {} rows", most));
    cells.resize(names_.size());
    cells_.insert(cells_.end(), cells.begin(), cells.end());
    row_lines_.push_back(line.number);
  }
  if (rows() == 0) fail_at(header_line(), "there are no rows below this header");
}

bool HeadedTable::is_empty(std::size_t column) const {
  for (std::size_t row = 0; row < rows(); ++row) {
    if (!cell(row, column).empty()) return false;
  }
  return true;
}

void HeadedTable::lift_unit(std::size_t column) {
  const std::string unit(suffix_of(cell(0, column)));
  const std::string named = bracketed(names_[column]);
  const bool known = length_unit(unit) || unit == "°" || has_word(unit, {"DEG", "RAD"});
  const bool agrees =
      named.empty() ? !length_unit(names_[column])
                    : upper_case(named) == upper_case(unit) || (unit == "°" && has_word(named, {"DEG"}));
  if (!known || !agrees) return;
  for (std::size_t row = 0; row < rows(); ++row) {
    if (suffix_of(cell(row, column)) != unit && !cell(row, column).empty()) return;
  }
  for (std::size_t row = 0; row < rows(); ++row) {
    std::string_view& text = cells_[row * names_.size() + column];
    if (!text.empty()) text = trimmed(text.substr(0, text.size() - unit.size()));
  }
  if (named.empty()) names_[column] = fmt::format("[{}] {}", unit, names_[column]);
}

void HeadedTable::expect_numbers(std::span<const std::size_t> columns, char decimal_mark) {
  mark_ = {decimal_mark, separator_};
  for (const std::size_t column : columns) lift_unit(column);
  for (std::size_t row = 0; row < rows() && !mark_.is_known(); ++row) {
    for (const std::size_t column : columns) mark_.look_at(cell(row, column), line(row));
  }
}

double HeadedTable::number(std::size_t row, std::size_t column) const {
  const std::string_view text = cell(row, column);
  if (text.empty())
    fail_at(line(row), fmt::format("column \"{}\" is empty, but needs a number", excerpt(names_[column])));
  if (!is_numeric(text))
    fail_at(line(row), fmt::format(R"(column "{}" holds "{}", which is not a number)",
                                   excerpt(names_[column]), excerpt(text)));
  return mark_.read(text, line(row));
}

std::vector<double> HeadedTable::length_units(std::span<const std::size_t> columns) {
  std::vector<std::size_t> named;
  for (const std::size_t column : columns) {
    const std::string& name = names_[column];
    if (length_unit(name)) {
      named.push_back(column);
    } else if (!bracketed(name).empty()) {
      fail_at(header_line(),
              fmt::format("the unit of \"{}\" is none of mm, cm, m, km, um, in and ft", excerpt(name)));
    }
  }
  const auto unit_of = [&](std::size_t column) { return length_unit(names_[column]).value_or(1); };
  const double shared = named.empty() ? 1 : unit_of(named.front());
  const bool mixed =
      std::ranges::any_of(named, [&](std::size_t column) { return unit_of(column) != shared; });
  std::vector<double> units;
  for (const std::size_t column : columns) {
    units.push_back(length_unit(names_[column]).value_or(shared));
    if (length_unit(names_[column])) continue;
    if (mixed)
      fail_at(header_line(), fmt::format("\"{}\" needs a unit, as the other lengths have different ones",
                                         excerpt(names_[column])));
    if (shared != 1)
      warnings.push_back(fmt::format(R"("{}" has no unit, and was given that of "{}")",
                                     excerpt(names_[column]), excerpt(names_[named.front()])));
  }
  return units;
}

double HeadedTable::angle_unit(std::size_t column) const {
  const std::string& name = names_[column];
  if (has_word(name, {"RAD", "RADIAN", "RADIANS"})) return 1;
  const std::string unit = bracketed(name);
  if (!unit.empty() && unit != "°" && unit != "º" && !has_word(name, {"DEG", "DEGREE", "DEGREES"}))
    fail_at(header_line(), fmt::format("the unit of \"{}\" is neither deg nor rad", excerpt(name)));
  return std::numbers::pi / 180;
}

}  // namespace reparam::occt
