// Picks the columns of a table that hold the points or the law.
#include "reparam/occt/tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/input.hpp"
#include "json/json_file.hpp"
#include "tables/table.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace reparam::occt {
namespace {

using Columns = std::vector<const Column*>;

Columns numbered_columns(const Table& table, const std::vector<int>& numbers) {
  Columns columns;
  for (const int number : numbers) columns.push_back(&table.column(number));
  return columns;
}

const Column* named(const Table& table, std::initializer_list<std::string_view> words) {
  const auto found =
      std::ranges::find_if(table.columns, [&](const Column& column) { return column.is_named(words); });
  return found == table.columns.end() ? nullptr : &*found;
}

bool counts_rows(const Column& column) {
  return (column.values[0] == 0 || column.values[0] == 1) &&
         std::ranges::adjacent_find(column.values, [](double a, double b) { return b != a + 1; }) ==
             column.values.end();
}

/// All but a first one that numbers the rows.
Columns data_columns(const Table& table, std::size_t most) {
  Columns columns;
  for (const Column& column : table.columns) columns.push_back(&column);
  const Column& first = table.columns.front();
  const bool labelled = first.is_named({"ID", "INDEX", "NO", "NR", "N", "POINT", "ROW", "NUMBER"}) ||
                        first.name == "#" || (first.name.empty() && !table.columns.back().name.empty());
  if (columns.size() > 2 && (labelled || (columns.size() > most && counts_rows(first))))
    columns.erase(columns.begin());
  return columns;
}

Columns point_columns(const Table& table, const std::filesystem::path& path,
                      std::vector<std::string>& warnings) {
  Columns columns = {named(table, {"X"}), named(table, {"Y"}), named(table, {"Z"})};
  std::erase(columns, nullptr);
  if (columns.size() > 1 && columns[0] != columns[1]) return columns;
  columns = data_columns(table, 3);
  if (columns.size() <= 3) return columns;
  if (upper_case(path.extension().string()) != ".XYZ") {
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

/// The unit of length that a column's name has, and 1 if it has none.
double millimetres(const Column& column) {
  if (column.is_named({"MM"})) return 1;
  if (column.is_named({"KM"})) return 1e6;
  if (column.is_named({"CM"})) return 10;
  if (column.is_named({"UM", "µM", "μM"})) return 1e-3;
  if (column.is_named({"M", "METRE", "METER", "METRES", "METERS"})) return 1000;
  if (column.is_named({"FT", "FEET"})) return 304.8;
  return column.is_named({"IN", "INCH", "INCHES"}) ? 25.4 : 1;
}

/// The unit of time that a column's name has, in seconds.
std::optional<double> seconds(const Column& column) {
  if (column.is_named({"MS", "MSEC", "MILLISECONDS"})) return 1e-3;
  if (column.is_named({"MIN", "MINUTE", "MINUTES"})) return 60;
  if (column.is_named({"H", "HR", "HOUR", "HOURS"})) return 3600;
  return column.is_named({"S", "SEC", "SECOND", "SECONDS"}) ? std::optional(1.0) : std::nullopt;
}

/// What turns a speed into one for the time column's unit.
double time_factor(const Column& time, const Column& speed) {
  const std::size_t slash = speed.name.find('/');
  const std::optional<double> per =
      slash == std::string::npos ? std::nullopt : seconds({0, speed.name.substr(slash)});
  if (per.value_or(1) != 1 && !seconds(time))
    throw Error(fmt::format(
        R"(the speed is in "{}", so the header must give the time's unit too, such as "time [s]")",
        excerpt(speed.name)));
  return per ? seconds(time).value_or(1) / *per : 1;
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

Law law_from(const Table& table, std::optional<Quantity> quantity, const std::vector<int>& numbers) {
  const Column* time = named(table, {"TIME", "SECONDS", "SEC"});
  if (time == nullptr) time = named(table, {"T"});
  const Column* distance = named(table, {"DISTANCE", "DIST", "POSITION", "LENGTH", "DISPLACEMENT"});
  const Column* speed = named(table, {"SPEED", "VELOCITY", "FEED", "FEEDRATE", "V"});
  Columns columns = numbers.empty() ? data_columns(table, 2) : numbered_columns(table, numbers);
  const Column* given = quantity == Quantity::kSpeed || (!quantity && distance == nullptr) ? speed
                        : quantity == Quantity::kParameter                                 ? nullptr
                                                                                           : distance;
  if (numbers.empty() && time != nullptr && given != nullptr && given != time) columns = {time, given};
  if (columns.size() != 2)
    throw Error(
        fmt::format("line {}: a law needs two columns, the time first, but there are {}; give --columns",
                    table.lines.front(), columns.size()));
  if (numbers.empty() && columns[1] == time) std::swap(columns[0], columns[1]);
  if (!quantity && (columns[1] == speed || columns[1] == distance))
    quantity = columns[1] == speed ? Quantity::kSpeed : Quantity::kDistance;
  if (!quantity)
    throw Error(
        fmt::format("line {}: column {} may be a distance or a speed; name it in a header, or give --by",
                    table.lines.front(), columns[1]->number));

  // A row that repeats the one before says nothing new.
  std::vector<double> times;
  std::vector<double> values;
  const double unit = (*quantity == Quantity::kParameter ? 1 : millimetres(*columns[1])) *
                      (*quantity == Quantity::kSpeed ? time_factor(*columns[0], *columns[1]) : 1);
  const double travel = columns[1]->values.back() - columns[1]->values.front();
  for (std::size_t i = 0; i < table.lines.size(); ++i) {
    const double at = columns[0]->values[i];
    const double value = unit * columns[1]->values[i];
    if (i > 0 && at == times.back() && value == values.back()) continue;
    if (i > 0 && at <= times.back())
      throw Error(
          fmt::format("line {}: the time {} does not come after {}", table.lines[i], at, times.back()));
    if (*quantity == Quantity::kSpeed ? value < 0
                                      : i > 0 && (value - values.back()) * (travel == 0 ? 1 : travel) < 0) {
      throw Error(fmt::format("line {}: the law is not monotone: with {} it turns back", table.lines[i],
                              columns[1]->values[i]));
    }
    times.push_back(at);
    values.push_back(value);
  }
  Law law = (*quantity == Quantity::kSpeed ? Law::from_speeds : Law::from_distances)(times, values);
  return *quantity == Quantity::kParameter ? Law{std::move(law.function)} : law;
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
    file.title =
        table.title.empty() || named(table, {"X"}) != nullptr ? as_utf8(path.stem().string()) : table.title;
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

LawFile read_law(const std::filesystem::path& path, std::optional<Quantity> quantity,
                 const TableOptions& options) {
  std::optional<LawFile> file;
  about_file(path, [&] {
    const Text text = read_text(path);
    if (format_of(path) != Format::kJson && !trimmed(text.content).starts_with('{')) {
      const Table table(text.content, options.decimal_mark);
      file = {law_from(table, quantity, options.columns), table.warnings};
      return;
    }
    const std::vector<Job> jobs = open_json(text.content)->read({}).jobs;
    if (jobs.size() != 1 || jobs.front().curve.dimension() != 1)
      throw Error("a law is one scalar function, whose poles have one coordinate");
    if (quantity == Quantity::kSpeed)
      throw Error("a function gives the parameter or the distance; a speed needs a table");
    const bool distance = quantity == Quantity::kDistance;
    file = {{{jobs.front().curve, distance ? Law::Kind::kDistance : Law::Kind::kParameter, distance}}};
  });
  return std::move(*file);
}

}  // namespace reparam::occt
