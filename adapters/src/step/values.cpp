// The parameters of a record.
#include <algorithm>
#include <charconv>

#include "step/lexer.hpp"
#include "step/records.hpp"
#include "text/encoding.hpp"
#include "text/numbers.hpp"

namespace reparam::occt::step {
namespace {

// The scan has limited the nesting and found the parentheses balanced.
Value parse(Lexer& lexer) {
  const char first = lexer.next();
  Value value = {.begin = lexer.offset()};
  if (first == '#' && !lexer.at_id()) {
    lexer.advance();
    value.text += '#';
    lexer.word(value.text);
  } else if (first == '#') {
    value.kind = Value::Kind::kReference;
    value.id = lexer.id();
  } else if (first == '\'') {
    value.kind = Value::Kind::kString;
    lexer.string(&value.text);
  } else {
    value.end = lexer.word(value.text);
    if (lexer.next() != '(') {
      if (value.text.empty())
        lexer.fail(fmt::format("a parameter is missing before '{}'", excerpt({&first, 1})));
      const std::optional<double> number = to_number(value.text);
      value.kind = number ? Value::Kind::kNumber : Value::Kind::kWord;
      value.number = number.value_or(0);
      return value;
    }
    value.kind = Value::Kind::kList;
    for (lexer.advance(); lexer.next() != ')';) {
      value.items.push_back(parse(lexer));
      if (lexer.next() == ',') {
        lexer.advance();
      } else if (lexer.next() != ')' && value.items.back().kind != Value::Kind::kList) {
        lexer.fail("a ',' is missing between two parameters");
      }
    }
    lexer.advance();
  }
  value.end = lexer.offset();
  return value;
}

/// Takes so many hexadecimal digits off the text.
std::optional<char32_t> take_hex(std::string_view& text, std::size_t digits) {
  std::uint32_t code = 0;
  if (text.size() < digits ||
      std::from_chars(text.data(), text.data() + digits, code, 16).ptr != text.data() + digits)
    return {};
  text.remove_prefix(digits);
  return code;
}

/// After \X2\.
std::string take_utf16(std::string_view& text) {
  std::u16string units;
  while (const std::optional<char32_t> unit = take_hex(text, 4)) units += static_cast<char16_t>(*unit);
  return from_utf16(std::move(units));
}

}  // namespace

const std::vector<Value>& Value::list() const {
  if (kind != Kind::kList) throw Error("a parameter that must be a list is not");
  return items;
}

const Value& Value::operator[](std::size_t i) const {
  if (i >= list().size())
    throw Error(fmt::format("{} has {} parameters, which is too few", text.empty() ? "a list" : excerpt(text),
                            items.size()));
  return items[i];
}

double Value::real() const {
  if (kind == Kind::kList && !text.empty()) return (*this)[0].real();
  if (kind != Kind::kNumber) throw Error(fmt::format("\"{}\" stands where a number must", excerpt(text)));
  return number;
}

std::vector<double> Value::reals() const {
  std::vector<double> numbers;
  numbers.reserve(items.size());
  for (const Value& item : list()) numbers.push_back(item.real());
  return numbers;
}

const Value* Value::find(std::string_view keyword) const {
  const auto found = std::ranges::find_if(
      items, [&](const Value& item) { return item.kind == Kind::kList && item.text == keyword; });
  return found == items.end() ? nullptr : &*found;
}

Value Records::parts(Index i) const {
  if (is_anchor(i)) throw Error("it is referred to from outside the DATA section");
  Lexer lexer(text_, records_[i].begin, backslashes_);
  lexer.id();
  lexer.next();
  lexer.advance();
  Value value = parse(lexer);
  if (value.list().empty() && value.text.empty()) lexer.fail("a record is empty");
  if (value.text.empty()) return value;
  Value all = {Value::Kind::kList, value.begin, value.end};
  all.items.push_back(std::move(value));
  return all;
}

Value Records::attributes(Index i, std::string_view entity, std::size_t inherited) const {
  Value all = parts(i);
  if (all.items.size() > 1) {
    const Value* own = all.find(entity);
    if (own == nullptr) throw Error(fmt::format("it lacks its {} part", entity));
    return *own;
  }
  std::vector<Value>& listed = all.items.front().items;
  listed.erase(listed.begin(),
               listed.begin() + static_cast<std::ptrdiff_t>(std::min(inherited, listed.size())));
  return std::move(all.items.front());
}

std::string decoded(std::string_view text) {
  const std::string valid = as_utf8(text);
  std::string out;
  int alphabet = 1;
  for (std::string_view rest = valid; !rest.empty();) {
    const auto take = [&](std::string_view mark) {
      return rest.starts_with(mark) && (rest.remove_prefix(mark.size()), true);
    };
    if (take("\\X2\\")) {
      out += take_utf16(rest);
    } else if (take("\\X4\\")) {
      while (const std::optional<char32_t> code = take_hex(rest, 8)) append_utf8(*code, out);
    } else if (take("\\X\\")) {
      append_utf8(take_hex(rest, 2).value_or(U'?'), out);
    } else if (rest.size() > 3 && static_cast<unsigned char>(rest[3]) < 0x80 && take("\\S\\")) {
      out += from_iso_8859(alphabet, static_cast<char>(rest[0] | 0x80));
      rest.remove_prefix(1);
    } else if (rest.size() > 3 && rest[2] >= 'A' && rest[2] <= 'I' && rest[3] == '\\' && take("\\P")) {
      alphabet = rest[0] - 'A' + 1;
      rest.remove_prefix(2);
    } else if (!take("\\X0\\")) {
      out += rest[0];
      rest.remove_prefix(rest.starts_with("\\\\") ? 2 : 1);
    }
  }
  return out;
}

}  // namespace reparam::occt::step
