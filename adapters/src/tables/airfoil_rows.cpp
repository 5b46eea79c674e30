// Selig's order runs from the trailing edge round the nose and back. Lednicer's has a row that counts the
// points of each side, and then each side from the leading edge.
#include "tables/airfoil_rows.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>

#include "say.hpp"
#include "tables/fields.hpp"
#include "tables/lines.hpp"

namespace reparam::occt {
namespace {

/// Airfoil files have a few hundred rows. A larger text is some other table, and is spared the search.
constexpr std::size_t kLargestPrinted = 1 << 20;

bool is_dots(std::string_view field) {
  return field == "…" || (field.size() >= 3 && field.find_first_not_of('.') == std::string_view::npos);
}

bool is_in_parentheses(std::string_view field) {
  return field.starts_with('(') && field.ends_with(')') && is_numeric(field.substr(1, field.size() - 2));
}

/// The second field of a line that has two, of which the first is a number.
std::optional<std::string_view> ordinate_on(std::string_view line) {
  std::vector<std::string_view> fields;
  for (const char separator : {';', ',', kBlanks}) {
    split_fields(line, separator, fields);
    const bool marked = fields.size() == 2 && (is_dots(fields[1]) || is_in_parentheses(fields[1]));
    if (fields.size() == 2 && is_numeric(fields[0]) && (marked || is_numeric(fields[1]))) return fields[1];
  }
  return {};
}

/// Where the second side starts, if the points are two runs that each rise in x over the same range.
std::optional<std::size_t> second_side(std::span<const Point> points) {
  constexpr double kEnds =
      0.1;  // Of the chord: how far a side may start from the nose, or end from the tail.
  if (points.size() < 4) return {};
  const auto x_of = [](const Point& point) { return point[0]; };
  const double nose = std::ranges::min(points, {}, x_of)[0];
  const double chord = std::ranges::max(points, {}, x_of)[0] - nose;
  const auto at_nose = [&](const Point& point) { return point[0] - nose < kEnds * chord; };
  const auto at_tail = [&](const Point& point) { return point[0] - nose > (1 - kEnds) * chord; };
  std::vector<std::size_t> jumps;
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (points[i - 1][0] - points[i][0] > kEnds * chord) jumps.push_back(i);
  }
  if (jumps.size() != 1 || !at_nose(points.front()) || !at_tail(points[jumps[0] - 1]) ||
      !at_nose(points[jumps[0]]) || !at_tail(points.back()))
    return {};
  return jumps[0];
}

/// Whether a point may be on an airfoil of that chord with its nose at the origin, flap and all.
bool is_near(const Point& point, double chord) {
  return point[0] > -0.1 * chord && point[0] < 1.5 * chord && std::abs(point[1]) < 0.5 * chord;
}

/// Whether the points start at the tail of an airfoil of unit chord, pass its nose and end at its tail.
bool is_unit_outline(std::span<const Point> points) {
  constexpr std::size_t kFewest = 7;  // Fewer say too little about what the file is.
  constexpr double kTail = 0.9;
  constexpr double kNose = 0.02;
  return points.size() >= kFewest && points.front()[0] > kTail && points.back()[0] > kTail &&
         std::ranges::all_of(points, [](const Point& point) { return is_near(point, 1); }) &&
         std::ranges::any_of(points, [](const Point& point) { return std::abs(point[0]) < kNose; });
}

class AirfoilRows {
 public:
  AirfoilRows(std::vector<Point>& points, std::vector<std::size_t> lines, std::vector<Diagnostic>& warnings)
      : points_(points), lines_(std::move(lines)), warnings_(warnings) {}

  void order() {
    if (unfold_counted() || unfold_uncounted()) return;
    drop_strays();
    drop_remainder();
  }

 private:
  void unfold(std::size_t second) {
    const auto start = points_.begin() + static_cast<std::ptrdiff_t>(second);
    std::reverse(points_.begin(), start);
    if (start[-1] == *start) points_.erase(start);
  }

  /// Where the counts are true, they decide; where they are not, the points do.
  bool unfold_counted() {
    // Counts that lie among the points, as they may where the chord is 100, must be this close to the truth.
    constexpr double kMiscount = 5;
    const double upper = points_.front()[0];
    const double lower = points_.front()[1];
    if (upper < 2 || lower < 2 || upper != std::floor(upper) || lower != std::floor(lower)) return false;
    const std::span<const Point> rest = std::span(points_).subspan(1);
    const double excess = upper + lower - static_cast<double>(rest.size());
    std::optional<std::size_t> second = second_side(rest);
    if (!second && excess == 0) {
      const auto count = static_cast<std::size_t>(upper);
      if (rest[0][0] < rest[count - 1][0] && rest[count][0] < std::min(rest[count - 1][0], rest.back()[0]))
        second = count;
    }
    const bool apart =
        std::ranges::all_of(rest, [&](const Point& point) { return 2 * std::abs(point[1]) < lower; });
    if (!second || (std::abs(excess) > kMiscount && !apart)) return false;
    if (excess != 0 || static_cast<double>(*second) != upper)
      warnings_.push_back(say("sides-miscounted", lines_.front(), upper, lower, *second,
                              rest.size() - *second, lines_[*second + 1]));
    points_.erase(points_.begin());
    unfold(*second);
    return true;
  }

