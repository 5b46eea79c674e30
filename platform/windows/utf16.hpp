// Windows names everything in UTF-16.
#pragma once

#include <windows.h>

#include <string>
#include <string_view>

namespace reparam::platform {

/// A surrogate that stands alone becomes U+FFFD.
inline std::string narrowed(std::wstring_view wide) {
  std::string text(3 * wide.size(), '\0');  // No unit takes more bytes.
  text.resize(WideCharToMultiByte(CP_UTF8, 0, wide.data(), static_cast<int>(wide.size()), text.data(),
                                  static_cast<int>(text.size()), nullptr, nullptr));
  return text;
}

/// Empty if the text is not valid in that code page.
inline std::wstring widened(std::string_view text, UINT code_page) {
  std::wstring wide(text.size(), L'\0');
  wide.resize(MultiByteToWideChar(code_page, MB_ERR_INVALID_CHARS, text.data(), static_cast<int>(text.size()),
                                  wide.data(), static_cast<int>(wide.size())));
  return wide;
}

}  // namespace reparam::platform
