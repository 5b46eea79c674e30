#include "option_text.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <limits>
#include <optional>

#include "reparam/error.hpp"

namespace reparam::option {
namespace {

constexpr std::string_view kSpaces = " \t\r\n";
constexpr std::size_t kNowhere = std::string_view::npos;

std::string_view trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(kSpaces);
  return first == kNowhere ? "" : text.substr(first, text.find_last_not_of(kSpaces) + 1 - first);
}

template <class Number, class... Format>
std::optional<Number> parsed(std::string_view text, Format... format) {
  text = trimmed(text);
  if (text.starts_with('+')) text.remove_prefix(1);
  Number number = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), number, format...);
  return failure == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

/// Decimal, or hexadecimal as C writes it.
std::optional<double> number_in(std::string_view text) {
  const bool hexadecimal = text.starts_with("0x") || text.starts_with("0X");
  return hexadecimal ? parsed<double>(text.substr(2), std::chars_format::hex) : parsed<double>(text);
}

/// Also as 3.0 or 1e3, since some hosts have only one kind of number.
template <class Whole>
std::optional<Whole> whole_in(std::string_view text) {
  using Limits = std::numeric_limits<Whole>;
  if (const std::optional<Whole> digits = parsed<Whole>(text)) return digits;
  const std::optional<double> number = number_in(text);
  if (!number || *number != std::floor(*number) || *number < static_cast<double>(Limits::min()) ||
      *number >= std::ldexp(1.0, Limits::digits))
    return {};
  return static_cast<Whole>(*number);
}

/// A comma with nothing before it gives an empty field, so that "1,,2" does not pass for "1,2".
std::vector<std::string_view> fields_of(std::string_view list) {
  std::vector<std::string_view> fields;
  for (list = trimmed(list); !list.empty();) {
    fields.push_back(list.substr(0, list.find_first_of(", \t\r\n")));
    list = trimmed(list.substr(fields.back().size()));
    if (list.starts_with(',')) list = trimmed(list.substr(1));
  }
  return fields;
}

}  // namespace

std::string folded(std::string_view word) {
  std::string out;
  for (const char c : word) {
    if (c != '-' && c != '_' && kSpaces.find(c) == kNowhere)
      out += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return out;
}

void Text::refuse(std::string_view expected) const {
  throw Error(fmt::format(R"({} is "{}", but must be {})", label, value, expected));
}

void Text::read(double& number) const {
  const std::optional<double> found = number_in(value);
  if (!found) refuse("a number, such as 0.001 or 1e-3");
  number = *found;
}

void Text::read(int& number) const {
  const std::optional<int> found = whole_in<int>(value);
  if (!found) refuse("a whole number");
  number = *found;
}

void Text::read(std::size_t& count) const {
  const std::optional<std::size_t> found = whole_in<std::size_t>(value);
  if (!found) refuse("a whole number that is not negative");
  count = *found;
}

void Text::read(bool& truth) const {
  truth = position_among({"0", "1", "false", "true", "off", "on", "no", "yes"}) % 2 == 1;
}

void Text::read(std::vector<double>& numbers) const {
  numbers.clear();
  for (const std::string_view field : fields_of(value)) {
    const std::optional<double> found = number_in(field);
    if (!found || !std::isfinite(*found))
      throw Error(fmt::format(R"({} has "{}", which is not a finite number)", label, field));
    numbers.push_back(*found);
  }
}

void Text::read(std::vector<int>& numbers) const {
  numbers.clear();
  for (const std::string_view field : fields_of(value)) {
    const std::optional<int> found = whole_in<int>(field);
    if (!found) refuse("whole numbers, such as 2,3,4");
    numbers.push_back(*found);
  }
}

void Text::read(Point& point) const {
  std::string_view word = trimmed(value);
  const double sign = word.starts_with('-') ? -1 : 1;
  if (word.starts_with('-') || word.starts_with('+')) word.remove_prefix(1);
  if (const std::size_t axis = word.size() == 1 ? std::string_view("xyzXYZ").find(word) : kNowhere;
      axis != kNowhere) {
    point = {};
    point[axis % 3] = sign;
    return;
  }
  const auto numbers = as<std::vector<double>>();
  if (numbers.size() != 2 && numbers.size() != 3) refuse("of the form X,Y,Z, with 2 or 3 coordinates");
  point = {numbers[0], numbers[1], numbers.size() == 3 ? numbers[2] : 0};
}

void Text::read(std::vector<Point>& points) const {
  if (fields_of(value).size() % 3 != 0) {
    points.push_back(as<Point>());
    return;
  }
  const auto numbers = as<std::vector<double>>();
  for (std::size_t i = 0; i < numbers.size(); i += 3)
    points.push_back({numbers[i], numbers[i + 1], numbers[i + 2]});
}

std::size_t Text::position_among(const std::vector<std::string_view>& words) const {
  std::string listed;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (folded(words[i]) == folded(value)) return i;
    listed.append(i == 0 ? "" : ", ").append(words[i]);
  }
  refuse("one of: " + listed);
}

}  // namespace reparam::option
