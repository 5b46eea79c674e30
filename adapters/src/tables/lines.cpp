#include "tables/lines.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "reparam/error.hpp"
#include "say.hpp"
#include "tables/fields.hpp"
#include "text/strings.hpp"
#include "units.hpp"

namespace reparam::occt {
namespace {

/// Whether a line starts with a cell such as #DIV/0! or #N/A, which is no comment.
bool starts_with_failed_cell(std::string_view line) {
  const std::size_t end = line.find_first_not_of("#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?");
  if (!line.starts_with('#') || end < 3 || end == std::string_view::npos ||
      std::string_view(",;\t|").find(line[end]) == std::string_view::npos)
    return false;
  return line.find_first_of("0123456789#", end) < line.find_first_not_of(",;\t| +-.\"0123456789#", end);
}

bool is_bracketed(std::string_view name) { return name.starts_with('(') || name.starts_with('['); }

/// Whether a field between blanks goes on with the name before it, as in "x [m]", "x (in m)" and "x in mm".
bool continues(const std::string& name, std::string_view field) {
  if (is_bracketed(field)) return !is_bracketed(name);
  const std::size_t bracket = name.find_last_of("([])");
  if (bracket != std::string::npos && is_bracketed(name.substr(bracket))) return true;
  if (option::unit_in(name)) return false;
  // Other single letters, such as s and h, are more often names than units.
  return field.size() > 1 ? name.ends_with(" in") || option::unit_in(field) : field == "m";
}

/// All cells are units or empty. Or else one is a unit of length, or all are alike, so that a unit which is
/// not known gets refused rather than taken for a name.
bool are_units(const std::vector<std::string>& cells) {
  const auto is_unit = [](const std::string& cell) {
    return cell.empty() || cell == "-" || is_bracketed(cell) ||
           option::unit_in(cell.substr(0, cell.find('/')));
  };
  const auto is_length = [](const std::string& cell) {
    const std::optional<option::Unit> unit = option::unit_in(cell);
    return cell.size() > 1 && unit && unit->kind == option::Unit::Kind::kLength;
  };
  const auto is_value = [](const std::string& cell) {
    return is_numeric(cell) || !unit_behind(cell).empty();
  };
  if (std::ranges::any_of(cells, is_value)) return false;
  return std::ranges::all_of(cells, is_unit) || std::ranges::any_of(cells, is_length) ||
         (cells.size() > 1 && std::ranges::count(cells, cells.front()) == std::ssize(cells));
}

}  // namespace

std::vector<Line> lines_of(std::string_view text, std::string_view marks) {
  const char ending = newline_of(text).back();
  std::vector<Line> lines;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::size_t end = std::min(text.find(ending), text.size());
    std::string_view line = text.substr(0, end);
    text.remove_prefix(std::min(end + 1, text.size()));
    if (line.find_first_not_of(" \t\r,;|\"\x1A") == std::string_view::npos) continue;
    const std::string_view rest = line.substr(line.find_first_not_of(" \t"));
    if (rest.starts_with("```")) continue;
    const bool comment = (marks.find(rest[0]) != std::string_view::npos || rest.starts_with("//")) &&
                         !starts_with_failed_cell(rest);
    if (comment) line.remove_prefix(std::min(line.find_first_not_of("#%!/ \t"), line.size()));
    lines.push_back({line, number, comment});
  }
  return lines;
}

void fail_at(std::size_t line, std::string_view cause) {
  fail_at(line, Error(std::string(cause)).diagnostic());
}

void fail_at(std::size_t line, const Diagnostic& cause) { throw Error(say("at-line", line, cause)); }

std::vector<std::string> names_on(std::string_view line, char separator) {
  std::vector<std::string_view> fields;
  split_fields(line, separator, fields);
  std::vector<std::string> names;
  for (const std::string_view field : fields) {
    if (!names.empty() && separator == kBlanks && continues(names.back(), field))
      names.back() += " " + std::string(field);
    else
      names.emplace_back(field);
  }
  return names;
}

bool add_units(const std::vector<std::string>& cells, std::vector<std::string>& names) {
  if (names.empty() || !are_units(cells)) return false;
  for (std::size_t i = 0; i < std::min(names.size(), cells.size()); ++i)
    names[i] += is_bracketed(cells[i]) ? " " + cells[i] : " [" + cells[i] + "]";
  return true;
}

bool has_word(std::string_view name, std::initializer_list<std::string_view> words) {
  std::string plain = " " + upper_case(name) + " ";
  std::ranges::replace_if(
      plain, [](char c) { return (c < 'A' || c > 'Z') && static_cast<unsigned char>(c) < 0x80; }, ' ');
  return std::ranges::any_of(words, [&](std::string_view word) {
    return plain.find(fmt::format(" {} ", word)) != std::string::npos;
  });
}

}  // namespace reparam::occt
