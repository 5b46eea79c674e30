#include "platform/code_pages.hpp"

#include <iconv.h>

#include <array>
#include <cstdint>

namespace reparam::platform {

std::string from_iso_8859(int part, char byte) {
  iconv_t converter = iconv_open("UTF-8", ("ISO-8859-" + std::to_string(part)).c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return {};
  std::array<char, 4> letter{};
  char* from = &byte;
  char* to = letter.data();
  std::size_t unread = 1;
  std::size_t room = letter.size();
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  return {letter.data(), to};
}

}  // namespace reparam::platform
