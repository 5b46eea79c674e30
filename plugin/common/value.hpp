// What reports are made of. Each front end writes these values in its own form: JSON, C arrays or Tcl.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "front_ends.hpp"

namespace reparam::plugin {

struct Field;
struct Value;

/// Keys with their values, in the order in which they were first set.
class Record {
 public:
  /// Only the front ends in `shown` write the key.
  Record& set(std::string_view key, Value value, option::FrontEnds shown = option::kEveryFrontEnd);
  /// For a key that is known to be new, without the search that `set` makes.
  Record& append(std::string_view key, Value value, option::FrontEnds shown = option::kEveryFrontEnd);
  /// Sets each key of the other.
  Record& update(Record other);

  [[nodiscard]] const std::vector<Field>& fields() const { return fields_; }

 private:
  std::vector<Field> fields_;
};

/// The constructors are implicit, so that a key's row need not name its kind.
struct Value {
  enum class Kind : std::uint8_t { kNumber, kCount, kTruth, kText, kNumbers, kTexts, kList, kRecord };

  /// One that is not finite is null in a report.
  Value(double figure);
  Value(int count);
  Value(std::size_t count);
  Value(bool truth);
  Value(std::string words);
  Value(std::string_view words);
  Value(const char* words);
  Value(const std::vector<double>& figures);
  Value(const std::vector<std::string>& texts);
  Value(std::vector<Value> list);
  Value(Record keys);

  // Not inline: a value holds values, and every file that used one would compile that recursion again.
  Value(const Value& other);
  Value(Value&& other) noexcept;
  Value& operator=(const Value& other);
  Value& operator=(Value&& other) noexcept;
  ~Value();

  Kind kind;
  double number = 0;  ///< Also of a count or a truth.
  std::string text;
  std::vector<Value> items;  ///< Of the three kinds of lists.
  Record record;
};

struct Field {
  std::string key;
  Value value;
  option::FrontEnds shown;
};

}  // namespace reparam::plugin
