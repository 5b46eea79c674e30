#include "value.hpp"

#include <utility>

namespace reparam::plugin {

Record& Record::set(std::string_view key, Value value, option::FrontEnds shown) {
  for (Field& field : fields_) {
    if (field.key != key || field.shown != shown) continue;
    field.value = std::move(value);
    return *this;
  }
  return append(key, std::move(value), shown);
}

Record& Record::append(std::string_view key, Value value, option::FrontEnds shown) {
  fields_.push_back({std::string(key), std::move(value), shown});
  return *this;
}

Record& Record::update(Record other) {
  for (Field& field : other.fields_) set(field.key, std::move(field.value), field.shown);
  return *this;
}

Value::Value(double figure) : kind(Kind::kNumber), number(figure) {}
Value::Value(int count) : kind(Kind::kCount), number(count) {}
Value::Value(std::size_t count) : kind(Kind::kCount), number(static_cast<double>(count)) {}
Value::Value(bool truth) : kind(Kind::kTruth), number(truth ? 1 : 0) {}
Value::Value(std::string words) : kind(Kind::kText), text(std::move(words)) {}
Value::Value(std::string_view words) : Value(std::string(words)) {}
Value::Value(const char* words) : Value(std::string(words)) {}
Value::Value(const std::vector<double>& figures)
    : kind(Kind::kNumbers), items(figures.begin(), figures.end()) {}
Value::Value(const std::vector<std::string>& texts) : kind(Kind::kTexts), items(texts.begin(), texts.end()) {}
Value::Value(std::vector<Value> list) : kind(Kind::kList), items(std::move(list)) {}
Value::Value(Record keys) : kind(Kind::kRecord), record(std::move(keys)) {}

Value::Value(const Value& other) = default;
Value::Value(Value&& other) noexcept = default;
Value& Value::operator=(const Value& other) = default;
Value& Value::operator=(Value&& other) noexcept = default;
Value::~Value() = default;

}  // namespace reparam::plugin
