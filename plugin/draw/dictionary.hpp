// Tcl values, quoted by Tcl itself so that any text stays text.
#pragma once

#include <fmt/core.h>
#include <tcl.h>

#include <string>
#include <vector>

namespace reparam::plugin {

inline std::string tcl_list(const std::vector<std::string>& items) {
  std::vector<const char*> words;
  words.reserve(items.size());
  for (const std::string& item : items) words.push_back(item.c_str());
  char* merged = Tcl_Merge(static_cast<int>(words.size()), words.data());
  std::string list = merged;
  Tcl_Free(merged);
  return list;
}

class Dictionary {
 public:
  template <class Value>
  Dictionary& add(const char* key, const Value& value) {
    items_.insert(items_.end(), {key, fmt::format("{}", value)});
    return *this;
  }

  [[nodiscard]] std::string text() const { return tcl_list(items_); }

 private:
  std::vector<std::string> items_;
};

}  // namespace reparam::plugin
