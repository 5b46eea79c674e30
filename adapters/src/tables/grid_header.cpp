#include "tables/grid_header.hpp"

#include <algorithm>
#include <tuple>

#include "tables/fields.hpp"
#include "text/strings.hpp"

namespace reparam::occt {
namespace {

bool is_label(const std::string& name) { return grid_label(name).has_value(); }

/// Where blanks part the cells, a label may have two words, and the corner any number of them or none.
std::vector<std::string> with_whole_labels(const std::vector<std::string>& words) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const bool goes_on = i > 0 && !is_numeric(words[i - 1]) && std::ranges::count(words, words[i - 1]) > 1;
    if (goes_on) names.back() += " " + words[i];
    if (!goes_on) names.push_back(words[i]);
  }
  const auto labels = std::ranges::find_if(names, is_label);
  std::string corner;
  for (const std::string& word : std::span(names.begin(), labels)) corner += word + " ";
  names.insert(names.erase(names.begin(), labels), std::string(trimmed(corner)));
  return names;
}

/// `below` is the next line that is no comment.
std::optional<Layout> grid_layout(const Line& line, const Line& below, char separator) {
  // A title may hold numbers too, but seldom so many for each word that is between or after them.
  constexpr std::size_t kLabelsPerWord = 3;
  Layout layout = {separator, line, names_on(line.text, separator)};
  std::vector<std::string>& names = layout.names;
  if (names.size() > kMaxColumns) return {};
  if (separator == kBlanks) names = with_whole_labels(names);
  const auto [side, labelled, rows] = GridColumns(names);
  if (labelled.size() < 2 || is_label(names[side])) return {};
  const std::size_t words =
      (separator == kBlanks ? names.size() : labelled.back() + 1) - labelled.front() - labelled.size();
  Cells cells;
  split_fields(below.text, separator, cells);
  if (kLabelsPerWord * words > labelled.size() || cells.size() < 2) return {};
  // Without a word to say so, it takes an empty corner and a full row.
  const bool bare = names.front().empty() && labelled.front() == 1 && labelled.size() > 2 &&
                    cells.size() == names.size() && !cells.front().empty();
  if (rows == GridAxis::kUnknown && !bare) return {};
  if (names[side].empty()) names[side].push_back('-');
  layout.roles = {std::max(side, labelled.back())};
  return layout;
}

/// Whether the line is a row of numbers, or names a column y among others.
bool starts_other_table(const Line& line, char separator) {
  Cells cells;
  split_fields(line.text, separator, cells);
  const auto is_y = [](std::string_view cell) { return has_word(cell, {"Y"}); };
  return (cells.size() > 1 && std::ranges::all_of(cells, is_numeric)) ||
         (separator != kBlanks && std::ssize(cells) - std::ranges::count(cells, "") > 2 &&
          std::ranges::any_of(cells, is_y));
}

}  // namespace

GridAxis axis_named(std::string_view word) {
  if (has_word(word, {"X", "ST", "STA", "STN", "STATION", "STATIONS", "SECTION", "FRAME"}))
    return GridAxis::kStations;
  return has_word(word, {"Z", "WL", "W L", "WATERLINE", "WATERLINES", "HEIGHT", "DRAFT", "DRAUGHT"})
             ? GridAxis::kWaterlines
             : GridAxis::kUnknown;
}

std::optional<GridLabel> grid_label(std::string_view cell) {
  std::size_t start = std::min(cell.find_first_of("0123456789"), cell.size());
  if (start > 0 && cell[start - 1] == '.') --start;
  // After a letter, a dash is a hyphen.
  if (start > 0 && cell[start - 1] == '-' && (start == 1 || cell[start - 2] == ' ' || cell[start - 2] == '='))
    --start;
  const std::size_t end = std::min(cell.find_first_not_of("0123456789.,eE+-' ", start), cell.size());
  const std::string_view word = cell.substr(0, start);
  const GridLabel label = {trimmed(word), trimmed(cell.substr(start, end - start)), cell.substr(end)};
  if (!is_numeric(label.digits)) return {};
  // These name a coordinate: "x2", "z_1" and "x [0.1 mm]".
  const bool coordinate =
      (has_word(word, {"X", "Z"}) && word.find_first_of(" =") == std::string_view::npos) ||
      word.find_first_of("[(") != std::string_view::npos;
  if (!label.word.empty() && (coordinate || axis_named(word) == GridAxis::kUnknown)) return {};
  return label;
}

GridColumns::GridColumns(std::span<const std::string> names) {
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (is_label(names[column])) labelled.push_back(column);
  }
  if (labelled.empty()) return;
  const GridAxis across = axis_named(grid_label(names[labelled.back()]).value_or(GridLabel{}).word);
  if (across != GridAxis::kUnknown)
    rows = across == GridAxis::kStations ? GridAxis::kWaterlines : GridAxis::kStations;
  // A column of positions goes before one that names or numbers the rows.
  int best = 0;
  for (std::size_t column = 0; column < names.size(); ++column) {
    // In a corner such as "x \ z", the first word tells.
    const std::string_view word =
        std::string_view(names[column]).substr(0, names[column].find_first_of("\\/"));
    const GridAxis own = is_label(names[column]) ? GridAxis::kUnknown : axis_named(word);
    const int rank = has_word(word, {"X", "Z"}) ? 2 : 1;
    if (own == GridAxis::kUnknown || (rows != GridAxis::kUnknown && own != rows) || rank <= best) continue;
    std::tie(side, rows, best) = std::tuple(column, own, rank);
  }
}

std::optional<Layout> find_grid(std::span<const Line> lines) {
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const auto below = std::ranges::find(lines.subspan(i + 1), false, &Line::comment);
    if (below == lines.end()) break;
    bool other = false;
    for (const char separator : {'\t', ';', '|', ',', kBlanks}) {
      if (std::optional<Layout> layout = grid_layout(lines[i], *below, separator)) {
        layout->start = i + 1;
        return layout;
      }
      other = other || (!lines[i].comment && starts_other_table(lines[i], separator));
    }
    if (other) break;
  }
  return {};
}

}  // namespace reparam::occt
