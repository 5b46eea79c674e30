// Walks the two tables of curves in BREP text, and counts its shapes.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "files/brep.hpp"
#include "geometry/knots.hpp"
#include "say.hpp"
#include "text/encoding.hpp"
#include "text/numbers.hpp"
#include "text/strings.hpp"

namespace reparam::occt {
namespace {

class Words {
 public:
  Words(std::string_view text, std::size_t at) : text_(text), at_(at) {}

  [[nodiscard]] std::size_t offset() const { return at_; }

  std::string_view word() {
    constexpr std::string_view kBlank = " \t\r\n";
    const std::size_t start = text_.find_first_not_of(kBlank, at_);
    if (start == std::string_view::npos) throw Error("the file is truncated");
    at_ = std::min(text_.find_first_of(kBlank, start), text_.size());
    return text_.substr(start, at_ - start);
  }

  double number() {
    const std::string_view text = word();
    const std::optional<double> value = to_number(text);
    if (!value)
      throw Error(
          fmt::format("\"{}\" stands where a number must; the counts do not match the data", excerpt(text)));
    if (!std::isfinite(*value)) throw Error(fmt::format("a number is not finite ({})", excerpt(text)));
    return *value;
  }

  /// No count can exceed the length of the text.
  std::size_t count() {
    const double value = number();
    if (value < 0 || value != std::floor(value))
      throw Error(fmt::format("{} stands where a count must; the counts do not match the data", value));
    if (value > static_cast<double>(text_.size()))
      throw Error(fmt::format("the count {} is more than the file holds; it is truncated or damaged", value));
    return static_cast<std::size_t>(value);
  }

 private:
  std::string_view text_;
  std::size_t at_;
};

void check_spline(Words& words, int dimension, bool bezier) {
  const bool rational = words.count() != 0;
  const bool periodic = !bezier && words.count() != 0;
  Curve::Data data = {.dimension = dimension, .degree = static_cast<int>(words.count())};
  const std::size_t poles = bezier ? data.degree + 1 : words.count();
  const std::size_t count = bezier ? 0 : words.count();
  for (std::size_t i = 0; i < poles; ++i) {
    Point& pole = data.poles.emplace_back();
    for (int axis = 0; axis < dimension; ++axis) pole[axis] = words.number();
    if (rational) data.weights.push_back(words.number());
  }
  std::vector<double> knots = bezier ? std::vector<double>{0, 1} : std::vector<double>{};
  std::vector<double> multiplicities(knots.size(), static_cast<double>(poles));
  for (std::size_t i = 0; i < count; ++i) {
    knots.push_back(words.number());
    multiplicities.push_back(words.number());
  }
  curve_with_knots(std::move(data), knots, multiplicities, periodic);
}

void check_curve(Words& words, int dimension) {
  // How many numbers each kind has: line, circle, ellipse, parabola, hyperbola, two splines, trimmed, offset.
  constexpr std::array<std::array<int, 9>, 2> kNumbers = {
      {{4, 7, 8, 7, 8, 0, 0, 2, 1}, {6, 13, 14, 13, 14, 0, 0, 2, 4}}};
  constexpr int kMaxNesting = 64;
  for (int depth = 0; depth < kMaxNesting; ++depth) {
    const std::size_t kind = words.count();
    if (kind < 1 || kind > 9)
      throw Error(fmt::format("{} is not a kind of curve; the counts do not match the data", kind));
    for (int i = 0; i < kNumbers[dimension - 2][kind - 1]; ++i) words.number();
    if (kind == 6 || kind == 7) check_spline(words, dimension, kind == 6);
    if (kind < 8) return;
  }
  throw Error(fmt::format("the nesting is deeper than the limit of {}", kMaxNesting));
}

Words section(std::string_view text, std::string_view title) {
  const std::size_t at = text.find(title);
  if (at == std::string_view::npos)
    throw Error(fmt::format("the file is truncated or damaged: it has no table \"{}\"", title));
  return {text, at + title.size()};
}

void check_shapes(std::string_view text) {
  Words words = section(text, "TShapes");
  const std::size_t count = words.count();
  const std::string_view rest = text.substr(words.offset());
  if (count > 0 && (static_cast<std::size_t>(std::ranges::count(rest, '*')) < count))
    throw Error("the file is truncated: shapes are missing");
  // Each shape lists its parts by number, counting from the last, and they all stand before it.
  for (std::size_t own = count; count > 0; --own) {
    std::string_view word = words.word();
    const auto flags = [](std::string_view w) {
      return w.size() == 7 && w.find_first_not_of("01") == std::string_view::npos;
    };
    while (own > 0 && !flags(word)) {
      if (word.size() > 2 && !std::isfinite(to_number(word).value_or(0))) {
        throw Error(fmt::format("line {}: a number is not finite ({})", line_at(text, words.offset()),
                                excerpt(word)));
      }
      word = words.word();
    }
    while (own > 0 && flags(word)) word = words.word();
    for (; word != "*"; word = words.word()) {
      const double part = to_number(word.substr(1)).value_or(0);
      if (!(part > static_cast<double>(own) && part <= static_cast<double>(count))) {
        throw Error(fmt::format("line {}: the reference \"{}\" leads to no earlier shape",
                                line_at(text, words.offset()), excerpt(word)));
      }
      words.count();
      if (own == 0) return;
    }
    if (own == 0) return;
  }
}

}  // namespace

void check_brep_text(std::string_view text) {
  for (const int dimension : {2, 3}) {
    Words words = section(text, dimension == 2 ? "Curve2ds" : "Curves");
    const std::size_t count = words.count();
    for (std::size_t i = 1; i <= count; ++i) {
      try {
        check_curve(words, dimension);
      } catch (const Error& error) {
        throw Error(say("at-brep-curve", line_at(text, words.offset()), dimension == 2 ? "pcurve" : "curve",
                        i, error));
      }
    }
  }
  check_shapes(text);
}

}  // namespace reparam::occt
