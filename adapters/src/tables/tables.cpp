// Picks the columns of a table that hold the points.
#include "reparam/occt/tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/input.hpp"
#include "platform/files.hpp"
#include "tables/columns.hpp"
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

/// Lednicer's first row counts the points of the two sides, and each side runs from the leading edge.
void unfold_lednicer(std::vector<Point>& points) {
  const double upper = points.front()[0];
  const double lower = points.front()[1];
  if (upper < 2 || lower < 2 || upper != std::floor(upper) ||
      upper + lower + 1 != static_cast<double>(points.size()))
    return;
  const auto second = points.begin() + 1 + static_cast<std::ptrdiff_t>(upper);
  if (!(points[1][0] < second[-1][0] && (*second)[0] < second[-1][0] && (*second)[0] < points.back()[0]))
    return;
  std::reverse(points.begin() + 1, second);
  if (second[-1] == *second) points.erase(second);
  points.erase(points.begin());
}

}  // namespace

PointFile read_points(const std::filesystem::path& path, const TableOptions& options) {
  PointFile file;
  about_file(path, [&] {
    if (const std::optional<Format> format = format_of(path))
      throw Error(fmt::format("this is {}, not a table of points", name_of(*format)));
    const Table table(read_text(path).content, options.decimal_mark);
    file.warnings = table.warnings;
    const Columns columns = options.columns.empty() ? point_columns(table, path, file.warnings)
                                                    : numbered_columns(table, options.columns);
    if (columns.size() < 2 || columns.size() > 3)
      throw Error(fmt::format("{} columns are given, but points have 2 or 3", columns.size()));
    file.title = table.title.empty() || named(table, {"X"}) != nullptr
                     ? as_utf8(platform::to_text(path.stem()))
                     : table.title;
    file.dimension = static_cast<int>(columns.size());
    file.points.resize(table.lines.size());
    for (std::size_t axis = 0; axis < columns.size(); ++axis) {
      const double unit = columns[axis]->is_named({"X", "Y", "Z"}) ? millimetres(*columns[axis]) : 1;
      for (std::size_t i = 0; i < file.points.size(); ++i)
        file.points[i][axis] = unit * columns[axis]->values[i];
    }
    if (file.dimension == 2) unfold_lednicer(file.points);
  });
  return file;
}

}  // namespace reparam::occt
