#include "text/encoding.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <optional>

#include "reparam/error.hpp"

namespace reparam::occt {
namespace {

constexpr char32_t kMark = 0xFEFF;
constexpr char32_t kReplacement = 0xFFFD;

char32_t unit_at(std::string_view bytes, std::size_t at, Encoding encoding) {
  char32_t value = 0;
  for (int i = 0; i < encoding.unit; ++i) {
    value = value << 8 |
            static_cast<unsigned char>(bytes[at + (encoding.big_endian ? i : encoding.unit - 1 - i)]);
  }
  return value;
}

/// Wide text without a mark shows by its zero bytes, as all our formats start in ASCII.
Encoding encoding_of(std::string_view bytes) {
  if (bytes.starts_with("\xEF\xBB\xBF")) return {.marked = true};
  for (const Encoding wide : {Encoding{4, false}, Encoding{4, true}, Encoding{2, false}, Encoding{2, true}}) {
    const auto unit = static_cast<std::size_t>(wide.unit);
    if (bytes.size() >= unit && unit_at(bytes, 0, wide) == kMark) return {wide.unit, wide.big_endian, true};
    const auto ascii = [&](std::size_t at) { return unit_at(bytes, at, wide) - 1 < 0x7F; };
    if (bytes.size() >= 2 * unit && ascii(0) && ascii(unit)) return wide;
  }
  return {};
}

/// Takes one character off UTF-8 text. Nothing if the text does not start with one.
std::optional<char32_t> take(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const std::size_t size = lead < 0x80   ? 1
                           : lead < 0xC2 ? 0
                           : lead < 0xE0 ? 2
                           : lead < 0xF0 ? 3
                           : lead < 0xF5 ? 4
                                         : 0;
  if (size == 0 || size > text.size()) return {};
  char32_t code = size == 1 ? lead : lead & (0x7FU >> size);
  for (std::size_t i = 1; i < size; ++i) {
    if ((text[i] & 0xC0) != 0x80) return {};
    code = code << 6 | (text[i] & 0x3F);
  }
  constexpr std::array<char32_t, 5> kLeast = {0, 0, 0x80, 0x800, 0x10000};
  if (code < kLeast[size] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) return {};
  text.remove_prefix(size);
  return code;
}

}  // namespace

void append_utf8(char32_t code, std::string& out) {
  if (code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) code = kReplacement;
  const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  out += static_cast<char>(more == 0 ? code : (0xFF80U >> more) | code >> (6 * more));
  for (int i = more - 1; i >= 0; --i) out += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3F));
}

Text decode(std::string bytes) {
  const Encoding encoding = encoding_of(bytes);
  if (encoding.unit == 1) return {std::move(bytes.erase(0, encoding.marked ? 3 : 0)), encoding};
  const auto unit = static_cast<std::size_t>(encoding.unit);
  if (bytes.size() % unit != 0)
    throw Error(fmt::format("the file is truncated in the middle of a UTF-{} character", 8 * unit));
  std::string content;
  for (std::size_t at = encoding.marked ? unit : 0; at < bytes.size(); at += unit) {
    char32_t code = unit_at(bytes, at, encoding);
    if (unit == 2 && code >> 10 == 0x36 && at + unit < bytes.size() &&
        unit_at(bytes, at + unit, encoding) >> 10 == 0x37) {
      at += unit;
      code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(bytes, at, encoding) & 0x3FF));
    }
    append_utf8(code, content);
  }
  return {std::move(content), encoding};
}

std::string encode(std::string content, Encoding encoding) {
  if (encoding.unit == 1) return std::move(content.insert(0, encoding.marked ? "\xEF\xBB\xBF" : ""));
  std::string bytes;
  const auto put = [&](char32_t value) {
    for (int i = 0; i < encoding.unit; ++i)
      bytes += static_cast<char>(value >> (8 * (encoding.big_endian ? encoding.unit - 1 - i : i)));
  };
  if (encoding.marked) put(kMark);
  const std::string valid = as_utf8(content);
  for (std::string_view rest = valid; !rest.empty();) {
    const char32_t code = take(rest).value_or(kReplacement);
    if (encoding.unit == 2 && code >= 0x10000) put(0xD800 + ((code - 0x10000) >> 10));
    put(encoding.unit == 2 && code >= 0x10000 ? 0xDC00 + (code & 0x3FF) : code);
  }
  return bytes;
}

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    if (!take(text)) return false;
  }
  return true;
}

std::string as_utf8(std::string_view text) {
  if (is_utf8(text)) return std::string(text);
  constexpr std::u32string_view kFrom80 = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  std::string out;
  for (const char c : text) {
    const char32_t byte = static_cast<unsigned char>(c);
    append_utf8(byte - 0x80 < kFrom80.size() ? kFrom80[byte - 0x80] : byte, out);
  }
  return out;
}

std::string from_iso_8859(int part, char byte) {
  if (part == 1) return as_utf8({&byte, 1});
  std::array<char, 4> letter{};
  char* from = &byte;
  char* to = letter.data();
  std::size_t unread = 1;
  std::size_t room = letter.size();
  iconv_t converter = iconv_open("UTF-8", fmt::format("ISO-8859-{}", part).c_str());
  if (reinterpret_cast<std::intptr_t>(converter) != -1) {
    iconv(converter, &from, &unread, &to, &room);
    iconv_close(converter);
  }
  return unread == 0 ? std::string(letter.data(), to) : "?";
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 40;
  std::string out;
  const std::string valid = as_utf8(text.substr(0, is_utf8(text) ? text.size() : kLongest + 1));
  std::string_view rest = valid;
  for (std::size_t count = 0; count < kLongest && !rest.empty(); ++count) {
    const char32_t code = take(rest).value_or(kReplacement);
    append_utf8(code < 0x20 || (code >= 0x7F && code < 0xA0) ? U'?' : code, out);
  }
  return rest.empty() ? out : out + "...";
}

}  // namespace reparam::occt
