#include "platform/code_pages.hpp"

#include "utf16.hpp"

namespace reparam::platform {

std::string from_iso_8859(int part, char byte) {
  constexpr int kBeforeFirstPart = 28590;  // Windows numbers the parts from 28591 on.
  return narrowed(widened({&byte, 1}, kBeforeFirstPart + part));
}

}  // namespace reparam::platform
