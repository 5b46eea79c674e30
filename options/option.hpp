// What a row of the table of options is, and how a front end lists and sets the rows. The rows themselves are
// in option_table.hpp.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "front_ends.hpp"
#include "option_text.hpp"

namespace reparam::option {

/// The commands, as bits of a set.
enum Command : std::uint16_t {
  kNoCommand = 0,
  kInspect = 1 << 0,
  kClean = 1 << 1,
  kRetime = 1 << 2,
  kInvert = 1 << 3,
  kStandardize = 1 << 4,
  kFit = 1 << 5,
  kDistance = 1 << 6,
  kMatch = 1 << 7,
  kRemoveKnots = 1 << 8,  ///< Only DRAW has this one.
  kHeal = 1 << 9,
  kSample = 1 << 10,
};
using Commands = unsigned;

/// How a command line gives the value.
enum class Form : std::uint8_t {
  kFlag,      ///< By the name alone.
  kSwitch,    ///< As --name or --no-name; in DRAW with 1 or 0. Without it, the input decides.
  kValue,     ///< In one word.
  kList,      ///< As numbers, of which a second mention adds more.
  kRepeated,  ///< In one word for each mention.
};

using Reader = std::function<void(const Text&)>;

/// A row. All that help, a manual page or a completion needs is public here.
struct Option {
  std::string_view name;
  Commands commands;  ///< Those that offer it. A library takes every option of a struct that it fills.
  std::string_view help;
  Form form;
  std::string_view placeholder;  ///< Stands for the value in the help.
  Reader reader;
  std::string usual = {};                    ///< The default, in words; empty if there is none to tell.
  std::vector<std::string_view> words = {};  ///< Of a choice.
  std::string_view alias = {};               ///< A second name, or a single letter.
  FrontEnds front_ends = kEveryFrontEnd;
  bool required = false;  ///< By the program.
  int count = 0;          ///< Of a list's numbers on the program's command line; 0 for any.
  std::string_view excluded = {};
  std::string_view needed = {};
  std::string_view needed_word = {};
  bool never_negative = false;
  bool zero_is_unset = false;
  /// The value that was set last. A flag that was turned off has none.
  std::optional<std::string> given = {};

  Option& by_default(std::string_view text);
  Option& shown_as(std::string_view word);
  Option& also_named(std::string_view other);
  Option& only_in(FrontEnds some);
  Option& required_if(bool wanted);
  Option& numbers(int how_many);
  Option& excludes(std::string_view other);
  /// The other option must be given, and with that word if there is one.
  Option& needs(std::string_view other, std::string_view word = {});
  Option& not_negative();
  /// A library takes 0 for "not set". The program refuses it, as it is left out there instead.
  Option& positive_or_unset();
};

template <class T>
struct Word {
  std::string_view word;
  T meaning;
};

/// Rows that are bound to the fields of some structs, which must outlive it.
class Table {
 public:
  explicit Table(FrontEnd front_end, Command command = kNoCommand);
  Table(Table&& other) noexcept;
  ~Table();

  /// For rows whose help differs between commands.
  [[nodiscard]] bool is(Commands some) const { return (command_ & some) != 0; }
  [[nodiscard]] FrontEnd front_end() const { return front_end_; }

  // The field's type gives the form, and its present value the default. The row lasts until the next is
  // added.
  Option& add(std::string_view name, bool& field, Commands commands, std::string_view help);
  Option& add(std::string_view name, std::optional<bool>& field, Commands commands, std::string_view help);
  Option& add(std::string_view name, int& field, Commands commands, std::string_view help);
  Option& add(std::string_view name, std::size_t& field, Commands commands, std::string_view help);
  Option& add(std::string_view name, double& field, Commands commands, std::string_view help);
  Option& add(std::string_view name, std::optional<double>& field, Commands commands, std::string_view help);
  Option& add(std::string_view name, std::string& field, Commands commands, std::string_view help);
  Option& add(std::string_view name, std::vector<double>& field, Commands commands, std::string_view help);
  Option& add(std::string_view name, std::vector<int>& field, Commands commands, std::string_view help);
  Option& add(std::string_view name, Point& field, Commands commands, std::string_view help);
  Option& add(std::string_view name, std::optional<Point>& field, Commands commands, std::string_view help);
  Option& add(std::string_view name, std::vector<Point>& field, Commands commands, std::string_view help);

  /// A choice.
  template <class T>
  Option& add(std::string_view name, T& field, Commands commands, std::string_view help,
              std::initializer_list<Word<std::type_identity_t<T>>> choices) {
    Option& row = add_custom(name, Form::kValue, commands, help, {});
    std::vector<T> meanings;
    for (const auto& [word, meaning] : choices) {
      row.words.push_back(word);
      meanings.push_back(meaning);
      if (meaning == field) row.usual = word;
    }
    row.reader = [&field, words = row.words, meanings](const Text& text) {
      field = meanings[text.position_among(words)];
    };
    return row;
  }

  /// For a field of any other type.
  Option& add_custom(std::string_view name, Form form, Commands commands, std::string_view help,
                     Reader reader);

  /// Has an option that is in the table already do something besides.
  void when_given(std::string_view name, Reader action);

  /// Drops the rows that the command does not offer in this front end.
  void keep_offered();
  [[nodiscard]] const std::vector<Option>& rows() const { return rows_; }
  /// Letter case, '-' and '_' do not count. Null for an unknown name.
  [[nodiscard]] const Option* find(std::string_view name) const;
  [[nodiscard]] bool given(std::string_view name) const;

  /// False for an unknown name. Throws Error for a bad value.
  bool set(std::string_view name, std::string_view value);
  /// Throws Error if options that were set do not go together.
  void check() const;

 private:
  Option* row_named(std::string_view name);
  /// With the dashes of the front end.
  [[nodiscard]] std::string spelled(std::string_view name) const;

  FrontEnd front_end_;
  Command command_;
  std::vector<Option> rows_;
};

}  // namespace reparam::option
