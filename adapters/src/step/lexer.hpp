// The characters of a STEP file that count. A line may end anywhere, even inside a word or a number.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <string>

#include "files/text.hpp"
#include "reparam/error.hpp"

namespace reparam::occt::step {

class Lexer {
 public:
  Lexer(std::string_view text, std::size_t at) : text_(text), at_(at) {}

  [[nodiscard]] std::size_t offset() const { return at_; }
  void advance() { ++at_; }

  [[noreturn]] void fail(std::string_view cause) const {
    throw Error(fmt::format("line {}: {}", line_at(text_, at_), cause));
  }

  /// The next character, without passing it.
  char peek() {
    while (at_ < text_.size() && (text_[at_] == '\n' || text_[at_] == '\r')) ++at_;
    if (at_ >= text_.size()) fail("the file is truncated: it stops before END-ISO-10303-21;");
    return text_[at_];
  }

  /// The same, after blanks and comments.
  char next() {
    for (char c = peek();; c = peek()) {
      if (c == '/' && text_.substr(at_, 2) == "/*") {
        at_ = std::min(text_.find("*/", at_ + 2), text_.size() - 2) + 2;
      } else if (static_cast<unsigned char>(c) <= ' ') {
        ++at_;
      } else {
        return c;
      }
    }
  }

  static bool in_word(char c) {
    return (c > '=' || (c >= '*' && c < ';' && c != ',' && c != '/') || c == '$' || c == '!' || c == '&' ||
            c == '"');
  }

  /// Appends a keyword, a number or an enumeration, in capitals. Returns the offset after it.
  std::size_t word(std::string& out) {
    std::size_t end = at_;
    for (char c = peek(); in_word(c); c = peek()) {
      out += c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
      end = ++at_;
    }
    return end;
  }

  /// At a quote, passes the string. Appends its content, if asked, with doubled quotes made single.
  void string(std::string* out) {
    for (++at_;; ++at_) {
      if (peek() == '\'') {
        ++at_;
        if (peek() != '\'') return;
      }
      if (out != nullptr) *out += text_[at_];
    }
  }

  /// At a '#', passes the id.
  std::uint64_t id() {
    constexpr int kMaxDigits = 18;
    std::uint64_t value = 0;
    int digits = 0;
    for (++at_; peek() >= '0' && peek() <= '9'; ++at_, ++digits) value = 10 * value + (text_[at_] - '0');
    if (digits == 0 || digits > kMaxDigits)
      fail(fmt::format("a '#' must be followed by a number of 1 to {} digits", kMaxDigits));
    return value;
  }

 private:
  std::string_view text_;
  std::size_t at_;
};

}  // namespace reparam::occt::step
