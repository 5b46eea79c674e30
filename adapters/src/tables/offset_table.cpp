#include "tables/offset_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "say.hpp"
#include "tables/fields.hpp"
#include "tables/table.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace reparam::occt {
namespace {

/// The rows of one station.
struct Group {
  std::string_view label;
  std::optional<double> value;  ///< Of a label that is a number.
  std::vector<std::size_t> rows = {};
  std::vector<Point> points = {};
};

/// A spreadsheet may write one label as 1 and 1.0, and a person as FP and fp.
std::string key_of(std::string_view label) {
  const bool comma = label.find(',') != std::string_view::npos && label.find('.') == std::string_view::npos;
  const std::optional<double> value = number_with(label, comma ? ',' : '.');
  return value ? fmt::format("{}", *value + 0.0) : upper_case(label);
}

/// In the order of their first rows. An empty cell, as under a merged one, continues the station above.
std::vector<Group> groups_of(const Table& table, std::size_t column) {
  std::vector<Group> groups;
  std::map<std::string, std::size_t> places;
  std::size_t place = 0;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view label = table.cell(row, column);
    if (label.empty() && row == 0) fail_at(table.line(row), "the first row names no station");
    if (!label.empty() && (row == 0 || label != groups[place].label))
      place = places.try_emplace(key_of(label), groups.size()).first->second;
    if (place == groups.size()) groups.push_back({label, {}});
    groups[place].rows.push_back(row);
  }
  return groups;
}

/// The columns of the coordinates. Where one of x, y and z is missing and the stations are numbers, they are
/// that coordinate.
std::vector<std::size_t> coordinate_columns(const Table& table, std::size_t station, bool numbered,
                                            const std::vector<int>& chosen) {
  std::vector<std::size_t> columns;
  for (const int number : chosen) {
    if (number < 1 || number > std::ssize(table.names()))
      fail_at(table.header_line(), fmt::format("there is no column {}", number));
    columns.push_back(number - 1);
  }
  if (columns.size() == 1 || columns.size() > 3)
    throw Error(fmt::format("{} columns are given, but points have 2 or 3", columns.size()));
  for (std::size_t axis = 0; chosen.empty() && axis < 3; ++axis) {
    if (const std::optional<std::size_t> column = table.column_of(axis + 1); column || numbered)
      columns.push_back(column.value_or(station));
  }
  return columns;
}

/// A coordinate that only a station's first row has, as in a merged cell, holds for all its rows.
void read_points(const Table& table, std::span<const std::size_t> columns, std::span<const double> units,
                 std::size_t station, Group& group) {
  group.points.resize(group.rows.size());
  for (std::size_t axis = 0; axis < columns.size(); ++axis) {
    const bool merged = columns[axis] == station ||
                        std::ranges::all_of(std::span(group.rows).subspan(1), [&](std::size_t row) {
                          return table.cell(row, columns[axis]).empty() && table.cell(row, station).empty();
                        });
    for (std::size_t i = 0; i < group.rows.size(); ++i)
      group.points[i][axis] = units[axis] * table.number(group.rows[merged ? 0 : i], columns[axis]);
  }
}

/// Whether each station lies in a plane of its own across this axis.
bool is_stacked(const std::vector<Group>& groups, std::size_t axis) {
  std::vector<double> places;
  for (const Group& group : groups) {
    const double place = group.points.front()[axis];
    if (std::ranges::any_of(group.points, [&](const Point& point) { return point[axis] != place; }))
      return false;
    places.push_back(place);
  }
  std::ranges::sort(places);
  return std::ranges::adjacent_find(places) == places.end();
}

/// By their planes, from the end with the lower number; without such planes, by their numbers.
void sort_stations(std::vector<Group>& groups, bool numbered, std::vector<Diagnostic>& warnings) {
  if (numbered) std::ranges::stable_sort(groups, {}, &Group::value);
  std::size_t axis = 0;
  while (axis < 3 && !is_stacked(groups, axis)) ++axis;
  if (axis == 3) return;
  std::ranges::sort(groups, {}, [&](const Group& group) { return group.points.front()[axis]; });
  if (!numbered) return;
  if (groups.back().value < groups.front().value) std::ranges::reverse(groups);
  if (!std::ranges::is_sorted(groups, {}, &Group::value))
    warnings.push_back(say("stations-reordered", std::string(1, "xyz"[axis])));
}

