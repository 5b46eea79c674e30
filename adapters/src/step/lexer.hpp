// The characters of a STEP file that count. A line may end anywhere, even inside a word or a number.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <string>

#include "reparam/error.hpp"
#include "step/records.hpp"
#include "text/strings.hpp"

namespace reparam::occt::step {

class Lexer {
 public:
  Lexer(std::string_view text, std::size_t at, Backslashes backslashes)
      : text_(text), at_(at), backslashes_(backslashes) {}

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

  /// The same, after blanks, comments and print directives.
  char next() {
    for (char c = peek();; c = peek()) {
      if (c == '/' && text_.substr(at_, 2) == "/*") {
        at_ = std::min(text_.find("*/", at_ + 2), text_.size() - 2) + 2;
      } else if (static_cast<unsigned char>(c) <= ' ') {
        ++at_;
      } else if (c != '\\' || !(take("\\N\\") || take("\\F\\"))) {
        return c;
      }
    }
  }

  static bool in_word(char c) {
    return ((c > '=' && c != '\\') || (c >= '*' && c < ';' && c != ',' && c != '/') || c == '$' || c == '!' ||
            c == '&' || c == '"');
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
      } else if (text_[at_] == '\\' && backslashes_ == Backslashes::kDirectives) {
        directive(out);
      }
      if (out != nullptr) *out += text_[at_];
    }
  }

  /// Passes everything up to this mark, and the mark too: the rest of a URI, or of a signature.
  void pass(std::string_view mark) {
    while (peek() != mark.front() || !take(mark)) ++at_;
  }

  /// At a '#', whether an id follows, and not the name of a constant.
  [[nodiscard]] bool at_id() const {
    Lexer ahead = *this;
    ahead.advance();
    const char c = ahead.peek();
    return c < 'A' || !in_word(c);
  }

  /// At a '#', passes the id.
  std::uint64_t id() {
    constexpr int kMaxDigits = 18;  // So many fit in 64 bits.
    std::uint64_t value = 0;
    int digits = 0;
    for (++at_; peek() >= '0' && peek() <= '9'; ++at_, ++digits) value = 10 * value + (text_[at_] - '0');
    if (digits == 0 || digits > kMaxDigits)
      fail(fmt::format("a '#' must be followed by a number of 1 to {} digits", kMaxDigits));
    return value;
  }

 private:
  /// Passes these characters if they come next. A '?' stands for any capital.
  bool take(std::string_view mark) {
    std::size_t at = at_;
    for (const char wanted : mark) {
      at = text_.find_first_not_of("\r\n", at);
      if (at == std::string_view::npos) return false;
      const char c = text_[at++];
      if (wanted == '?' ? c < 'A' || c > 'Z' : c != wanted) return false;
    }
    at_ = at;
    return true;
  }

  /// At a backslash in a string, moves to the last character of the directive that it starts, and appends the
  /// others. The character after \S\ belongs to the directive, even if it is a quote. The other directives
  /// matter here only because their closing backslash must not be taken for an opening one.
  void directive(std::string* out) {
    const std::size_t start = at_;
    if (take("\\S\\")) {
      peek();
    } else if (take("\\\\") || take("\\X0\\") || take("\\X2\\") || take("\\X4\\") || take("\\P?\\") ||
               take("\\?\\")) {
      --at_;
    }
    for (std::size_t i = start; out != nullptr && i < at_; ++i) {
      if (text_[i] != '\r' && text_[i] != '\n') *out += text_[i];
    }
  }

  std::string_view text_;
  std::size_t at_;
  Backslashes backslashes_;
};

}  // namespace reparam::occt::step