  /// Without the counts, it takes a chord of 1 or 100 and a common nose to tell an airfoil from a sawtooth.
  bool unfold_uncounted() {
    const double chord = points_.back()[0];
    if (std::abs(chord - 1) > 0.02 && std::abs(chord - 100) > 2) return false;
    const std::optional<std::size_t> second = second_side(points_);
    if (!second || *second < 3 || points_[*second] != points_.front() ||
        !std::ranges::all_of(points_, [&](const Point& point) { return is_near(point, chord); }))
      return false;
    warnings_.push_back(say("taken-as-two-sides", lines_[*second]));
    unfold(*second);
    return true;
  }

  /// Such as 100.00 for 1.0000, or a title that is two numbers.
  void drop_strays() {
    constexpr double kFar = 5;  // Chords. No sting, wake or second element is so far away.
    const auto is_stray = [](const Point& point) { return std::hypot(point[0], point[1]) > kFar; };
    if (std::ranges::count_if(points_, is_stray) != 1) return;
    const auto index = std::ranges::find_if(points_, is_stray) - points_.begin();
    std::vector<Point> others = points_;
    others.erase(others.begin() + index);
    if (!is_unit_outline(others)) return;
    const Diagnostic cause = say("far-from-airfoil", points_[index][0], points_[index][1]);
    if (index != 0 && index != std::ssize(others)) fail_at(lines_[index], cause);
    warnings_.push_back(say("line-left-out", lines_[index], cause));
    points_ = std::move(others);
    lines_.erase(lines_.begin() + index);
  }

  /// What follows a whole outline after a blank line: a leftover row, or a second element.
  void drop_remainder() {
    constexpr double kLevel = 1e-3;  // Of the chord: the two ends of a whole outline have the same x.
    std::size_t spacing = lines_.back();
    for (std::size_t i = 1; i < lines_.size(); ++i) spacing = std::min(spacing, lines_[i] - lines_[i - 1]);
    std::size_t end = 1;
    while (end < lines_.size() &&
           (lines_[end] - lines_[end - 1] == spacing ||
            std::abs(points_[end - 1][0] - points_[0][0]) > kLevel || points_[end] == points_[0]))
      ++end;
    if (end == points_.size() || !is_unit_outline(std::span(points_).first(end))) return;
    if (points_.size() - end > 1)
      fail_at(lines_[end],
              "a second outline starts here, after a whole airfoil; give each a file of its own");
    // The last row of a blunt edge may come after a blank line too.
    if (points_[end - 1] != points_[0]) return;
    warnings_.push_back(say("line-after-outline", lines_[end]));
    points_.resize(end);
  }

  std::vector<Point>& points_;
  std::vector<std::size_t> lines_;
  std::vector<Diagnostic>& warnings_;
};

}  // namespace

std::string without_print_marks(std::string text, std::vector<Diagnostic>& warnings) {
  if (text.size() > kLargestPrinted) return text;
  std::vector<std::pair<Line, std::string_view>> rows;
  for (const Line& line : lines_of(text, "#%!/")) {
    if (const std::optional<std::string_view> ordinate = line.comment ? std::nullopt : ordinate_on(line.text))
      rows.emplace_back(line, *ordinate);
  }
  const bool signs = std::ranges::any_of(
      rows, [](const auto& row) { return row.second.starts_with('-') || row.second.starts_with("(-"); });
  const auto blank_out = [&](std::string_view part) {
    std::replace_if(
        text.begin() + (part.data() - text.data()), text.begin() + (part.data() + part.size() - text.data()),
        [](char c) { return c != '\r'; }, ' ');
  };
  std::vector<std::size_t> dotted;
  for (const auto& [line, ordinate] : rows) {
    if (is_dots(ordinate)) {
      dotted.push_back(line.number);
      blank_out(line.text);
    } else if (signs && is_in_parentheses(ordinate)) {
      blank_out(ordinate.substr(0, 1));
      blank_out(ordinate.substr(ordinate.size() - 1));
    }
  }
  if (!dotted.empty())
    warnings.push_back(dotted.size() > 1 ? say("dotted-lines", dotted.front(), dotted.size() - 1)
                                         : say("dotted-line", dotted.front()));
  return text;
}

void order_airfoil(std::vector<Point>& points, std::vector<std::size_t> lines,
                   std::vector<Diagnostic>& warnings) {
  AirfoilRows(points, std::move(lines), warnings).order();
}

}  // namespace reparam::occt
