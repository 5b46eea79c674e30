// Reads the value of an option, alike for all front ends and whatever the locale.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "reparam/curve.hpp"

namespace reparam::option {

/// In lower case, without spaces, '-' or '_'. Names and words are compared in this form.
std::string folded(std::string_view word);

/// Each reader throws Error, with the label and the text, if the text is not of its kind.
struct Text {
  std::string_view label;  ///< The option's name as the user wrote it.
  std::string_view value;

  void read(double& number) const;
  void read(int& number) const;
  void read(std::size_t& count) const;
  /// 1, true, on or yes; or their opposites.
  void read(bool& truth) const;
  /// Lists have commas or spaces between finite numbers.
  void read(std::vector<double>& numbers) const;
  void read(std::vector<int>& numbers) const;
  /// Two or three coordinates, or one of x, y and z with an optional sign.
  void read(Point& point) const;
  /// Adds one point, or several of three coordinates each.
  void read(std::vector<Point>& points) const;

  template <class T>
  [[nodiscard]] T as() const {
    T result{};
    read(result);
    return result;
  }

  [[nodiscard]] std::size_t position_among(const std::vector<std::string_view>& words) const;

  /// Throws Error: "... but must be <expected>".
  [[noreturn]] void refuse(std::string_view expected) const;
};

}  // namespace reparam::option
