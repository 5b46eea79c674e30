// Picks the columns of a table that hold the points.
#include "tables/point_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/input.hpp"
#include "platform/files.hpp"
#include "remarks.hpp"
#include "tables/airfoil_rows.hpp"
#include "tables/column_unit.hpp"
#include "tables/fields.hpp"
#include "tables/offset_grid.hpp"
#include "tables/offset_table.hpp"
#include "tables/openfast.hpp"
#include "tables/section_table.hpp"
#include "tables/table.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace reparam::occt {
namespace {

/// The first column whose name has one of these words, and that holds numbers. One whose cells only start
/// with a number, as "5 ells" does, counts too, so that it is refused rather than left out.
std::optional<std::size_t> named(const Table& table, std::initializer_list<std::string_view> words) {
  for (std::size_t column = 0; column < table.names().size(); ++column) {
    const std::string_view cell = table.cell(0, column);
    const bool numbers = std::ranges::count(table.number_columns(), column) > 0 ||
                         is_numeric(trimmed(cell.substr(0, cell.find_first_not_of("0123456789+-., "))));
    if (numbers && has_word(table.names()[column], words)) return column;
  }
  return {};
}

Columns point_columns(const Table& table, const std::filesystem::path& path,
                      std::vector<Diagnostic>& warnings) {
  Columns columns;
  for (const std::string_view axis : {"X", "Y", "Z"}) {
    if (const std::optional<std::size_t> column = named(table, {axis})) columns.push_back(*column);
  }
  if (columns.size() > 1 && columns[0] != columns[1]) return columns;
  columns = table.data_columns(3);
  if (columns.size() <= 3) return columns;
  if (upper_case(platform::to_text(path.extension())) != ".XYZ") {
    throw Error(
        fmt::format("line {}: it has {} numbers, so it is not clear which are the coordinates; name them x, "
                    "y and z in a header, or give --columns{}",
                    table.line(0), columns.size(),
                    columns.size() % 2 == 0 ? " (decimal commas need another separator)" : ""));
  }
  warnings.push_back(say("first-three-columns", columns.size()));
  columns.resize(3);
  return columns;
}

/// Whether names other than x, y and z give units. The words of a title, such as "NASA/LANGLEY LS(1)-0013",
/// pass for names too. So one must plainly have a unit, or all must end in the same one, known or not.
bool names_give_units(const Table& table, const Columns& columns) {
  std::vector<std::string> endings;
  for (const std::size_t column : columns) {
    const std::string& name = table.names()[column];
    const ColumnUnit own = column_unit(name, option::Unit::Kind::kLength);
    if (!own.unit && !own.bad) continue;
    const bool square = name.find('[') != std::string::npos;
    const bool digits = name.find_first_of("0123456789") != std::string::npos;
    const bool set_off = table.separator() != kBlanks || name.find('(') != std::string::npos;
    if (own.unit ? square || (set_off && !digits) : square && !digits) return true;
    const std::vector<std::string> words = option::unit_words(name);
    if (!words.empty()) endings.push_back(words.back());
  }
  return !endings.empty() && std::ranges::count(endings, endings.front()) == std::ssize(columns);
}

/// Whether it is an airfoil in percent of its chord, whose numbers are meant as they stand.
bool is_in_percent(const Table& table, const Columns& columns, const std::vector<Point>& points) {
  constexpr double kChordError = 2;  // Percent, as for any airfoil whose chord is taken for 100.
  const std::string& name = table.names()[columns.front()];
  return columns.size() == 2 && (name.find('%') != std::string::npos || has_word(name, {"PERCENT"})) &&
         std::abs(std::ranges::max(points)[0] - 100) <= kChordError;
}

/// Of a table without a column of stations.
PointFile plain_points(std::string text, const std::filesystem::path& path, const TableOptions& options) {
  PointFile file;
  if (is_section_table(text)) file.warning_data.push_back(say("section-table-as-points"));
  const bool has_reference = keep_counted_coordinates(text);
  text = without_print_marks(std::move(text), file.warning_data);
  Table table = Table::of_numbers(text, options.decimal_mark);
  const Columns columns = options.columns.empty() ? point_columns(table, path, table.warnings)
                                                  : table.picked_columns(options.columns);
  if (columns.size() < 2 || columns.size() > 3)
    throw Error(fmt::format("{} columns are given, but points have 2 or 3", columns.size()));
  const std::optional<std::size_t> station = named(table, {"STATION", "SECTION"});
  bool repeats = false;
  file.dimension = static_cast<int>(columns.size());
  file.points.resize(table.rows());
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (std::size_t axis = 0; axis < columns.size(); ++axis)
      file.points[row][axis] = table.number(row, columns[axis]);
    repeats = repeats || (station && row > 0 && table.cell(row, *station) == table.cell(row - 1, *station));
  }
  if (repeats) table.warnings.push_back(say("stations-as-one-curve"));
  const bool has_axes = named(table, {"X"}) && named(table, {"Y", "Z"});
  if (!has_axes) file.title = table.title();
  std::vector<double> units(columns.size(), 1);
  if (!has_axes && !names_give_units(table, columns)) {
    if (const std::optional<option::Unit> unit = table.stated_unit()) std::ranges::fill(units, unit->size);
  } else if (!is_in_percent(table, columns, file.points)) {
    units = table.length_units(columns);
  }
  for (Point& point : file.points) std::ranges::transform(units, point, point.begin(), std::multiplies());
  file.warning_data.insert(file.warning_data.end(), table.warnings.begin(), table.warnings.end());
  std::vector<std::size_t> lines = table.row_lines();
  if (has_reference && lines.size() > 1) {
    file.reference = file.points.front();
    file.title.clear();
    file.points.erase(file.points.begin());
    lines.erase(lines.begin());
  }
  if (file.dimension == 2) order_airfoil(file.points, lines, file.warning_data);
  if (file.dimension == 3 && !repeats) file.stations = blocks_of(file.points, lines);
  return file;
}

}  // namespace

PointFile points_in(std::string text, const std::filesystem::path& path, const TableOptions& options) {
  std::optional<PointFile> offsets;
  if (options.columns.empty()) offsets = read_offset_grid(text, options.decimal_mark);
  if (!offsets) offsets = read_offset_table(text, options);
  PointFile file = offsets ? std::move(*offsets) : plain_points(std::move(text), path, options);
  if (file.title.empty()) file.title = as_utf8(platform::to_text(path.stem()));
  file.warnings = texts_of(file.warning_data);
  return file;
}

PointFit fit_station(std::span<const Point> points, const PointOptions& options) {
  if (points.empty() || std::ranges::adjacent_find(points, std::not_equal_to()) != points.end())
    return fit_points(points, options);
  return {Curve({options.dimension, 1, {0, 0, 1, 1}, {points[0], points[0]}}),
          std::vector<double>(points.size())};
}

PointFile read_points(const std::filesystem::path& path, const TableOptions& options) {
  PointFile file;
  about_file(path, [&] {
    if (const std::optional<Format> format = format_of(path))
      throw Error(fmt::format("this is {}, not a table of points", name_of(*format)));
    std::string text = table_text(read_text(path).content);
    file = points_in(std::move(text), path, options);
  });
  return file;
}

}  // namespace reparam::occt
