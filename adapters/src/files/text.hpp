// Text as people save it: the one place that knows about encodings.
#pragma once

#include <optional>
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

void append_utf8(char32_t code, std::string& out);

std::string upper_case(std::string_view text);
std::string_view trimmed(std::string_view text);

/// The number of the line that holds an offset, whichever way lines end.
std::size_t line_at(std::string_view text, std::size_t offset);

/// The text's own line ending.
std::string_view newline_of(std::string_view text);

/// A decimal number in any locale, with E or Fortran's D. NaN and infinities are numbers here.
std::optional<double> to_number(std::string_view text);

/// The shortest text that reads back as the same number, with the point and the capital E of STEP and IGES.
std::string real_text(double value);

/// A short, printable form of a piece of input, for a message.
std::string excerpt(std::string_view text);

}  // namespace reparam::occt
