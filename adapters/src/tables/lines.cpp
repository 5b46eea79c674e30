#include "tables/lines.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "reparam/error.hpp"
#include "tables/fields.hpp"
#include "text/encoding.hpp"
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

bool is_unit(const std::string& name) {
  constexpr std::array kUnits = {"",     "-",   "MM",  "CM", "M",       "UM",     "IN",
                                 "INCH", "FT",  "S",   "MS", "SEC",     "MIN",    "H",
                                 "KM",   "DEG", "RAD", "°",  "DEGREES", "INCHES", "FEET"};
  return std::ranges::find(kUnits, upper_case(name.substr(0, name.find('/')))) != kUnits.end() ||
         is_bracketed(name) || option::unit_of(option::unit_words(name)).has_value();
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
  throw Error(fmt::format("line {}: {}", line, cause));
}

std::vector<std::string> names_on(std::string_view line, char separator) {
  std::vector<std::string_view> fields;
  split_fields(line, separator, fields);
  std::vector<std::string> names;
  for (const std::string_view field : fields) {
    if (!names.empty() && separator == kBlanks && is_bracketed(field))
      names.back() += " " + std::string(field);
    else
      names.emplace_back(field);
  }
  return names;
}

bool add_units(const std::vector<std::string>& cells, std::vector<std::string>& names) {
  if (names.empty() || !std::ranges::all_of(cells, is_unit)) return false;
  for (std::size_t i = 0; i < std::min(names.size(), cells.size()); ++i)
    names[i] += is_bracketed(cells[i]) ? " " + cells[i] : " [" + cells[i] + "]";
  return true;
}

DecimalMark::DecimalMark(char given, char separator) : mark_(given), separator_(separator) {
  if (given != 0 && given != '.' && given != ',') throw Error("the decimal mark must be a point or a comma");
}

void DecimalMark::look_at(std::string_view field, std::size_t line) {
  if (is_known()) return;
  const bool point = number_with(field, '.').has_value();
  if (point != number_with(field, ',').has_value()) {
    mark_ = point ? '.' : ',';
  } else if (point && !ambiguous_ && field.find(',') != std::string_view::npos) {
    ambiguous_ = {line, excerpt(field)};
  }
}

double DecimalMark::read(std::string_view field, std::size_t line) const {
  if (!is_known() && ambiguous_ && separator_ != ';') {
    fail_at(ambiguous_->first,
            fmt::format(
                "in \"{}\" the comma may be a decimal mark or part the thousands; say which with --decimal",
                ambiguous_->second));
  }
  const char mark = is_known() ? mark_ : ambiguous_ ? ',' : '.';
  const std::optional<double> value = number_with(field, mark);
  if (!value)
    fail_at(line, fmt::format("\"{}\" is not a number with the decimal mark '{}', which the others have",
                              excerpt(field), mark));
  if (!std::isfinite(*value)) fail_at(line, fmt::format("\"{}\" is not a finite number", excerpt(field)));
  return *value;
}

}  // namespace reparam::occt