/// Whether stations that were taken as a coordinate may be mere labels: they count in steps of 1 mm, or
/// another coordinate tells their planes apart as well.
bool look_like_labels(const std::vector<Group>& groups, std::size_t position) {
  const auto skips = [&](const Group& a, const Group& b) {
    return std::abs(b.points.front()[position] - a.points.front()[position]) != 1;
  };
  return groups.size() > 1 &&
         (std::ranges::adjacent_find(groups, skips) == groups.end() ||
          is_stacked(groups, (position + 1) % 3) || is_stacked(groups, (position + 2) % 3));
}

}  // namespace

std::optional<PointFile> read_offset_table(std::string_view text, const TableOptions& options) {
  static const std::array<Role, 4> roles = {{{{"STATION", "SECTION", "STN", "STA"}, true},
                                             {{"X"}},
                                             {{"Y", "BREADTH", "HALFBREADTH"}},
                                             {{"Z", "HEIGHT", "WATERLINE", "WL"}}}};
  std::optional<Table> table = Table::with_roles(text, roles, 3);
  if (!table) return {};
  table->read_rows(Curve::kMaxPoles);
  const std::size_t station = table->column_of(0).value_or(0);
  if (table->is_empty(station)) return {};
  std::vector<Group> groups = groups_of(*table, station);
  if (groups.size() == table->rows()) return {};
  if (groups.size() > kMaxSections)
    fail_at(table->line(groups[kMaxSections].rows.front()),
            fmt::format("the table has more than the limit of {} stations", kMaxSections));

  // One number among the labels is enough to make them positions, so that a damaged one is refused.
  const auto is_number = [](const Group& group) { return is_numeric(group.label); };
  const bool numbered = std::ranges::all_of(groups, is_number);
  const std::vector<std::size_t> columns =
      coordinate_columns(*table, station, std::ranges::any_of(groups, is_number), options.columns);
  table->expect_numbers(columns, options.decimal_mark);
  const std::vector<double> units = table->length_units(columns);
  for (Group& group : groups) {
    read_points(*table, columns, units, station, group);
    if (numbered) group.value = number_with(key_of(group.label), '.');
  }
  PointFile file = {
      .title = "", .dimension = static_cast<int>(columns.size()), .warning_data = std::move(table->warnings)};
  const auto position = static_cast<std::size_t>(std::ranges::find(columns, station) - columns.begin());
  for (Group& group : position < columns.size() ? std::span(groups) : std::span<Group>())
    group.value = group.points.front()[position] / units[position];
  sort_stations(groups, numbered, file.warning_data);
  if (position < columns.size() && look_like_labels(groups, position))
    file.warning_data.push_back(say("stations-as-coordinate", std::string(1, "xyz"[position])));
  for (Group& group : groups) {
    file.points.insert(file.points.end(), group.points.begin(), group.points.end());
    file.stations.push_back(
        {"station " + (group.value ? fmt::format("{:.12g}", *group.value) : std::string(group.label)),
         std::move(group.points)});
  }
  return file;
}

std::vector<Station> blocks_of(std::span<const Point> points, std::span<const std::size_t> lines) {
  std::size_t spacing = lines.back();
  for (std::size_t i = 1; i < lines.size(); ++i) spacing = std::min(spacing, lines[i] - lines[i - 1]);
  for (std::size_t axis = 0; axis < 3; ++axis) {
    std::vector<Station> blocks;
    std::size_t i = 0;
    for (; i < points.size(); ++i) {
      if (i == 0 || points[i][axis] != points[i - 1][axis]) {
        if (i > 0 && lines[i] - lines[i - 1] == spacing) break;
        blocks.push_back({fmt::format("station {}", blocks.size() + 1), {}});
      }
      blocks.back().points.push_back(points[i]);
    }
    if (i < points.size() || blocks.size() < 2) continue;
    if (blocks.size() > kMaxSections)
      throw Error(fmt::format("the table has more than the limit of {} stations", kMaxSections));
    return blocks;
  }
  return {};
}

}  // namespace reparam::occt
