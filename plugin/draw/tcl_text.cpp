#include "tcl_text.hpp"

#include <fmt/core.h>
#include <tcl.h>

#include <cmath>

namespace reparam::plugin {
namespace {

std::string tcl_list(const std::vector<std::string>& items) {
  std::vector<const char*> words;
  words.reserve(items.size());
  for (const std::string& item : items) words.push_back(item.c_str());
  char* merged = Tcl_Merge(static_cast<int>(words.size()), words.data());
  std::string list = merged;
  Tcl_Free(merged);
  return list;
}

}  // namespace

std::string tcl_text(const Value& value) {
  std::vector<std::string> items;
  switch (value.kind) {
    case Value::Kind::kNumber:
    case Value::Kind::kCount:
    case Value::Kind::kTruth:
      return std::isfinite(value.number) ? fmt::format("{}", value.number) : "null";
    case Value::Kind::kText:
      return value.text;
    case Value::Kind::kNumbers:
    case Value::Kind::kTexts:
    case Value::Kind::kList:
      for (const Value& item : value.items) items.push_back(tcl_text(item));
      break;
    case Value::Kind::kRecord:
      for (const Field& field : value.record.fields()) {
        if ((field.shown & option::kDraw) != 0) items.insert(items.end(), {field.key, tcl_text(field.value)});
      }
  }
  return tcl_list(items);
}

}  // namespace reparam::plugin
