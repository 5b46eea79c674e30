#include "tables/offset_grid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "say.hpp"
#include "tables/column_unit.hpp"
#include "tables/fields.hpp"
#include "tables/grid_header.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace reparam::occt {
namespace {

using option::Unit;

/// A waterline that passes below or beyond the hull has no half-breadth.
bool is_blank(std::string_view cell) {
  return cell.find_first_not_of('-') == std::string_view::npos || cell == "—";
}

class GridReader {
 public:
  GridReader(Table& table, char decimal_mark) : table_(table), header_(table.names()), columns_(header_) {
    table.read_rows(kMaxSections);
    for (std::size_t row = 0; row < table.rows(); ++row) {
      std::string_view& cell = table.cell(row, columns_.side);
      if (const std::optional<GridLabel> label = grid_label(cell))
        cell.remove_prefix(label->digits.data() - cell.data());
      for (const std::size_t column : columns_.labelled) {
        if (is_blank(table.cell(row, column))) table.cell(row, column) = {};
      }
    }
    Columns numbers = columns_.labelled;
    numbers.push_back(columns_.side);
    Cells labels;
    for (const std::size_t column : columns_.labelled) labels.push_back(label(column).digits);
    table.expect_numbers(numbers, decimal_mark, labels);
    places_ = {table.numbers(columns_.side), numbers_in(labels)};
    check_other_columns();
  }

  PointFile read() {
    const std::array<double, 3> units = find_units();
    refuse_repeats();
    const std::size_t along = stations_are_rows(units) ? 0 : 1;
    std::map<double, std::map<double, double>> breadths;  // By station and waterline.
    for (std::size_t row = 0; row < table_.rows(); ++row) {
      for (std::size_t i = 0; i < places_[1].size(); ++i) {
        const std::array at = {places_[0][row], places_[1][i]};
        if (!table_.cell(row, columns_.labelled[i]).empty())
          breadths[at[along]][at[1 - along]] = table_.number(row, columns_.labelled[i]);
      }
    }
    if (breadths.empty()) fail_at(table_.header_line(), "the grid below this header has no half-breadths");
    PointFile file = {.title = ""};
    for (const auto& [x, section] : breadths) {
      Station& station = file.stations.emplace_back(Station{fmt::format("station {:.12g}", x), {}});
      for (const auto& [z, y] : section)
        station.points.push_back({units[along] * x, units[2] * y, units[1 - along] * z});
      file.points.insert(file.points.end(), station.points.begin(), station.points.end());
    }
    const double beam = 2 * std::ranges::max(file.points, {}, [](const Point& point) { return point[1]; })[1];
    // Stations are often numbered from 0 to 10, with halves at the ends. Even a barge is twice as long as
    // wide.
    warn_of_numbering(along, units[along], 2 * beam);
    warn_of_numbering(1 - along, units[1 - along], 0);
    file.warning_data = std::move(table_.warnings);
    return file;
  }

 private:
  [[nodiscard]] GridLabel label(std::size_t column) const {
    return grid_label(header_[column]).value_or(GridLabel{});
  }

  /// A label such as "WL 0.5" is text, which keeps its point when a spreadsheet writes decimal commas.
  [[nodiscard]] std::vector<double> numbers_in(const Cells& labels) const {
    const auto all_have = [&](char mark) {
      return std::ranges::all_of(labels, [&](std::string_view text) {
        return std::isfinite(number_with(text, mark).value_or(NAN));
      });
    };
    const char own = all_have('.') == all_have(',') ? '\0' : all_have('.') ? '.' : ',';
    std::vector<double> values;
    for (std::size_t i = 0; i < labels.size(); ++i)
      values.push_back(own != 0 ? number_with(labels[i], own).value_or(0)
                                : table_.number_in(labels[i], table_.header_line(), columns_.labelled[i]));
    return values;
  }

  /// Numbers amid the grid are half-breadths that lack their place. Those beside it may be anything.
  void check_other_columns() {
    const auto [first, last] =
        std::minmax({columns_.side, columns_.labelled.front(), columns_.labelled.back()});
    for (std::size_t column = 0; column < header_.size(); ++column) {
      const std::string& name = header_[column];
      const bool names_rows = columns_.rows != GridAxis::kUnknown && axis_named(name) == columns_.rows;
      if (column == columns_.side || names_rows || grid_label(name) ||
          !is_numeric(table_.cell(table_.rows() / 2, column)))
        continue;
      if (column > first && column < last)
        fail_at(table_.header_line(), say("grid-label-unknown", column + 1, excerpt(name)));
      table_.warnings.push_back(say("grid-column-unused", column + 1, excerpt(name)));
    }
  }

