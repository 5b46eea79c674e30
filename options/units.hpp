// The one list of units, as people write them after a number or in a table's header.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace reparam::option {

struct Unit {
  /// `kOther` is for words that are known to be units, but are not converted, and so must be refused.
  enum class Kind : std::uint8_t { kLength, kTime, kSpeed, kAngle, kOther };

  Kind kind;
  double size;     ///< In millimetres, seconds, millimetres a second, or radians.
  double per = 1;  ///< Of a speed: the unit of time that it is written with, in seconds.

  bool operator==(const Unit&) const = default;
};

/// In lower case, cut at blanks, brackets and the signs that stand between names and units. A final exponent
/// of -1, as in "m s^-1", is dropped. Digits and other signs stay, so that "mm/s^2" and "0.1 mm" are no
/// units.
std::vector<std::string> unit_words(std::string_view text);

/// The unit that those words spell, such as "mm", "min", "mm per min" or "ipm".
std::optional<Unit> unit_of(std::span<const std::string> words);

inline std::optional<Unit> unit_in(std::string_view text) { return unit_of(unit_words(text)); }

/// The usual symbol of a unit, such as "min". Empty if it is not in the list.
std::string_view symbol_of(const Unit& unit);

/// Those of all units of length, of time or of angle, for a message: "deg, rad or mrad".
std::string symbols_of(Unit::Kind kind);

struct Measure {
  double number;
  std::optional<Unit> unit;  ///< None for a bare number.
};

/// A positive number and perhaps a unit of length, time or speed, such as "1200mm/min" or "1,5 m/s". None if
/// it is not that. Throws Error for a comma that may also part the thousands.
std::optional<Measure> measure_in(std::string_view text);

}  // namespace reparam::option
