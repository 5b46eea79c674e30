// Makes a message from its code and its figures. The words are in the catalogue, and nowhere else.
#pragma once

#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "reparam/error.hpp"

namespace reparam {

/// The value of a figure. The catalogue gives it its name, and says whether a number is a length.
class FigureValue {
 public:
  template <class Number>
  requires std::is_arithmetic_v<Number>
  explicit FigureValue(Number number)
      : FigureValue(static_cast<double>(number), std::is_integral_v<Number>) {}
  explicit FigureValue(std::string_view text);
  explicit FigureValue(const std::string& text) : FigureValue(std::string_view(text)) {}
  explicit FigureValue(const char* text) : FigureValue(std::string_view(text)) {}
  explicit FigureValue(std::span<const double> point);
  explicit FigureValue(const Diagnostic& message);
  explicit FigureValue(const Error& error) : FigureValue(error.diagnostic()) {}

  /// `format` is that of the catalogue.
  [[nodiscard]] Figure named(std::string_view name, std::string_view format) const;

 private:
  FigureValue(double number, bool whole);

  Figure figure_;
  bool whole_ = false;
};

/// The figures come in the order in which the wording first names them. Throws std::logic_error for a code
/// that the catalogue lacks, or a wrong number of figures.
Diagnostic worded(std::string_view code, std::initializer_list<FigureValue> figures);

template <class... Figures>
Diagnostic say(std::string_view code, const Figures&... figures) {
  return worded(code, {FigureValue(figures)...});
}

// The public structs hold each message twice, as text and as data. These keep the two in step.

template <class Holder>
void set_reason(Holder& holder, Diagnostic reason) {  // NOLINT(performance-unnecessary-value-param)
  holder.reason = reason.text;
  holder.reason_data = std::move(reason);
}

template <class Holder>
void add_warning(Holder& holder, Diagnostic warning) {
  holder.warnings.push_back(warning.text);
  holder.warning_data.push_back(std::move(warning));
}

template <class Holder>
void add_warnings(Holder& holder, const std::vector<Diagnostic>& warnings) {
  for (const Diagnostic& warning : warnings) add_warning(holder, warning);
}

}  // namespace reparam
