#include "units.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numbers>

#include "reparam/error.hpp"

namespace reparam::option {
namespace {

using Kind = Unit::Kind;
constexpr std::size_t kNowhere = std::string_view::npos;
constexpr std::string_view kDigits = "0123456789";

struct Spelling {
  std::string_view words;  ///< Each with a blank on both sides. The first is the symbol.
  Unit unit;
};

constexpr double kInch = 25.4;
constexpr double kFoot = 304.8;
constexpr double kMinute = 60;
constexpr double kHour = 3600;

constexpr std::array<Spelling, 25> kSpellings = {{
    {" um µm μm Μm micron microns micrometre micrometres micrometer micrometers ", {Kind::kLength, 1e-3}},
    {" mm millimetre millimetres millimeter millimeters ", {Kind::kLength, 1}},
    {" cm centimetre centimetres centimeter centimeters ", {Kind::kLength, 10}},
    {" dm decimetre decimetres decimeter decimeters ", {Kind::kLength, 100}},
    {" m metre metres meter meters ", {Kind::kLength, 1e3}},
    {" km kilometre kilometres kilometer kilometers ", {Kind::kLength, 1e6}},
    {" thou ", {Kind::kLength, kInch / 1000}},
    {" in ins inch inches zoll \" \"\" ″ ” ", {Kind::kLength, kInch}},
    {" ft foot feet ", {Kind::kLength, kFoot}},
    {" us µs μs usec microsecond microseconds ", {Kind::kTime, 1e-6}},
    {" ms msec msecs millisecond milliseconds ", {Kind::kTime, 1e-3}},
    {" s sec secs second seconds ", {Kind::kTime, 1}},
    {" min mins minute minutes ", {Kind::kTime, kMinute}},
    {" h hr hrs hour hours ", {Kind::kTime, kHour}},
    {" ips ", {Kind::kSpeed, kInch}},
    {" ipm ", {Kind::kSpeed, kInch / kMinute, kMinute}},
    {" fps ", {Kind::kSpeed, kFoot}},
    {" fpm ", {Kind::kSpeed, kFoot / kMinute, kMinute}},
    {" mmps ", {Kind::kSpeed, 1}},
    {" mmpm ", {Kind::kSpeed, 1 / kMinute, kMinute}},
    {" kph kmh ", {Kind::kSpeed, 1e6 / kHour, kHour}},
    {" deg degs degree degrees ° º ", {Kind::kAngle, std::numbers::pi / 180}},
    {" rad rads radian radians ", {Kind::kAngle, 1}},
    {" mrad milliradian milliradians ", {Kind::kAngle, 1e-3}},
    // Several have two meanings: a mil is a thou or a millimetre, nm may be a nautical mile, and a grad is a
    // gon or, in German, a degree.
    {" mil mils nm nanometre nanometres nanometer nanometers angstrom angstroms uin µin μin microinch "
     "microinches"
     " yd yds yard yards mi mile miles nmi fathom fathoms furlong furlongs px pixel pixels % percent pct"
     " gon gons grad grads gradian gradians arcmin arcsec rev revs turns rpm hz mph kn kt kts knots ",
     {Kind::kOther, 0}},
}};

std::optional<Unit> unit_named(const std::string& word) {
  const std::string whole = fmt::format(" {} ", word);
  for (const auto& [words, unit] : kSpellings) {
    if (words.find(whole) != kNowhere) return unit;
  }
  return {};
}

/// Typographic blanks, dots and slashes become the plain ones, and letters small.
std::string plain(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 10> kSigns = {{{"\uFEFF", ""},
                                                                                     {"\u00A0", " "},
                                                                                     {"\u202F", " "},
                                                                                     {"\u2009", " "},
                                                                                     {"·", "*"},
                                                                                     {"⋅", "*"},
                                                                                     {"∕", "/"},
                                                                                     {"−", "-"},
                                                                                     {"’", "'"},
                                                                                     {"⁻¹", "-1"}}};
  std::string out;
  while (!text.empty()) {
    const auto sign = std::ranges::find_if(kSigns, [&](const auto& s) { return text.starts_with(s.first); });
    const char c = text.front();
    if (sign == kSigns.end()) {
      out += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    } else {
      out += sign->second;
    }
    text.remove_prefix(sign == kSigns.end() ? 1 : sign->first.size());
  }
  return out;
}

/// The number that starts the text loses the blanks between its thousands, and gets a decimal point.
std::string with_plain_number(std::string text, std::string_view given) {
  text.erase(0, text.find_first_not_of(" \t+"));
  const auto digits_after = [&](std::size_t at) {
    return std::min(text.find_first_not_of(kDigits, at + 1), text.size()) - at - 1;
  };
  std::size_t at = text.find_first_not_of(kDigits);
  while (at != kNowhere && at > 0 && (text[at] == ' ' || text[at] == '\'') && digits_after(at) == 3)
    at = text.erase(at, 1).find_first_not_of(kDigits);
  if (at == kNowhere || text[at] != ',') return text;
  if (digits_after(at) == 3 && at > 0 && at <= 3 && text.front() != '0') {
    throw Error(fmt::format(
        R"(in "{}" the comma may be a decimal mark or part the thousands; write a point, or leave it out)",
        given));
  }
  text[at] = '.';
  return text;
}

}  // namespace

std::vector<std::string> unit_words(std::string_view text) {
  constexpr std::string_view kBetween = " \t\r\n_/()[]{},.:*-";
  std::string rest = plain(text);
  rest.erase(rest.find_last_not_of(kBetween) + 1);
  // Not after a slash, as "mm/s^-1" would be a length times a time.
  const bool inverse = rest.ends_with("-1") && rest.find('/') == kNowhere;
  if (inverse) rest.resize(rest.size() - (rest.ends_with("^-1") ? 3 : 2));
  std::vector<std::string> words;
  for (std::size_t end = 0, at = 0; (at = rest.find_first_not_of(kBetween, end)) != kNowhere;) {
    end = rest.find_first_of(kBetween, at);
    words.push_back(rest.substr(at, end - at));
  }
  // Alone, as in "s^-1", the inverse of a unit is not that unit.
  if (inverse && words.size() == 1 && unit_named(words[0])) words.emplace_back("1");
  return words;
}

std::optional<Unit> unit_of(std::span<const std::string> words) {
  if (words.size() == 1) return unit_named(words[0]);
  if (words.size() != 2 && (words.size() != 3 || words[1] != "per")) return {};
  const std::optional<Unit> length = unit_named(words.front());
  const std::optional<Unit> time = unit_named(words.back());
  if (!length || !time || length->kind != Kind::kLength || time->kind != Kind::kTime) return {};
  return Unit{Kind::kSpeed, length->size / time->size, time->size};
}

std::string_view symbol_of(const Unit& unit) {
  const auto* found = std::ranges::find(kSpellings, unit, &Spelling::unit);
  return found == kSpellings.end() ? "" : found->words.substr(1, found->words.find(' ', 1) - 1);
}

std::string symbols_of(Kind kind) {
  std::string all;
  for (const auto& [words, unit] : kSpellings) {
    if (unit.kind == kind) all.append(all.empty() ? "" : ", ").append(symbol_of(unit));
  }
  return all.replace(all.rfind(','), 1, " or");
}

std::optional<Measure> measure_in(std::string_view text) {
  const std::string simple = with_plain_number(plain(text), text);
  double number = 0;
  const auto [end, failure] = std::from_chars(simple.data(), simple.data() + simple.size(), number);
  if (failure != std::errc() || !(number > 0) || !std::isfinite(number)) return {};
  const std::vector<std::string> words = unit_words(std::string_view(simple).substr(end - simple.data()));
  const std::optional<Unit> unit = unit_of(words);
  if (unit && (unit->kind == Kind::kAngle || unit->kind == Kind::kOther)) return {};
  return unit || words.empty() ? std::optional(Measure{number, unit}) : std::nullopt;
}

}  // namespace reparam::option
