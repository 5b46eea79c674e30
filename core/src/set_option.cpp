// Options from text, for front ends that have no parser of their own.
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <string>
#include <vector>

#include "reparam/options.hpp"

namespace reparam {
namespace {

/// In lower case, without spaces, '-' or '_'.
std::string folded(std::string_view word) {
  std::string out;
  for (const char c : word) {
    if (c >= 'A' && c <= 'Z') {
      out += static_cast<char>(c - 'A' + 'a');
    } else if (std::string_view("-_ \t\r\n").find(c) == std::string_view::npos) {
      out += c;
    }
  }
  return out;
}

struct Setting {
  std::string_view name;
  std::string_view value;

  template <class Number>
  void read(Number& target) const {
    std::string_view text = value.substr(0, value.find_last_not_of(" \t\r\n") + 1);
    text.remove_prefix(std::min(text.find_first_not_of(" \t+"), text.size()));
    Number number = 0;
    const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (failure != std::errc() || end != text.data() + text.size()) {
      throw Error(fmt::format(R"({} is "{}", but must be a {})", name, value,
                              std::is_integral_v<Number> ? "whole number" : "number, such as 0.001 or 1e-3"));
    }
    target = number;
  }

  [[nodiscard]] std::size_t among(const std::vector<std::string_view>& words) const {
    const auto found = std::ranges::find(words, folded(value), folded);
    if (found == words.end())
      throw Error(fmt::format(R"({} is "{}", but must be one of: {})", name, value, fmt::join(words, ", ")));
    return found - words.begin();
  }
};

}  // namespace

bool set_option(Options& options, std::string_view name, std::string_view value) {
  const Setting setting = {name, value};
  const std::string key = folded(name);
  if (key == "tolerance") {
    setting.read(options.tolerance);
  } else if (key == "speedtolerance") {
    setting.read(options.speed_tolerance);
  } else if (key == "lengthtolerance") {
    setting.read(options.length_tolerance);
  } else if (key == "continuity") {
    setting.read(options.continuity);
  } else if (key == "maxdegree") {
    setting.read(options.max_degree);
  } else if (key == "cornerangle") {
    setting.read(options.corner_angle);
  } else if (key == "maxpieces") {
    setting.read(options.max_pieces);
  } else if (key == "simplify") {
    options.simplify = setting.among({"0", "1", "false", "true", "off", "on", "no", "yes"}) % 2 == 1;
  } else if (key == "domain") {
    options.domain = static_cast<Domain>(setting.among({"length", "unit", "keep"}));
  } else if (key == "method") {
    options.method =
        static_cast<Method>(setting.among({"smooth", "hermite", "schoenberg", "quasi", "quadratic", "linear",
                                           "moebius-c0", "moebius-c1", "moebius-l2"}));
  } else {
    return false;
  }
  return true;
}

}  // namespace reparam