  [[nodiscard]] std::optional<Unit> unit_in(std::string_view text) const {
    const ColumnUnit found = column_unit(text, Unit::Kind::kLength);
    if (found.bad)
      fail_at(table_.header_line(),
              say("grid-unit-unknown", trimmed(text), option::symbols_of(Unit::Kind::kLength)));
    return found.unit;
  }

  /// That behind the labels of the columns, as in "WL 2 m" or "WL 2 [m]". One label may have it for all.
  [[nodiscard]] std::optional<Unit> unit_of_labels() const {
    std::optional<Unit> found;
    for (const std::size_t column : columns_.labelled) {
      const std::string_view rest = label(column).rest;
      const bool bare = !rest.empty() && rest.find_first_of("[(") == std::string_view::npos;
      const std::optional<Unit> own = unit_in(bare ? fmt::format("[{}]", rest) : std::string(rest));
      if (own && found && own->size != found->size)
        fail_at(table_.header_line(), say("grid-units-differ", excerpt(header_[column])));
      if (own) found = own;
    }
    return found;
  }

  /// In millimetres: of the rows' labels, of the columns' labels, and of the half-breadths. One that is not
  /// given is that of the whole table, or else like the others.
  [[nodiscard]] std::array<double, 3> find_units() const {
    // A unit in the cells or in a row of its own has been added to the names since.
    const auto added = [&](std::size_t column) {
      return std::string_view(table_.names()[column]).substr(header_[column].size());
    };
    const std::string_view corner = header_[columns_.side];
    const std::size_t slash = std::min(corner.find_first_of("\\/"), corner.size());
    std::array<std::optional<Unit>, 3> units = {unit_in(corner.substr(0, slash)), unit_of_labels(),
                                                unit_in(added(columns_.labelled.front()))};
    if (!units[0]) units[0] = unit_in(added(columns_.side));
    if (!units[1] && slash < corner.size()) units[1] = unit_in(corner.substr(slash + 1));
    std::optional<Unit> usual = table_.stated_unit();
    for (const Line& line : table_.head()) {
      const ColumnUnit own = column_unit(line.text, Unit::Kind::kLength);
      if (own.unit && !own.bad && has_word(line.text, {"BREADTH", "BREADTHS", "HALFBREADTHS", "OFFSETS"}))
        usual = own.unit;
    }
    for (const std::optional<Unit>& unit : {units[2], units[1], units[0]}) usual = usual ? usual : unit;
    std::array<double, 3> sizes = {};
    for (std::size_t i = 0; i < 3; ++i) sizes[i] = units[i] ? units[i]->size : usual ? usual->size : 1;
    return sizes;
  }

  void refuse_repeats() const {
    for (const std::size_t way : {0, 1}) {
      std::set<double> seen;
      for (std::size_t i = 0; i < places_[way].size(); ++i) {
        if (!seen.insert(places_[way][i]).second)
          fail_at(way == 0 ? table_.line(i) : table_.header_line(), say("grid-place-twice", places_[way][i]));
      }
    }
  }

  [[nodiscard]] double extent(std::size_t way, double unit) const {
    return unit * (std::ranges::max(places_[way]) - std::ranges::min(places_[way]));
  }

  /// Labels may only number the rows or the columns if they step by 1 mm, or span less than is `plausible`.
  void warn_of_numbering(std::size_t way, double unit, double plausible) {
    const std::vector<double>& places = places_[way];
    const auto skips = [&](double a, double b) { return unit * std::abs(b - a) != 1; };
    if (places.size() > 1 &&
        (extent(way, unit) < plausible || std::ranges::adjacent_find(places, skips) == places.end()))
      table_.warnings.push_back(say("grid-labels-as-positions", way == 0 ? "rows" : "columns"));
  }

  /// Where no word tells, a hull is longer than it is deep.
  bool stations_are_rows(const std::array<double, 3>& units) {
    if (columns_.rows != GridAxis::kUnknown) return columns_.rows == GridAxis::kStations;
    const bool longer = extent(0, units[0]) >= extent(1, units[1]);
    table_.warnings.push_back(say("grid-rows-guessed", longer ? "stations" : "waterlines"));
    return longer;
  }

  Table& table_;
  std::vector<std::string> header_;
  GridColumns columns_;
  std::array<std::vector<double>, 2> places_;  ///< The labels of the rows and of the columns.
};

}  // namespace

std::optional<PointFile> read_offset_grid(std::string_view text, char decimal_mark) {
  std::optional<Table> table = Table::with_header(text, find_grid);
  if (!table) return {};
  return GridReader(*table, decimal_mark).read();
}

}  // namespace reparam::occt
