// Finds the records of a STEP file (ISO 10303-21) and the references between them, and parses one on demand.
// OCCT's parser cannot serve here, as it does not say where in the text a record stands.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "reparam/error.hpp"

namespace reparam::occt::step {

/// The place of a record in the file's order.
using Index = std::uint32_t;

/// What a backslash in a string is. The standard has it start a directive, but some writers copy paths in as
/// they are, or double the quote in \S\'.
enum class Backslashes { kDirectives, kPlain };

/// A parameter, or a keyword with its parameters.
struct Value {
  enum class Kind { kNumber, kReference, kString, kWord, kList };

  Kind kind = Kind::kWord;
  std::size_t begin = 0;  ///< Offsets in the text.
  std::size_t end = 0;
  /// A string without its quotes; or in capitals, a word such as ".T." or "$", or the keyword before a list.
  std::string text = {};
  double number = 0;
  std::uint64_t id = 0;
  std::vector<Value> items = {};

  // These throw Error if the value is not what they need.
  [[nodiscard]] const Value& operator[](std::size_t i) const;
  [[nodiscard]] const std::vector<Value>& list() const;
  [[nodiscard]] double real() const;  ///< Also through a keyword, as in LENGTH_MEASURE(2.).
  [[nodiscard]] std::vector<double> reals() const;

  /// The item with this keyword, or null.
  [[nodiscard]] const Value* find(std::string_view keyword) const;
};

class Records {
 public:
  struct Record {
    std::uint64_t id;
    std::size_t begin;  ///< Of the '#'.
    std::size_t end;    ///< After the ';'.
    std::uint32_t type;
  };

  /// Throws Error for a truncated or malformed file, a duplicate id or a cycle in a shape. The text must
  /// outlive this.
  explicit Records(std::string_view text);

  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] Index size() const { return static_cast<Index>(records_.size()); }
  [[nodiscard]] const Record& operator[](Index i) const { return records_[i]; }
  [[nodiscard]] const std::vector<Diagnostic>& warnings() const { return warnings_; }

  /// Whether the header's FILE_SCHEMA has this name, which is in capitals.
  [[nodiscard]] bool declares_schema(std::string_view name) const;

  /// Whether the file has a SIGNATURE section, which any change makes false.
  [[nodiscard]] bool is_signed() const { return signed_; }

  /// Whether it is the one record that stands for the ANCHOR section, through which other files refer to
  /// this one. It has references, but no text.
  [[nodiscard]] bool is_anchor(Index i) const { return records_[i].end == 0; }

  /// Such as "#812 (POINT_ON_CURVE)".
  [[nodiscard]] std::string label(Index i) const;

  /// The keyword of a simple record, or those of a complex one with blanks between them.
  [[nodiscard]] const std::string& type(Index i) const { return types_[records_[i].type]; }
  [[nodiscard]] bool is(Index i, std::string_view keyword) const;
  [[nodiscard]] bool is_any(Index i, std::initializer_list<std::string_view> keywords) const;
  [[nodiscard]] std::vector<std::string_view> keywords(Index i) const;

  /// The records that it refers to, and that refer to it, once for each reference.
  [[nodiscard]] std::span<const Index> uses(Index i) const { return uses_.of(i); }
  [[nodiscard]] std::span<const Index> users(Index i) const { return users_.of(i); }

  /// A list of the record's keywords, each with its parameters.
  [[nodiscard]] Value parts(Index i) const;

  /// The parameters of a simple record.
  [[nodiscard]] Value parameters(Index i) const { return std::move(parts(i).items.front()); }

  /// The attributes that an entity declares itself, in an instance of it or of a subtype. In a simple record
  /// they follow so many `inherited` ones; in a complex one they have a part of their own.
  [[nodiscard]] Value attributes(Index i, std::string_view entity, std::size_t inherited) const;

  /// What a reference leads to. Throws Error if it is none, or dangles.
  [[nodiscard]] Index target(const Value& reference) const;

  /// The largest id that the file defines or refers to, and whether it uses a given one.
  [[nodiscard]] std::uint64_t largest_id() const { return largest_id_; }
  [[nodiscard]] bool taken(std::uint64_t id) const;

  /// The text as OCCT's parser can read it: one header and one DATA section, in capitals outside strings,
  /// without comments or cycles, and with a statement to a line.
  [[nodiscard]] std::string normalized() const;

 private:
  struct Links {
    std::vector<std::size_t> starts = {0};
    std::vector<Index> all;

    [[nodiscard]] std::span<const Index> of(Index i) const {
      return {all.data() + starts[i], all.data() + starts[i + 1]};
    }
  };

  /// Returns the ids that the records refer to, in their order.
  std::vector<std::uint64_t> scan();
  void link(const std::vector<std::uint64_t>& references);
  void check_cycles();
  [[nodiscard]] const Index* find(std::uint64_t id) const;

  std::string_view text_;
  Backslashes backslashes_ = Backslashes::kDirectives;
  bool signed_ = false;
  std::vector<std::size_t> header_;  ///< Where its entities begin.
  std::vector<Record> records_;
  std::vector<std::string> types_;
  std::vector<Index> by_id_;
  std::vector<std::uint64_t> external_;  ///< The ids of the REFERENCE section, sorted.
  std::vector<std::uint64_t> dangling_;
  std::vector<bool> cyclic_;  ///< The records that lead into a cycle, or nothing if none does.
  std::uint64_t largest_id_ = 0;
  Links uses_;
  Links users_;
  std::vector<Diagnostic> warnings_;
};

/// A STEP string as UTF-8.
std::string decoded(std::string_view text);

}  // namespace reparam::occt::step
