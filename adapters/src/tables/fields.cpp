#include "tables/fields.hpp"

#include <algorithm>
#include <array>

#include "text/numbers.hpp"
#include "text/strings.hpp"
#include "units.hpp"

namespace reparam::occt {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::size_t field_end(std::string_view line, char separator) {
  const std::size_t start = std::min(line.find_first_not_of(' '), line.size());
  // A quote inside quotes is doubled, so the cell goes on where one pair follows another.
  std::size_t quoted = start;
  while (quoted < line.size() && line[quoted] == '"')
    quoted = std::min(line.find('"', quoted + 1), line.size() - 1) + 1;
  return std::min(separator == kBlanks ? line.find_first_of(" \t", quoted) : line.find(separator, quoted),
                  line.size());
}

}  // namespace

void split_fields(std::string_view line, char separator, std::vector<std::string_view>& fields) {
  fields.clear();
  for (bool more = true; more;) {
    if (separator == kBlanks) line = trimmed(line);
    const std::size_t end = field_end(line, separator);
    std::string_view field = trimmed(line.substr(0, end));
    if (field.size() > 1 && field.front() == field.back() && (field.front() == '"' || field.front() == '\''))
      field = trimmed(field.substr(1, field.size() - 2));
    fields.push_back(field);
    more = end < line.size();
    line.remove_prefix(std::min(end + 1, line.size()));
  }
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
}

std::optional<double> number_with(std::string_view field, char decimal_mark) {
  constexpr std::size_t kLongest =
      400;  // A double without an exponent has at most 309 digits before its point.
  const auto is_mark = [](char c) { return c == '.' || c == ',' || c == ' ' || c == '\''; };
  if (field.size() > kLongest) return {};
  if (std::ranges::none_of(field, [&](char c) { return is_mark(c) && (c != '.' || decimal_mark != '.'); }))
    return to_number(field);
  if (field.back() == ',' || field.front() == ',') return {};
  std::string plain;
  std::size_t digits = 0;  // Since the start or the last grouping mark.
  bool grouped = false;
  std::size_t at = 0;
  for (; at < field.size() && field[at] != decimal_mark; ++at) {
    if (!is_mark(field[at])) {
      plain += field[at];
      digits += is_digit(field[at]) ? 1 : 0;
      if (grouped && !is_digit(field[at])) return {};
      continue;
    }
    if (grouped ? digits != 3 : digits < 1 || digits > 3 || field[at - digits] == '0') return {};
    grouped = true;
    digits = 0;
  }
  if (grouped && digits != 3) return {};
  if (at < field.size()) plain.append(".").append(field.substr(at + 1));
  return to_number(plain);
}

std::string_view unit_behind(std::string_view field) {
  const std::size_t end = field.find_first_not_of("0123456789.,+-eE' ");
  if (end == 0 || end == std::string_view::npos || !is_numeric(trimmed(field.substr(0, end)))) return {};
  return option::unit_in(field.substr(end)) ? field.substr(end) : std::string_view();
}

std::string with_plain_signs(std::string text) {
  constexpr std::array<std::pair<std::string_view, char>, 6> kSigns = {
      {{"−", '-'}, {"–", '-'}, {"\u00A0", ' '}, {"\u202F", ' '}, {"\u2009", ' '}, {"’", '\''}}};
  std::size_t kept = 0;
  for (std::size_t at = 0; at < text.size();) {
    const auto starts = [&](const auto& sign) {
      return text.compare(at, sign.first.size(), sign.first) == 0;
    };
    const auto* sign =
        static_cast<unsigned char>(text[at]) < 0x80 ? kSigns.end() : std::ranges::find_if(kSigns, starts);
    text[kept++] = sign == kSigns.end() ? text[at] : sign->second;
    at += sign == kSigns.end() ? 1 : sign->first.size();
  }
  text.resize(kept);
  return text;
}

}  // namespace reparam::occt
