#include "text/encoding.hpp"

#include <fmt/core.h>
#include <utf8.h>

#include <algorithm>
#include <iterator>

#include "platform/code_pages.hpp"
#include "reparam/error.hpp"

namespace reparam::occt {
namespace {

constexpr char32_t kMark = 0xFEFF;  // The byte-order mark.
constexpr char32_t kReplacement = 0xFFFD;
constexpr char32_t kLastCode = 0x10FFFF;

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

bool is_surrogate(char32_t code) { return code >= 0xD800 && code < 0xE000; }
bool is_lead(char32_t code) { return is_surrogate(code) && code < 0xDC00; }
bool is_trail(char32_t code) { return is_surrogate(code) && !is_lead(code); }

/// The text is valid UTF-8.
std::u32string code_points(std::string_view text) {
  std::u32string codes;
  utf8::utf8to32(text.begin(), text.end(), std::back_inserter(codes));
  return codes;
}

}  // namespace

void append_utf8(char32_t code, std::string& out) {
  utf8::append(code > kLastCode || is_surrogate(code) ? kReplacement : code, std::back_inserter(out));
}

// The library refuses a surrogate that stands alone, but one damaged name must not cost a whole file.
std::string from_utf16(std::u16string units) {
  for (std::size_t i = 0; i < units.size(); ++i) {
    if (is_lead(units[i]) && i + 1 < units.size() && is_trail(units[i + 1])) {
      ++i;
    } else if (is_surrogate(units[i])) {
      units[i] = kReplacement;
    }
  }
  std::string text;
  utf8::utf16to8(units.begin(), units.end(), std::back_inserter(text));
  return text;
}

Text decode(std::string bytes) {
  const Encoding encoding = encoding_of(bytes);
  if (encoding.unit == 1) return {std::move(bytes.erase(0, encoding.marked ? 3 : 0)), encoding};
  const auto unit = static_cast<std::size_t>(encoding.unit);
  if (bytes.size() % unit != 0)
    throw Error(fmt::format("the file is truncated in the middle of a UTF-{} character", 8 * unit));
  std::string content;
  std::u16string units;
  for (std::size_t at = encoding.marked ? unit : 0; at < bytes.size(); at += unit) {
    if (unit == 2) {
      units += static_cast<char16_t>(unit_at(bytes, at, encoding));
    } else {
      append_utf8(unit_at(bytes, at, encoding), content);
    }
  }
  return {unit == 2 ? from_utf16(std::move(units)) : std::move(content), encoding};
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
  if (encoding.unit == 2) {
    std::u16string units;
    utf8::utf8to16(valid.begin(), valid.end(), std::back_inserter(units));
    std::ranges::for_each(units, put);
  } else {
    std::ranges::for_each(code_points(valid), put);
  }
  return bytes;
}

bool is_utf8(std::string_view text) { return utf8::is_valid(text.begin(), text.end()); }

std::string as_utf8(std::string_view text) {
  if (is_utf8(text)) return std::string(text);
  // Where Windows-1252 differs from Latin-1.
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
  const std::string letter = platform::from_iso_8859(part, byte);
  return letter.empty() ? "?" : letter;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 40;  // Characters: half a line, which is enough to find the place.
  const std::string valid = as_utf8(text.substr(0, is_utf8(text) ? text.size() : kLongest + 1));
  std::string out;
  auto at = valid.begin();
  for (std::size_t count = 0; count < kLongest && at != valid.end(); ++count) {
    const char32_t code = utf8::next(at, valid.end());
    const bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
    append_utf8(control ? U'?' : code, out);
  }
  return at == valid.end() ? out : out + "...";
}

}  // namespace reparam::occt
