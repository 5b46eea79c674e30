#include "json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace reparam::cli {
namespace {

using Json = nlohmann::ordered_json;

Json json_of(const Value& value) {
  Json json = value.kind == Value::Kind::kRecord ? Json::object() : Json::array();
  switch (value.kind) {
    case Value::Kind::kNumber:
      return value.number;
    case Value::Kind::kCount:
      return static_cast<std::int64_t>(value.number);
    case Value::Kind::kTruth:
      return value.number != 0;
    case Value::Kind::kText:
      return value.text;
    case Value::Kind::kNumbers:
    case Value::Kind::kTexts:
    case Value::Kind::kList:
      for (const Value& item : value.items) json.push_back(json_of(item));
      break;
    case Value::Kind::kRecord:
      for (const plugin::Field& field : value.record.fields()) {
        if ((field.shown & option::kProgram) != 0) json[field.key] = json_of(field.value);
      }
  }
  return json;
}

}  // namespace

std::string json_text(const Value& value, int indent) {
  return json_of(value).dump(indent, ' ', false, Json::error_handler_t::replace);
}

std::string valid_utf8(std::string_view text) {
  // JSON escapes only ASCII, which is valid as it is. So each run of other bytes can pass through it.
  const auto ascii = [](char c) { return static_cast<unsigned char>(c) < 0x80; };
  std::string valid;
  for (const char *at = text.data(), *end = at + text.size(); at != end;) {
    const char* first = std::find_if_not(at, end, ascii);
    const char* last = std::find_if(first, end, ascii);
    const std::string quoted = json_text(std::string_view(first, last));
    valid.append(at, first).append(quoted, 1, quoted.size() - 2);
    at = last;
  }
  return valid;
}

}  // namespace reparam::cli
