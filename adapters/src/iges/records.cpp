#include "iges/records.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "reparam/error.hpp"
#include "text/encoding.hpp"
#include "text/numbers.hpp"
#include "text/strings.hpp"

namespace reparam::occt::iges {
namespace {

constexpr std::size_t kColumns = 80;  // Of every line.
constexpr std::size_t kData = 64;     // Of a parameter line.
constexpr std::size_t kField = 8;  // Of a directory field, and of a section's letter with the line's number.
constexpr std::string_view kSections = "SGDPT";

[[noreturn]] void fail(std::size_t line, std::string_view cause) {
  throw Error(fmt::format("line {}: {}", line, cause));
}

/// A blank field is zero.
int integer(std::string_view field, std::size_t line) {
  field = trimmed(field);
  if (field.starts_with('+')) field.remove_prefix(1);
  int value = 0;
  if (!field.empty() &&
      std::from_chars(field.data(), field.data() + field.size(), value).ptr != field.data() + field.size()) {
    fail(line, fmt::format("\"{}\" stands where a whole number must", excerpt(field)));
  }
  return value;
}

/// The characters that a string such as 5Hab,;c takes at the start of the text. Zero if none stands there.
std::size_t hollerith_size(std::string_view text) {
  const char* const digits = text.data() + std::min(text.find_first_not_of(' '), text.size());
  const char* const last = text.data() + text.size();
  std::size_t count = 0;
  const auto [mark, error] = std::from_chars(digits, last, count);
  if (error != std::errc() || mark == last || *mark != 'H' || count >= static_cast<std::size_t>(last - mark))
    return 0;
  return mark + 1 + count - text.data();
}

/// Writes a number into columns, with the padding that they had.
void put(std::string& line, std::size_t at, std::size_t width, std::size_t number) {
  if (trimmed(std::string_view(line).substr(at, width)) == fmt::format("{}", number)) return;
  line.replace(at, width,
               line[at] == '0' ? fmt::format("{:0{}}", number, width) : fmt::format("{:{}}", number, width));
}

}  // namespace

Records::Records(std::string_view text) : text_(text) {
  split();
  std::string global;
  for (std::size_t i = 0; i < directory_; ++i) {
    if (lines_[i].section() == 'G') global += lines_[i].columns.substr(0, lines_[i].columns.size() - kField);
  }
  std::string_view rest = trimmed(global);
  const auto declared = [&](char otherwise) {
    const char found = rest.size() > 2 && upper_case(rest.substr(0, 2)) == "1H" ? rest[2] : '\0';
    rest = trimmed(rest.substr(std::min<std::size_t>(rest.size(), found != '\0' ? 4 : 1)));
    return found != '\0' ? found : otherwise;
  };
  separator_ = declared(',');
  terminator_ = declared(';');
  read_directory();
}

void Records::split() {
  // Some files have no line ends at all. Four lines without one show that, even in UTF-8.
  const bool unbroken = text_.substr(0, 4 * kColumns).find_first_of("\r\n") == std::string_view::npos;
  std::size_t section = 0;
  std::size_t number = 1;
  for (std::size_t at = 0; section + 1 < kSections.size(); ++number) {
    const std::size_t stop =
        std::min(unbroken ? at + kColumns : text_.find_first_of("\r\n", at), text_.size());
    std::string_view columns = text_.substr(at, stop - at);
    columns = columns.substr(0, columns.find_last_not_of(" \t\x1A") + 1);
    const std::size_t next = std::min(text_.find_first_not_of("\r\n", stop), text_.size());
    const std::size_t letter =
        columns.size() < kField ? std::string_view::npos : kSections.find(columns[columns.size() - kField]);
    if (next == text_.size() && letter != kSections.size() - 1)
      fail(number, "the file is truncated: it stops before its Terminate section");
    const Line line = {columns, text_.substr(at + columns.size(), next - at - columns.size()), number};
    at = next;
    if (columns.empty()) continue;
    if (letter == std::string_view::npos || letter < section)
      fail(
          number,
          "column 73 does not hold the letter of the section; only the plain text form of IGES is supported");
    if (letter > 1 && columns.size() != kColumns)
      fail(number, fmt::format("it has {} columns, not {}", columns.size(), kColumns));
    section = letter;
    lines_.push_back(line);
    if (section < 2) directory_ = lines_.size();
    if (section < 3) parameters_ = lines_.size();
  }
  if (directory_ == 0 || lines_[directory_ - 1].section() != 'G')
    throw Error("the file has no Global section");
}

void Records::read_directory() {
  if ((parameters_ - directory_) % 2 != 0)
    fail(lines_[parameters_ - 1].number, "a directory entry lacks one of its two lines");
  const std::size_t available = lines_.size() - 1 - parameters_;
  std::size_t claimed = 0;
  for (std::size_t i = directory_; i < parameters_; i += 2) {
    const Line& first = lines_[i];
    const auto field = [&](std::size_t row, std::size_t k) {
      return integer(lines_[i + row].columns.substr(k * kField, kField), first.number + row);
    };
    const int own = integer(first.columns.substr(kColumns - kField + 1), first.number);
    if (own != 2 * size() + 1)
      fail(first.number,
           fmt::format("the directory entry {} is a duplicate or out of order; {} must come here", own,
                       2 * size() + 1));
    Entity entity = {field(0, 0), field(1, 4), static_cast<std::size_t>(std::max(field(0, 1), 1)) - 1, 0};
    // The stated count of lines is often wrong, but each line points back at its entry.
    const auto belongs = [&](const Line& line) {
      return integer(line.columns.substr(kData, kField), line.number) == own;
    };
    while (entity.first + entity.count < available &&
           belongs(lines_[parameters_ + entity.first + entity.count]))
      ++entity.count;
    if (entity.count == 0 && entity.type != 0)
      fail(first.number, fmt::format("the parameters of entity D{} are missing", own));
    claimed += entity.count;
    entities_.push_back(entity);
  }
  if (claimed > available) throw Error("entities share lines of the Parameter section");
}

int Records::view(int entity) const {
  constexpr std::size_t kViewField = 5;
  const std::string_view line = lines_[directory_ + 2 * static_cast<std::size_t>(entity - 1)].columns;
  const double pointer = std::abs(to_number(trimmed(line.substr(kViewField * kField, kField))).value_or(0));
  return pointer < 2.0 * size() ? (static_cast<int>(pointer) + 1) / 2 : 0;
}

std::vector<std::string> Records::parameters(int entity, bool lenient) const {
  const Entity& own = entities_[entity - 1];
  std::string text;
  for (std::size_t k = 0; k < own.count; ++k)
    text += lines_[parameters_ + own.first + k].columns.substr(0, kData);
  std::vector<std::string> found;
  const std::string stops = {separator_, terminator_};
  for (std::size_t at = text.find_first_of(stops); at != std::string::npos;) {
    if (text[at] == terminator_) return found;
    const std::size_t start = at + 1;
    const std::size_t string = hollerith_size(std::string_view(text).substr(start));
    at = text.find_first_of(stops, start + string);
    std::string& parameter = found.emplace_back(string > 0 ? "H" : text.substr(start, at - start));
    std::erase(parameter, ' ');
  }
  if (lenient) return found;
  throw Error(fmt::format("its parameters do not end in '{}'", excerpt({&terminator_, 1})));
}

std::string Records::normalized() const {
  std::string text;
  text.reserve(lines_.size() * (kColumns + 1));
  for (const Line& line : lines_) {
    std::string data(line.columns.substr(0, line.columns.size() - kField));
    // A longer line was written by counting UTF-8 characters, in its strings too. OCCT counts bytes.
    if (line.columns.size() > kColumns) std::erase_if(data, [](char c) { return (c & 0xC0) == 0x80; });
    data.resize(kColumns - kField, ' ');
    text += data;
    text += line.columns.substr(line.columns.size() - kField);
    text += '\n';
  }
  return text;
}

std::vector<std::string> Records::packed(int entity, const Replacement& replacement) const {
  std::vector<std::string> rows = {fmt::format("{}{}", replacement.type, separator_)};
  for (const std::string& parameter : replacement.parameters) {
    if (rows.back().size() + parameter.size() + 1 > kData) rows.emplace_back();
    rows.back() += parameter + separator_;
  }
  rows.back().back() = terminator_;
  const std::string_view tail = lines_[parameters_ + entities_[entity - 1].first].columns.substr(kData);
  for (std::string& row : rows) row.append(kData - std::min(kData, row.size()), ' ').append(tail);
  return rows;
}

std::string Records::with(const std::map<int, Replacement>& replacements) const {
  constexpr std::size_t kMaxLines = 9'999'999;  // A line's number has seven columns.
  if (replacements.empty()) return std::string(text_);
  std::map<std::size_t, int> starts;
  for (const auto& [entity, replacement] : replacements) starts[entities_[entity - 1].first] = entity;

  std::string body;
  std::vector<std::size_t> moved(lines_.size() - parameters_);  // The new number of each parameter line.
  std::map<int, std::size_t> counts;
  std::size_t written = 0;
  for (std::size_t k = 0; parameters_ + k + 1 < lines_.size();) {
    const Line& line = lines_[parameters_ + k];
    const auto start = starts.find(k);
    std::vector<std::string> rows = start == starts.end()
                                        ? std::vector{std::string(line.columns)}
                                        : packed(start->second, replacements.at(start->second));
    moved[k] = written + 1;
    if (start != starts.end()) counts[start->second] = rows.size();
    for (std::string& row : rows) {
      put(row, kColumns - kField + 1, kField - 1, ++written);
      body.append(row).append(line.ending);
    }
    k += start == starts.end() ? 1 : entities_[start->second - 1].count;
  }
  if (written > kMaxLines)
    throw Error(
        fmt::format("the result would have more than the {} parameter lines that IGES allows", kMaxLines));

  const auto offset = [&](const Line& line) {
    return static_cast<std::size_t>(line.columns.data() - text_.data());
  };
  std::string text(text_.substr(0, offset(lines_[directory_])));
  for (int entity = 1; entity <= size(); ++entity) {
    const Line* lines = &lines_[directory_ + 2 * static_cast<std::size_t>(entity - 1)];
    std::string first(lines[0].columns);
    std::string second(lines[1].columns);
    if (entities_[entity - 1].count > 0) put(first, kField, kField, moved[entities_[entity - 1].first]);
    if (const auto found = replacements.find(entity); found != replacements.end()) {
      put(first, 0, kField, found->second.type);
      put(second, 0, kField, found->second.type);
      put(second, 3 * kField, kField, counts.at(entity));
      if (found->second.form != form(entity)) put(second, 4 * kField, kField, found->second.form);
    }
    text.append(first).append(lines[0].ending).append(second).append(lines[1].ending);
  }
  std::string last(text_.substr(offset(lines_.back())));
  put(last, 3 * kField + 1, kField - 1, written);
  return text.append(body).append(last);
}

}  // namespace reparam::occt::iges
