// Picks the columns of a table that hold the points.
#include "tables/point_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/input.hpp"
#include "platform/files.hpp"
#include "tables/airfoil_rows.hpp"
#include "tables/columns.hpp"
#include "tables/fields.hpp"
#include "tables/offset_table.hpp"
#include "tables/section_table.hpp"
#include "tables/table.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace reparam::occt {
namespace {

Columns point_columns(const Table& table, const std::filesystem::path& path,
                      std::vector<std::string>& warnings) {
  Columns columns = {named(table, {"X"}), named(table, {"Y"}), named(table, {"Z"})};
  std::erase(columns, nullptr);
  if (columns.size() > 1 && columns[0] != columns[1]) return columns;
  columns = data_columns(table, 3);
  if (columns.size() <= 3) return columns;
  if (upper_case(platform::to_text(path.extension())) != ".XYZ") {
    throw Error(
        fmt::format("line {}: it has {} numbers, so it is not clear which are the coordinates; name them x, "
                    "y and z in a header, or give --columns{}",
                    table.lines.front(), columns.size(),
                    columns.size() % 2 == 0 ? " (decimal commas need another separator)" : ""));
  }
  warnings.push_back(
      fmt::format("the rows have {} numbers, of which the first three were taken", columns.size()));
  columns.resize(3);
  return columns;
}

/// Of a table without stations.
PointFile plain_points(std::string text, const std::filesystem::path& path, const TableOptions& options) {
  PointFile file;
  if (is_section_table(text))
    file.warnings.emplace_back(
        "this is a section table, whose airfoils only match places; its numbers were taken as points");
  const Table table(without_print_marks(std::move(text), file.warnings), options.decimal_mark);
  file.warnings.insert(file.warnings.end(), table.warnings.begin(), table.warnings.end());
  const Columns columns = options.columns.empty() ? point_columns(table, path, file.warnings)
                                                  : numbered_columns(table, options.columns);
  if (columns.size() < 2 || columns.size() > 3)
    throw Error(fmt::format("{} columns are given, but points have 2 or 3", columns.size()));
  if (const Column* station = named(table, {"STATION", "SECTION"});
      station != nullptr && std::ranges::adjacent_find(station->values) != station->values.end())
    file.warnings.emplace_back(
        "all rows were taken as one curve; for a curve at each station, name the coordinates x, y and z");
  if (named(table, {"X"}) == nullptr || named(table, {"Y", "Z"}) == nullptr) file.title = table.title;
  file.dimension = static_cast<int>(columns.size());
  file.points.resize(table.lines.size());
  for (std::size_t axis = 0; axis < columns.size(); ++axis) {
    const double unit = columns[axis]->is_named({"X", "Y", "Z"}) ? millimetres(*columns[axis]) : 1;
    for (std::size_t i = 0; i < file.points.size(); ++i)
      file.points[i][axis] = unit * columns[axis]->values[i];
  }
  if (file.dimension == 2) order_airfoil(file.points, table.lines, file.warnings);
  return file;
}

}  // namespace

std::string table_text(std::string_view content) { return with_plain_signs(as_utf8(content)); }

PointFile points_in(std::string text, const std::filesystem::path& path, const TableOptions& options) {
  std::optional<PointFile> offsets = read_offset_table(text, options);
  PointFile file = offsets ? std::move(*offsets) : plain_points(std::move(text), path, options);
  if (file.title.empty()) file.title = as_utf8(platform::to_text(path.stem()));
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
