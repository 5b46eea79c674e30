// OCCT's translators take their options from global settings, and share other state too.
#pragma once

#include <mutex>
#include <string>
#include <vector>

namespace reparam::occt {

/// While it lives, no other thread of ours translates, and the translators have our settings whatever the
/// application's are. Then it puts those back.
class Translation {
 public:
  Translation();
  Translation(const Translation&) = delete;
  Translation& operator=(const Translation&) = delete;
  ~Translation();

  void set(const char* name, const char* value);

 private:
  std::lock_guard<std::recursive_mutex> lock_;
  double length_unit_;
  std::vector<std::pair<const char*, std::string>> before_;
};

}  // namespace reparam::occt
