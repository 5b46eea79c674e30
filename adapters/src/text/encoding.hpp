// Text as people save it: the one place that knows about encodings.
#pragma once

#include <string>
#include <string_view>

namespace reparam::occt {

/// How a file spells its characters, as far as it says so.
struct Encoding {
  int unit = 1;  ///< Bytes to a code unit: 1, 2 or 4.
  bool big_endian = false;
  bool marked = false;  ///< It starts with a byte-order mark.
};

struct Text {
  std::string content;  ///< Without the mark. UTF-8 if the file had wide units, and else its own bytes.
  Encoding encoding;
};

/// Throws Error if wide text is cut short.
Text decode(std::string bytes);
std::string encode(std::string content, Encoding encoding);

bool is_utf8(std::string_view text);

/// The text itself if it is UTF-8, and else its bytes read as Windows-1252.
std::string as_utf8(std::string_view text);

/// A character of that part of ISO 8859, as UTF-8.
std::string from_iso_8859(int part, char byte);

/// These two put U+FFFD in the place of what is no character.
void append_utf8(char32_t code, std::string& out);
std::string from_utf16(std::u16string units);

/// A short, printable form of a piece of input, for a message.
std::string excerpt(std::string_view text);

}  // namespace reparam::occt
