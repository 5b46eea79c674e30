// From names, the separator is the one under which the header has the most roles, and the rows have those
// columns. From numbers, it is the one under which most lines have numbers in the same cells.
#include "tables/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "reparam/error.hpp"
#include "tables/column_unit.hpp"
#include "tables/fields.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace reparam::occt {
namespace {

/// Without a remark at its end. A "#" that is part of a cell, as in "Station #", has further cells behind it.
std::string_view without_remark(std::string_view line, char separator, std::size_t cells) {
  const std::size_t start = line.find(" #");
  if (start == std::string_view::npos) return line;
  const std::string_view head = line.substr(0, start);
  const bool remark = separator == kBlanks || line.find(separator, start) == std::string_view::npos ||
                      static_cast<std::size_t>(std::ranges::count(head, separator)) + 1 >= cells;
  return remark && std::ranges::count(head, '"') % 2 == 0 ? head : line;
}

std::size_t roles_of(const Layout& layout) {
  return layout.roles.size() - std::ranges::count(layout.roles, std::optional<std::size_t>());
}

/// Each role gets the first free column with one of its words. An earlier word goes before a later one.
Layout with_header(const Line& line, char separator, std::span<const Role> roles) {
  Layout layout = {separator, line, names_on(without_remark(line.text, separator, kMaxColumns), separator)};
  if (layout.names.size() > kMaxColumns || std::ranges::any_of(layout.names, is_numeric)) return {};
  for (const Role& role : roles) {
    std::optional<std::size_t> found;
    for (const std::string_view word : role.words) {
      for (std::size_t i = 0; !found && i < layout.names.size(); ++i) {
        if (has_word(layout.names[i], {word}) && std::ranges::count(layout.roles, std::optional(i)) == 0)
          found = i;
      }
    }
    if (!found && role.required) return {};
    layout.roles.push_back(found);
  }
  return layout;
}

std::size_t columns_used(const Layout& layout) { return std::ranges::max(layout.roles).value_or(0) + 1; }

/// A title such as "blade section x y" has the words of a header, but more of them than the rows have cells.
bool has_rows(const Layout& layout, std::span<const Line> below, std::size_t fewest) {
  Cells cells;
  return std::ranges::all_of(below, &Line::comment) || std::ranges::any_of(below, [&](const Line& line) {
           split_fields(line.text, layout.separator, cells);
           return !line.comment &&
                  cells.size() >= (layout.separator == kBlanks ? columns_used(layout) : fewest);
         });
}

/// Whether a line below a header's rows is a total or a remark.
bool is_footer(const Cells& cells, char separator) {
  const auto first = std::ranges::find_if(cells, [](std::string_view cell) { return !cell.empty(); });
  constexpr std::array kTotals = {"TOTAL", "TOTALS", "TOTAL:", "SUM", "MEAN", "AVERAGE"};
  if (first == cells.end() || std::ranges::count(kTotals, upper_case(*first)) > 0) return true;
  // A lone word with a point in it may be a file that lacks its numbers.
  const bool file = first->find('.') < first->size() - 1 && first->find(' ') == std::string_view::npos;
  return !file && std::ranges::none_of(cells, is_numeric) && (cells.size() == 1 || separator == kBlanks);
}

/// As `Layout::pattern`. A number with a unit counts only where `rows` has one, since a remark may hold one
/// too.
std::string pattern_of(const Cells& cells, std::string_view rows) {
  std::string pattern;
  for (std::size_t i = 0; i < std::min(cells.size(), kMaxColumns); ++i) {
    const bool units = rows.empty() || (i < rows.size() && rows[i] == 'u');
    pattern += is_numeric(cells[i]) ? (units && !rows.empty() ? 'u' : 'n')
                                    : (units && !unit_behind(cells[i]).empty() ? 'u' : '-');
  }
  return pattern.substr(0, pattern.find_last_not_of('-') + 1);
}

std::ptrdiff_t numbers_in(std::string_view pattern) {
  return std::ssize(pattern) - std::ranges::count(pattern, '-');
}

/// How well a separator explains the lines that have one pattern under it.
struct Score {
  std::size_t rows = 0;
  std::ptrdiff_t text_fields = 0;
};

/// The separator and the pattern that most lines agree on.
Layout most_common_layout(std::span<const Line> lines) {
  // Lines, spread over the file: enough to outvote any header, and few enough to split five times.
  constexpr std::size_t kSample = 400;
  // A separator that cuts numbers apart leaves scraps of text, and may by chance agree on a few rows more. So
  // one that leaves less text wins if it has at least this many tenths of the other's rows.
  constexpr std::size_t kTenths = 7;
  Layout best;
  Score best_score;
  Cells fields;
  for (const char separator : {'\t', ';', '|', kBlanks, ','}) {
    std::map<std::string, Score> scores;  // By pattern.
    for (std::size_t i = 0; i < lines.size(); i += 1 + lines.size() / kSample) {
      Layout{separator}.split(lines[i], fields);
      const std::string pattern = pattern_of(fields, "");
      if (lines[i].comment || numbers_in(pattern) < 2) continue;
      ++scores[pattern].rows;
      scores[pattern].text_fields += std::ssize(fields) - numbers_in(pattern);
    }
    for (const auto& [pattern, score] : scores) {
      const bool cleaner =
          score.text_fields < best_score.text_fields && 10 * score.rows >= kTenths * best_score.rows;
      const bool dirtier =
          score.text_fields > best_score.text_fields && 10 * best_score.rows >= kTenths * score.rows;
      if (cleaner || (!dirtier && score.rows > best_score.rows))
        std::tie(best, best_score) = std::pair(Layout{.separator = separator, .pattern = pattern}, score);
    }
  }
  if (best.separator != 0) return best;
  if (lines.empty()) throw Error("the file holds no numbers");
  fail_at(lines.back().number,
          fmt::format("no line holds two or more numbers; this one is \"{}\"", excerpt(lines.back().text)));
}

[[noreturn]] void refuse_row(const Layout& layout, const Line& line, const Cells& cells) {
  const std::string pattern = pattern_of(cells, layout.pattern);
  for (std::size_t i = 0; i < std::min(cells.size(), layout.pattern.size()); ++i) {
    if (layout.pattern[i] != '-' && (i >= pattern.size() || pattern[i] == '-'))
      fail_at(line.number, fmt::format("column {} holds \"{}\", where the other rows have a number", i + 1,
                                       excerpt(cells[i])));
  }
  fail_at(line.number, fmt::format("it has {} numbers, but the other rows have {}", numbers_in(pattern),
                                   numbers_in(layout.pattern)));
}

/// Before the first row or after the last, a line that looks like a damaged row is not taken for a remark.
void check_remark(const Layout& layout, const Line& line, const Cells& cells, bool after) {
  const std::string pattern = pattern_of(cells, layout.pattern);
  const std::size_t first = layout.pattern.find_first_not_of('-');
  const std::ptrdiff_t numbers = numbers_in(pattern);
  const bool lacks_one = numbers + 1 == numbers_in(layout.pattern);
  const bool starts_like_a_row = pattern.size() > first && pattern[first] != '-' &&
                                 (after || cells.size() > 1) && cells.size() <= layout.pattern.size() + 1;
  const bool one_cell_off = numbers >= 2 && cells.size() == layout.pattern.size() && lacks_one;
  // Those of an airfoil's two sides.
  const bool counts =
      !after && numbers == 2 && cells.size() == 2 && cells[0].find_first_of(".,") == std::string_view::npos;
  // A number and an empty cell; or any number between the header and the first row.
  const bool cut_short =
      numbers >= 1 && layout.separator != kBlanks &&
      line.text.find(layout.separator) != std::string_view::npos && lacks_one &&
      (std::ranges::count(cells, "") + numbers == std::ssize(cells) || (!after && layout.header));
  if ((starts_like_a_row || one_cell_off || cut_short) && !counts) refuse_row(layout, line, cells);
}

bool has_x_with_unit(const std::vector<std::string>& names) {
  return std::ranges::any_of(names, [](const std::string& name) {
    return has_word(name, {"X"}) && column_unit(name, option::Unit::Kind::kLength).unit;
  });
}

/// The header is the last line above the rows that has a name for each column, and no number. But a remark
/// below a header must not cost the coordinates their unit.
void find_header(std::span<const Line> head, Layout& layout) {
  Cells cells;
  for (const Line& line : head) {
    if (upper_case(trimmed(line.text)).starts_with("SEP=")) continue;
    layout.split(line, cells);
    const std::vector<std::string> names =
        names_on(without_remark(line.text, layout.separator, 2), layout.separator);
    const bool fits = names.size() >= layout.pattern.size() && std::ranges::none_of(cells, is_numeric);
    // A row of units may end in empty cells.
    const bool parted =
        layout.separator != kBlanks && line.text.find(layout.separator) != std::string_view::npos;
    if ((fits || parted) && add_units(names, layout.names)) continue;
    if (fits && (has_x_with_unit(names) || !has_x_with_unit(layout.names)))
      std::tie(layout.names, layout.header) = std::pair(names, line);
    if (!fits && !line.comment) check_remark(layout, line, cells, false);
  }
}

}  // namespace

