#include "tables/openfast.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "say.hpp"
#include "tables/fields.hpp"
#include "tables/lines.hpp"
#include "text/strings.hpp"

namespace reparam::occt {
namespace {

/// These files have a few thousand lines at most. A larger text is some other table, and is spared the
/// search.
constexpr std::size_t kLargest = 1 << 20;

/// Without its quotes, but with an @ before them. And what follows it.
std::pair<std::string, std::string_view> value_on(std::string_view line) {
  line = trimmed(line);
  const std::size_t quote = line.starts_with('@') ? 1 : 0;
  if (line.size() > quote && (line[quote] == '"' || line[quote] == '\'')) {
    const std::size_t end = std::min(line.find(line[quote], quote + 1), line.size() - 1);
    return {std::string(line.substr(0, quote)).append(line.substr(quote + 1, end - quote - 1)),
            line.substr(end + 1)};
  }
  const std::size_t end = std::min(line.find_first_of(" \t,;"), line.size());
  return {std::string(line.substr(0, end)), line.substr(end)};
}

/// The lines that are no comments, from that of a setting on. Empty if there is no such setting.
std::vector<Line> from_setting(std::string_view text, std::string_view name) {
  if (text.size() > kLargest || upper_case(text).find(name) == std::string::npos) return {};
  std::vector<Line> lines = lines_of(text, "#%!");
  std::erase_if(lines, [](const Line& line) { return line.comment; });
  lines.erase(lines.begin(), std::ranges::find_if(lines, [&](const Line& line) {
                const std::string_view rest = value_on(line.text).second;
                return upper_case(rest.substr(std::min(rest.find_first_not_of(" \t,;"), rest.size())))
                    .starts_with(name);
              }));
  return lines;
}

/// The lines that the first one counts, after `skipped` others.
std::span<const Line> counted(std::span<const Line> lines, std::size_t skipped) {
  const std::string value = value_on(lines.front().text).first;
  const double count = number_with(value, '.').value_or(0);
  const std::size_t there = lines.size() - std::min(lines.size(), skipped + 1);
  if (!(count >= 1 && count <= static_cast<double>(there)) || count != std::floor(count))
    fail_at(lines.front().number, say("count-not-met", value, there));
  return lines.subspan(skipped + 1, static_cast<std::size_t>(count));
}

NamedFile file_on(const Line& line) { return {value_on(line.text).first, line.number}; }

std::size_t end_of(const Line& line, std::string_view text) {
  return static_cast<std::size_t>(line.text.data() - text.data()) + line.text.size();
}

}  // namespace

std::optional<AeroDynInput> read_aerodyn_input(std::string_view text) {
  const std::vector<Line> list = from_setting(text, "NUMAFFILES");
  const std::vector<Line> blade = from_setting(text, "ADBLFILE");
  if (list.empty() || blade.empty()) return {};
  AeroDynInput input = {file_on(blade.front()), {}};
  for (const Line& line : counted(list, 0)) input.airfoils.push_back(file_on(line));
  return input;
}

std::string_view counted_blade_rows(std::string_view text) {
  constexpr std::size_t kHeader = 2;  // The names, and the units.
  const std::vector<Line> lines = from_setting(text, "NUMBLNDS");
  return lines.empty() ? text : text.substr(0, end_of(counted(lines, kHeader).back(), text));
}

std::optional<NamedFile> coordinates_file(std::string_view text) {
  const std::vector<Line> lines = from_setting(text, "NUMCOORDS");
  if (lines.empty()) return {};
  const NamedFile file = file_on(lines.front());
  if (!file.name.starts_with('@')) return {};
  return NamedFile{file.name.substr(1), file.line};
}

bool keep_counted_coordinates(std::string& text) {
  const std::vector<Line> lines = from_setting(text, "NUMCOORDS");
  if (lines.empty()) return false;
  if (const NamedFile file = file_on(lines.front()); file.name.starts_with('@'))
    fail_at(file.line, say("coordinates-elsewhere", file.name.substr(1)));
  if (file_on(lines.front()).name == "0") fail_at(lines.front().number, say("no-coordinates"));
  const std::span<const Line> rows = counted(lines, 0);
  const auto start = text.begin() + (rows.front().text.data() - text.data());
  std::replace_if(
      text.begin(), start, [](char c) { return c != '\r' && c != '\n'; }, ' ');
  text.resize(end_of(rows.back(), text));
  return true;
}

}  // namespace reparam::occt
