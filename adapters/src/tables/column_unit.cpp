// Brackets, and what follows "in" or a slash, are a unit's place: what stands there must be a unit or a known
// description. Elsewhere in a name a unit counts too, but any other word may describe the column.
#include "tables/column_unit.hpp"

#include <algorithm>
#include <span>
#include <vector>

namespace reparam::occt {
namespace {

using Kind = option::Unit::Kind;
using Words = std::span<const std::string>;

/// They say where a length is measured from. Before them, "in" means inches: "in from nose".
constexpr std::string_view kDirections = " from aft fwd forward above below off up down outboard ";
/// They describe a column, and are no units.
constexpr std::string_view kDescriptions =
    " x y z le te leading trailing edge nose span spanwise chord chordwise breadth half height length width "
    "depth"
    " station frame no nr number # twist angle incidence axis coord coords coordinate coordinates pos "
    "position"
    " value offset upper lower left right port starboard positive negative horizontal vertical lateral"
    " longitudinal axial radial local global abs absolute nominal actual measured normalized normalised none"
    " dimensionless min max of the to at ap fp baseline centreline centerline keel ";

bool is_description(const std::string& word) {
  return is_among(word, kDescriptions) || is_among(word, kDirections);
}

bool has_digit(const std::string& word) { return word.find_first_of("0123456789") != std::string::npos; }

/// The unit that the most words from the start spell, and how many those are.
std::pair<std::optional<option::Unit>, std::size_t> leading_unit(Words words) {
  constexpr std::size_t kLongest = 3;  // "mm per min"
  for (std::size_t count = std::min(words.size(), kLongest); count > 0; --count) {
    if (const std::optional<option::Unit> unit = option::unit_of(words.first(count))) return {unit, count};
  }
  return {std::nullopt, 1};
}

/// The unit among some words. `given` is the one in the name's brackets, with which any other must agree.
ColumnUnit unit_among(Words words, Kind kind, bool bracketed, std::optional<option::Unit> given) {
  ColumnUnit found = {given};
  bool promised = false;  // There was an "in" that is no inch.
  for (std::size_t at = 0; at < words.size();) {
    const auto [unit, count] = leading_unit(words.subspan(at));
    const std::string& word = words[at++];
    const bool inch = at == words.size()
                          ? bracketed || !found.unit
                          : is_among(words[at], kDirections) || (count > 1 && kind == Kind::kSpeed);
    // As in "x_min" and "x_m [mm]".
    const bool subscript =
        !bracketed && count == 1 && unit &&
        ((word.size() == 1 && (given || words.size() == 1)) ||
         (word.size() <= 3 && word != "sec" && unit->kind == Kind::kTime && kind != Kind::kTime));
    if (word == "in" && !inch) {
      promised = true;
    } else if (unit && !subscript) {
      found.bad = found.bad || unit->kind != kind || found.unit.value_or(*unit) != *unit;
      found.unit = unit;
      at += count - 1;
    } else if (!is_description(word) && (bracketed || (at > 1 && word.size() > 1 && !has_digit(word)))) {
      found.stray_word = word;
    }
  }
  found.bad = found.bad || (promised && !found.unit);
  return found;
}

/// What stands in brackets, cut at commas. It may hold a unit, descriptions, or both.
ColumnUnit unit_in_brackets(std::string_view text, Kind kind) {
  ColumnUnit found;
  bool unknown = false;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end + 1) {
    end = std::min(text.find_first_of("()[]{},;", at), text.size());
    const std::string_view part = text.substr(at, end - at);
    const std::vector<std::string> words = option::unit_words(part);
    const ColumnUnit own = unit_among(words, kind, true, {});
    // A factor or a quotient, as in "0.1 mm" and "mm/step", makes it another unit.
    const bool quotient = std::ranges::count(words, "per") > 0 || part.find('/') != std::string_view::npos;
    const bool derived = std::ranges::any_of(words, has_digit) || (quotient && kind != Kind::kSpeed);
    found.bad =
        found.bad || (own.unit && (own.bad || derived || found.unit.value_or(*own.unit) != *own.unit));
    unknown = unknown || own.bad || (!words.empty() && std::ranges::none_of(words, is_description));
    if (own.unit) found.unit = own.unit;
    if (!own.stray_word.empty()) found.stray_word = own.stray_word;
  }
  found.bad = found.bad || (unknown && !found.unit);
  return found;
}

}  // namespace

bool is_among(const std::string& word, std::string_view list) {
  return list.find(" " + word + " ") != std::string_view::npos;
}

ColumnUnit column_unit(std::string_view name, Kind kind) {
  std::string outside;
  std::string inside;
  int depth = 0;
  for (const char c : name) {
    if (c == '(' || c == '[' || c == '{') ++depth;
    (depth > 0 ? inside : outside) += c;
    if (depth > 0 && (c == ')' || c == ']' || c == '}') && --depth == 0) outside += ' ';
  }
  const ColumnUnit bracketed = unit_in_brackets(inside, kind);
  const std::vector<std::string> words = option::unit_words(outside);
  ColumnUnit found = unit_among(words, kind, false, bracketed.unit);
  // As in "x in 0.1 mm" and "x*1000 [m]".
  const auto is_factor = [](const std::string& word) {
    return word.starts_with("10") || word.starts_with("x10");
  };
  const bool scaled = outside.find("0.") != std::string::npos || outside.find("0,") != std::string::npos ||
                      (!words.empty() && std::any_of(words.begin() + 1, words.end(), is_factor));
  // One or two letters after a slash are a reference length, as in "x/c".
  const bool after_slash = found.stray_word.size() > 2 && outside.find('/') != std::string::npos;
  found.bad = found.bad || bracketed.bad || (found.unit ? scaled : after_slash);
  if (found.stray_word.empty()) found.stray_word = bracketed.stray_word;
  return found;
}

ColumnUnit stated_unit(std::string_view line) {
  constexpr std::string_view kSubjects =
      " unit units dimensions lengths distances coordinates offsets values ";
  std::string plain(line);
  std::ranges::replace_if(
      plain, [](char c) { return c == '=' || c == ';' || c == '|'; }, ':');
  std::vector<std::string> words = option::unit_words(plain);
  std::erase_if(words, [](const std::string& word) { return is_among(word, " all are given of length "); });
  const auto subject =
      std::ranges::find_if(words, [&](const auto& word) { return is_among(word, kSubjects); });
  if (words.end() - subject < 2) return {};
  const std::string& word = subject[1] == "in" && words.end() - subject > 2 ? subject[2] : subject[1];
  const std::optional<option::Unit> unit = option::unit_in(word);
  if (unit && unit->kind == Kind::kLength) return {unit};
  // Airfoils are published in percent of the chord, which is no unit to convert.
  if (unit) return {.bad = unit->kind == Kind::kOther && !is_among(word, " % percent ")};
  return {.bad =
              subject->starts_with("unit") && plain.find(':') != std::string::npos && !is_description(word)};
}

}  // namespace reparam::occt
