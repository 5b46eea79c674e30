#include "text/numbers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "text/strings.hpp"

namespace reparam::occt {

std::optional<double> to_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const char* const last = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data(), last, value);
  if (error == std::errc::invalid_argument) return {};
  if (end != last) {
    if ((*end != 'D' && *end != 'd') || std::ranges::count_if(text, [](char c) { return c > '9'; }) > 1)
      return {};
    return to_number(std::string(text).replace(end - text.data(), 1, "E"));
  }
  if (error != std::errc::result_out_of_range) return value;
  const bool tiny = text.find('-', 1) != std::string_view::npos;
  return std::copysign(tiny ? 0 : INFINITY, text[0] == '-' ? -1.0 : 1.0);
}

std::string real_text(double value) {
  std::string text = upper_case(fmt::format("{}", value));
  if (text.find('.') == std::string::npos) text.insert(std::min(text.find('E'), text.size()), ".");
  return text;
}

}  // namespace reparam::occt