void Layout::split(const Line& line, Cells& cells) const {
  split_fields(without_remark(line.text, separator, roles.empty() ? 2 : names.size()), separator, cells);
  // Tabs that only line the columns up may differ in number from row to row.
  const auto filled = [](const auto& all) { return std::ssize(all) - std::ranges::count(all, ""); };
  if (separator != '\t' || roles.empty() || filled(cells) != filled(names)) return;
  std::erase(cells, "");
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (names[i].empty()) cells.emplace(cells.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

bool Layout::is_row(std::span<const Line> lines, std::size_t index, const Cells& cells) const {
  const Line& line = lines[index];
  const bool blanks = separator == kBlanks;
  if (!roles.empty()) {
    if (index >= end && is_footer(cells, separator)) return false;
    // Between blanks, a missing cell would shift the others, and a note in the last column has many words.
    const std::size_t used = columns_used(*this);
    if ((cells.size() > names.size() && !(blanks && used < names.size())) || (blanks && cells.size() < used))
      fail_at(line.number, fmt::format("it has {} cells, but the header has {}{}", cells.size(), names.size(),
                                       separator == ',' ? " (decimal commas need another separator)" : ""));
    return true;
  }
  if (pattern_of(cells, pattern) == pattern) return true;
  if (index >= end) {
    check_remark(*this, line, cells, true);
    return false;
  }
  const bool set_apart = line.number > lines[index - 1].number + 1 || lines[index - 1].comment;
  if (set_apart && blanks && cells.size() > pattern.size() && !is_numeric(cells.front()))
    fail_at(line.number,
            fmt::format("\"{}\" looks like the title of a second table; give each a file of its own",
                        excerpt(trimmed(line.text))));
  refuse_row(*this, line, cells);
}

std::optional<Layout> layout_from_names(std::span<const Line> lines, std::span<const Role> roles,
                                        std::size_t fewest) {
  constexpr std::size_t kLongestHeader = 8192;  // Bytes. It bounds the search in a file that is no table.
  std::optional<Layout> best;
  Cells cells;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (lines[i].text.size() > kLongestHeader) continue;
    Layout here;
    for (const char separator : {'\t', ';', '|', ',', kBlanks}) {
      Layout found = with_header(lines[i], separator, roles);
      if (roles_of(found) >= std::max(fewest, roles_of(here) + 1) &&
          has_rows(found, lines.subspan(i + 1), fewest))
        here = std::move(found);
    }
    here.start = i + 1;
    // A title or a comment may name the columns too. The last line above the rows counts.
    if (here.header && (!best || !lines[i].comment || lines[best->start - 1].comment)) best = std::move(here);
    if (!best || lines[i].comment) continue;
    split_fields(lines[i].text, best->separator, cells);
    if (cells.size() > 1 && std::ranges::any_of(cells, is_numeric)) break;
  }
  return best;
}

Layout layout_from_numbers(std::span<const Line> lines) {
  Layout layout = most_common_layout(lines);
  Cells cells;
  const auto is_row = [&](const Line& line) {
    layout.split(line, cells);
    return !line.comment && pattern_of(cells, layout.pattern) == layout.pattern;
  };
  layout.start = std::ranges::find_if(lines, is_row) - lines.begin();
  layout.end = lines.rend() - std::find_if(lines.rbegin(), lines.rend(), is_row);
  find_header(lines.first(layout.start), layout);
  return layout;
}

}  // namespace reparam::occt
