// A name is any words that qualify the quantity, the quantity, and its unit, in brackets or not:
// "tool speed [mm/s]", "feed_rate_mm_min", "distance in m". Whatever follows the quantity must be understood.
#include "tables/law_header.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "tables/column_unit.hpp"

namespace reparam::occt {
namespace {

using Kind = Heading::Kind;
using Words = std::span<const std::string>;

struct Names {
  Kind kind;
  std::string_view words;
  std::string_view symbols;         ///< They count only as the first word.
  std::string_view doubtful = " ";  ///< Symbols that count only with a unit: "s" may also be seconds.
};

constexpr std::array<Names, 3> kNames = {{
    {Kind::kTime, " time timestamp ", " t "},
    {Kind::kLength, " distance dist position pos length arclength displacement ", " ", " s d l "},
    {Kind::kSpeed, " speed velocity vel feed feedrate ", " v ", " f "},
}};

/// They may follow a quantity, and add nothing.
constexpr std::string_view kFillers = " rate stamp along the path curve travelled traveled elapsed value ";
/// They make it another quantity than a law needs.
constexpr std::string_view kOthers =
    " delta step segment increment remaining inverse angular spindle rotation rotational override ";

/// With "mm" from "distance in mm", and "in" from "distance in".
std::optional<option::Unit> unit_after_name(Words words) {
  const std::optional<option::Unit> unit =
      words.size() > 1 && words.front() == "in" ? option::unit_of(words.subspan(1)) : std::nullopt;
  return unit ? unit : option::unit_of(words);
}

/// The heading as one of this quantity, if the name has a word for it.
std::optional<Heading> read_as(const Names& names, Words name, Words bracketed) {
  const bool doubtful = is_among(name.front(), names.doubtful);
  const auto quantity =
      doubtful || is_among(name.front(), names.symbols)
          ? name.begin()
          : std::ranges::find_if(name, [&](const auto& w) { return is_among(w, names.words); });
  if (quantity == name.end()) return {};
  const auto adds_nothing = [&](const std::string& word) {
    return is_among(word, kFillers) || is_among(word, names.words) || is_among(word, names.symbols) ||
           is_among(word, names.doubtful);
  };
  const Words rest = bracketed.empty()
                         ? Words(std::find_if_not(quantity + 1, name.end(), adds_nothing), name.end())
                         : bracketed;
  std::optional<option::Unit> unit = unit_after_name(rest);
  // "speed in/s" is in inches, where "time in s" is in seconds.
  if (const std::optional<option::Unit> whole = option::unit_of(rest); whole && whole->kind == names.kind)
    unit = whole;
  const bool suits = unit && unit->kind == names.kind;
  if (doubtful && !suits) return {};
  // A factor, as in "speed x1000 [mm/s]", or a unit that comes first, as in "inch distance".
  const bool scaled =
      std::any_of(name.begin(), bracketed.empty() ? quantity : name.end(), [&](const auto& word) {
        const std::optional<option::Unit> own = option::unit_of({&word, 1});
        return word.find_first_of("0123456789%") != std::string::npos || (bracketed.empty() && own);
      });
  return Heading{names.kind, unit, scaled || (!rest.empty() && !suits)};
}

/// Without a word for the quantity, a unit of time or of speed still tells it. A length might be a
/// coordinate.
Heading by_unit_alone(Words name, Words bracketed) {
  const std::optional<option::Unit> unit = unit_after_name(bracketed.empty() ? name : bracketed);
  if (!unit || unit->kind == Kind::kAngle || unit->kind == Kind::kOther)
    return {.bad_unit = !bracketed.empty()};
  const bool doubtful = bracketed.empty() ? name.size() == 1 && name.front().size() == 1
                                          : unit->kind == Kind::kLength && !name.empty();
  if (doubtful && bracketed.empty()) return {};
  return {doubtful ? std::nullopt : std::optional(unit->kind), unit};
}

/// A unit may stand both in the name and in the row below it.
std::vector<std::string> said_once(std::vector<std::string> words) {
  const std::size_t half = words.size() / 2;
  if (std::ranges::equal(Words(words).first(half), Words(words).subspan(half))) words.resize(half);
  return words;
}

}  // namespace

Heading heading_of(std::string_view name) {
  const std::size_t bracket = std::min(name.find_first_of("([{"), name.size());
  const std::vector<std::string> words = option::unit_words(name.substr(0, bracket));
  const std::vector<std::string> bracketed = said_once(option::unit_words(name.substr(bracket)));
  Heading alone = by_unit_alone(words, bracketed);
  if (std::ranges::any_of(words, [](const std::string& word) { return is_among(word, kOthers); })) {
    alone.kind.reset();
    return alone;
  }
  // "feed length [mm]" has words of several quantities, of which one reads soundly.
  std::vector<Heading> readings;
  for (const Names& names : kNames) {
    const std::optional<Heading> reading = words.empty() ? std::nullopt : read_as(names, words, bracketed);
    // A unit outside the brackets may contradict theirs, as in "distance_cm [mm]".
    const bool contradicted = !bracketed.empty() && column_unit(name, names.kind).bad;
    if (reading) readings.push_back({reading->kind, reading->unit, reading->bad_unit || contradicted});
  }
  if (readings.empty()) return alone;
  const auto sound = std::ranges::find(readings, false, &Heading::bad_unit);
  return sound == readings.end() ? readings.front() : *sound;
}

}  // namespace reparam::occt
