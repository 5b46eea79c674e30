#include "json/json_text.hpp"

#include <fmt/core.h>

#include <cmath>

#include "text/encoding.hpp"
#include "text/numbers.hpp"
#include "text/strings.hpp"

namespace reparam::occt {
namespace {

/// Curve JSON needs five levels. The limit keeps recursive copies and dumps on their stack.
constexpr int kMaxNesting = 64;
constexpr std::size_t kMaxKeys = 4096;  // Of one object, whose keys are searched in order.

/// The offset after the string or the comment that starts at `at`, or `at` if none does.
std::size_t past_literal(std::string_view text, std::size_t at) {
  const auto past = [&](std::string_view end) {
    return std::min(text.find(end, at + 2), text.size() - end.size()) + end.size();
  };
  if (text.substr(at, 2) == "//") return past("\n");
  if (text.substr(at, 2) == "/*") return past("*/");
  if (text[at] != '"') return at;
  for (++at; at < text.size() && text[at] != '"';) at += text[at] == '\\' ? 2 : 1;
  return std::min(at + 1, text.size());
}

/// Puts quotes around numbers that are not finite, and enforces the limits that the parser has not.
std::string prepared(std::string_view text) {
  std::string out;
  out.reserve(text.size());
  std::vector<std::size_t> keys;
  for (std::size_t at = 0; at < text.size();) {
    std::size_t end = past_literal(text, at);
    if (end == at) end = std::max(at + 1, std::min(text.find_first_of("\"/{}[],: \t\r\n", at), text.size()));
    if (std::string_view("{}[],: \t\r\n").find(text[at]) != std::string_view::npos) end = at + 1;
    const std::string_view token = text.substr(at, end - at);
    if (token == "{" || token == "[") keys.push_back(0);
    if ((token == "}" || token == "]") && !keys.empty()) keys.pop_back();
    if (keys.size() > kMaxNesting)
      throw Error(
          fmt::format("line {}: the nesting is deeper than the limit of {}", line_at(text, at), kMaxNesting));
    if (token == ":" && !keys.empty() && ++keys.back() > kMaxKeys) {
      throw Error(
          fmt::format("line {}: an object has more keys than the limit of {}", line_at(text, at), kMaxKeys));
    }
    const bool odd = token[0] != '"' && token.find_first_of("nNeE") != std::string_view::npos &&
                     !std::isfinite(to_number(token).value_or(0));
    out += odd ? fmt::format("\"{}\"", token) : std::string(token);
    at = end;
  }
  return out;
}

std::string shown(const Json& value) {
  return value.is_structured() ? value.is_array() ? "a list" : "an object" : excerpt(value.dump());
}

void set(Json& entry, std::string_view key, Json value) {
  for (auto item = entry.begin(); item != entry.end(); ++item) {
    if (upper_case(item.key()) != upper_case(key)) continue;
    if (value.is_null())
      entry.erase(item);
    else
      item.value() = std::move(value);
    return;
  }
  if (!value.is_null()) entry[std::string(key)] = std::move(value);
}

}  // namespace

Json parse_json(std::string_view text) {
  const std::string ready = prepared(text.substr(0, text.find_last_not_of("\x1A\r\n ") + 1));
  try {
    return Json::parse(as_utf8(ready), nullptr, true, true);
  } catch (const Json::parse_error& error) {
    const bool ended = error.byte > trimmed(ready).size();
    const std::string_view what = error.what();
    const std::string_view cause = what.substr(std::min(what.find(" - "), what.size() - 3) + 3);
    throw Error(fmt::format("line {}: {} ({})", line_at(ready, error.byte),
                            ended ? "the file is truncated" : "this is not valid JSON", excerpt(cause)));
  } catch (const Json::out_of_range&) {
    throw Error("a number is too large to be finite");
  }
}

const Json* member(const Json& object, std::string_view key) {
  if (!object.is_object()) return nullptr;
  if (const auto exact = object.find(key); exact != object.end()) return exact->is_null() ? nullptr : &*exact;
  const Json* found = nullptr;
  for (auto item = object.begin(); item != object.end(); ++item) {
    if (upper_case(item.key()) != upper_case(key) || item->is_null()) continue;
    if (found != nullptr) throw Error(fmt::format("\"{}\" is given twice", key));
    found = &*item;
  }
  return found;
}

const Json& required(const Json& object, std::string_view key) {
  const Json* found = member(object, key);
  if (found == nullptr) throw Error(fmt::format("\"{}\" is missing", key));
  return *found;
}

double number_of(const Json& value, std::string_view what) {
  if (value.is_number()) return value.get<double>();
  const std::optional<double> number =
      value.is_string() ? to_number(trimmed(value.get_ref<const std::string&>())) : std::nullopt;
  if (!number) throw Error(fmt::format("{} is {}, not a number", what, shown(value)));
  return *number;
}

std::vector<double> numbers_of(const Json& list, std::string_view what) {
  if (!list.is_array()) throw Error(fmt::format("the {}s are {}, not a list", what, shown(list)));
  std::vector<double> numbers;
  numbers.reserve(list.size());
  for (const Json& value : list) {
    numbers.push_back(value.is_number() ? value.get<double>()
                                        : number_of(value, fmt::format("{} {}", what, numbers.size() + 1)));
  }
  return numbers;
}

std::vector<Point> points_of(const Json& list, std::string_view what, int& dimension) {
  if (!list.is_array()) throw Error(fmt::format("the {}s are {}, not a list", what, shown(list)));
  std::vector<Point> points;
  points.reserve(list.size());
  for (const Json& entry : list) {
    const auto name = [&] { return fmt::format("{} {}", what, points.size() + 1); };
    const std::size_t size = entry.is_array() ? entry.size() : 1;
    if (size < 1 || size > 3)
      throw Error(fmt::format("{} has {} coordinates; 1 to 3 are supported", name(), size));
    if (points.empty()) dimension = static_cast<int>(size);
    if (static_cast<int>(size) != dimension)
      throw Error(fmt::format("{} has {} coordinates, but the first has {}", name(), size, dimension));
    Point point{};
    for (std::size_t axis = 0; axis < size; ++axis) {
      const Json& value = entry.is_array() ? entry[axis] : entry;
      point[axis] = value.is_number() ? value.get<double>() : number_of(value, "a coordinate of " + name());
    }
    points.push_back(point);
  }
  return points;
}

std::vector<const Json*> curve_entries(const Json& root) {
  const Json* list = root.is_array() ? &root : member(root, "curves");
  if (list == nullptr && (member(root, "poles") != nullptr || member(root, "numerator") != nullptr))
    return {&root};
  if (list == nullptr || !list->is_array()) throw Error("there is no list named \"curves\"");
  std::vector<const Json*> entries;
  for (const Json& entry : *list) {
    if (!entry.is_object())
      throw Error(fmt::format("curve {} is {}, not an object", entries.size() + 1, shown(entry)));
    entries.push_back(&entry);
  }
  return entries;
}

std::string name_of(const Json& entry, std::size_t index) {
  const Json* name = member(entry, "name");
  if (name == nullptr || name->is_structured() || name->dump() == R"("")")
    return fmt::format("curve {}", index + 1);
  return name->is_string() ? name->get<std::string>() : name->dump();
}

Curve::Data curve_data(const Json& entry) {
  const double degree = number_of(required(entry, "degree"), "the degree");
  if (degree != std::floor(degree) || std::abs(degree) > 1e6) {
    throw Error(
        fmt::format("the degree is {}; whole numbers from 1 to {} are supported", degree, Curve::kMaxDegree));
  }
  Curve::Data data = {.degree = static_cast<int>(degree),
                      .knots = numbers_of(required(entry, "knots"), "knot")};
  data.poles = points_of(required(entry, "poles"), "pole", data.dimension);
  if (const Json* weights = member(entry, "weights")) data.weights = numbers_of(*weights, "weight");
  return data;
}

void put_curve(const Curve& curve, Json& entry) {
  Json poles = Json::array();
  for (const Point& pole : curve.poles())
    poles.push_back(std::vector<double>(pole.begin(), pole.begin() + curve.dimension()));
  set(entry, "degree", curve.degree());
  set(entry, "knots", curve.knots());
  set(entry, "poles", std::move(poles));
  set(entry, "weights", curve.data().weights.empty() ? Json() : Json(curve.data().weights));
}

std::string json_text(const Json& root) {
  const auto lines = [](const Json& list) {
    if (!list.is_array() || list.empty() || !list.front().is_object()) return list.dump();
    std::string text = "[";
    for (const Json& entry : list) text += (text.size() > 1 ? ",\n" : "\n") + entry.dump();
    return text + "\n]";
  };
  if (!root.is_object()) return lines(root) + "\n";
  std::string text = "{";
  for (auto item = root.begin(); item != root.end(); ++item) {
    text +=
        fmt::format("{}{}: {}", text.size() > 1 ? ", " : "", Json(item.key()).dump(), lines(item.value()));
  }
  return text + "}\n";
}

}  // namespace reparam::occt
