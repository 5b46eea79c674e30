#include "option.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "reparam/error.hpp"

namespace reparam::option {
namespace {

template <class T>
Reader reader_of(T& field) {
  return [&field](const Text& text) { text.read(field); };
}

template <class T>
Reader reader_of(std::optional<T>& field) {
  return [&field](const Text& text) { field = text.as<T>(); };
}

/// A default of 0 stands for "none", so it is not told.
std::string default_of(double number) { return number == 0 ? "" : fmt::format("{}", number); }

}  // namespace

Option& Option::by_default(std::string_view text) {
  usual = text;
  return *this;
}

Option& Option::shown_as(std::string_view word) {
  placeholder = word;
  return *this;
}

Option& Option::also_named(std::string_view other) {
  alias = other;
  return *this;
}

Option& Option::only_in(FrontEnds some) {
  front_ends = some;
  return *this;
}

Option& Option::required_if(bool wanted) {
  required = wanted;
  return *this;
}

Option& Option::numbers(int how_many) {
  count = how_many;
  return *this;
}

Option& Option::excludes(std::string_view other) {
  excluded = other;
  return *this;
}

Option& Option::needs(std::string_view other, std::string_view word) {
  needed = other;
  needed_word = word;
  return *this;
}

Option& Option::not_negative() {
  never_negative = true;
  return *this;
}

Option& Option::positive_or_unset() {
  zero_is_unset = true;
  return *this;
}

Table::Table(FrontEnd front_end, Command command) : front_end_(front_end), command_(command) {}
Table::Table(Table&& other) noexcept = default;
Table::~Table() = default;

Option& Table::add_custom(std::string_view name, Form form, Commands commands, std::string_view help,
                          Reader reader) {
  rows_.push_back({name, commands, help, form, "TEXT", std::move(reader)});
  return rows_.back();
}

Option& Table::add(std::string_view name, bool& field, Commands commands, std::string_view help) {
  return add_custom(name, Form::kFlag, commands, help, reader_of(field));
}

Option& Table::add(std::string_view name, std::optional<bool>& field, Commands commands,
                   std::string_view help) {
  return add_custom(name, Form::kSwitch, commands, help, reader_of(field)).shown_as("1|0");
}

Option& Table::add(std::string_view name, int& field, Commands commands, std::string_view help) {
  return add_custom(name, Form::kValue, commands, help, reader_of(field))
      .shown_as("N")
      .by_default(default_of(field));
}

Option& Table::add(std::string_view name, std::size_t& field, Commands commands, std::string_view help) {
  Option& row = add_custom(name, Form::kValue, commands, help, reader_of(field));
  return row.shown_as("N").by_default(default_of(static_cast<double>(field)));
}

Option& Table::add(std::string_view name, double& field, Commands commands, std::string_view help) {
  return add_custom(name, Form::kValue, commands, help, reader_of(field))
      .shown_as("NUMBER")
      .by_default(default_of(field));
}

Option& Table::add(std::string_view name, std::optional<double>& field, Commands commands,
                   std::string_view help) {
  return add_custom(name, Form::kValue, commands, help, reader_of(field)).shown_as("NUMBER");
}

Option& Table::add(std::string_view name, std::string& field, Commands commands, std::string_view help) {
  return add_custom(name, Form::kValue, commands, help, [&field](const Text& text) { field = text.value; });
}

Option& Table::add(std::string_view name, std::vector<double>& field, Commands commands,
                   std::string_view help) {
  return add_custom(name, Form::kList, commands, help, reader_of(field)).shown_as("A,B,...");
}

Option& Table::add(std::string_view name, std::vector<int>& field, Commands commands, std::string_view help) {
  return add_custom(name, Form::kList, commands, help, reader_of(field)).shown_as("N,N,...");
}

Option& Table::add(std::string_view name, Point& field, Commands commands, std::string_view help) {
  return add_custom(name, Form::kRepeated, commands, help, reader_of(field)).shown_as("X,Y,Z");
}

Option& Table::add(std::string_view name, std::optional<Point>& field, Commands commands,
                   std::string_view help) {
  return add_custom(name, Form::kRepeated, commands, help, reader_of(field)).shown_as("X,Y,Z");
}

Option& Table::add(std::string_view name, std::vector<Point>& field, Commands commands,
                   std::string_view help) {
  return add_custom(name, Form::kRepeated, commands, help, reader_of(field)).shown_as("X,Y,Z");
}

void Table::when_given(std::string_view name, Reader action) {
  Reader& reader = row_named(name)->reader;
  reader = [first = reader, second = std::move(action)](const Text& text) {
    first(text);
    second(text);
  };
}

void Table::keep_offered() {
  std::erase_if(
      rows_, [this](const Option& row) { return !is(row.commands) || (row.front_ends & front_end_) == 0; });
}

const Option* Table::find(std::string_view name) const {
  const std::string key = folded(name);
  for (const Option& row : rows_) {
    const bool named = folded(row.name) == key || (!row.alias.empty() && folded(row.alias) == key);
    if (named && (row.front_ends & front_end_) != 0) return &row;
  }
  return nullptr;
}

Option* Table::row_named(std::string_view name) {
  const Option* found = find(name);
  return found == nullptr ? nullptr : &rows_[found - rows_.data()];
}

bool Table::given(std::string_view name) const {
  const Option* row = find(name);
  return row != nullptr && row->given.has_value();
}

bool Table::set(std::string_view name, std::string_view value) {
  Option* found = row_named(name);
  if (found == nullptr) return false;
  Option& row = *found;
  const std::string label = spelled(name);
  const Text text = {label, value};
  if (row.never_negative && text.as<double>() < 0) text.refuse("0 or more");
  if (row.zero_is_unset && front_end_ == kProgram &&
      !(text.as<double>() > 0 && std::isfinite(text.as<double>())))
    text.refuse("a positive number");
  row.reader(text);
  row.given = value;
  if ((row.form == Form::kFlag && !text.as<bool>()) || (row.zero_is_unset && text.as<double>() == 0))
    row.given.reset();
  return true;
}

void Table::check() const {
  for (const Option& row : rows_) {
    if (!row.given) continue;
    if (!row.excluded.empty() && given(row.excluded))
      throw Error(fmt::format("{} excludes {}, so give only one of the two", spelled(row.name),
                              spelled(row.excluded)));
    if (row.needed.empty()) continue;
    const bool any = row.needed_word.empty();
    if (!given(row.needed) ||
        (!any && folded(find(row.needed)->given.value_or("")) != folded(row.needed_word)))
      throw Error(fmt::format("{} needs {}{}{}", spelled(row.name), spelled(row.needed), any ? "" : " ",
                              row.needed_word));
  }
}

std::string Table::spelled(std::string_view name) const {
  return fmt::format("{}{}", front_end_ == kProgram ? "--" : front_end_ == kDraw ? "-" : "", name);
}

}  // namespace reparam::option
