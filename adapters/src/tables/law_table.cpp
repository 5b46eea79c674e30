// Picks the two columns of a table that hold a law, and converts their units. What a column holds comes from
// its name or from the caller, never from its place alone.
#include <fmt/core.h>

#include <algorithm>

#include "io/input.hpp"
#include "json/json_file.hpp"
#include "remarks.hpp"
#include "reparam/occt/tables.hpp"
#include "tables/column_unit.hpp"
#include "tables/law_header.hpp"
#include "tables/table.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace reparam::occt {
namespace {

using Kind = Heading::Kind;

struct LawColumn {
  std::size_t column;
  std::string_view name;
  Heading heading;

  [[nodiscard]] std::string label() const {
    return name.empty() ? fmt::format("column {}", column + 1)
                        : fmt::format(R"(column {}, "{}",)", column + 1, excerpt(name));
  }
  [[nodiscard]] double unit_or(double otherwise) const {
    return heading.unit ? heading.unit->size : otherwise;
  }
};

/// The values against a time, or speeds against a distance.
struct LawColumns {
  LawColumn argument;
  LawColumn value;
  Quantity quantity;

  [[nodiscard]] bool by_distance() const { return argument.heading.kind == Kind::kLength; }
};

std::string_view name_of(Kind kind) {
  return kind == Kind::kTime ? "time" : kind == Kind::kLength ? "distance" : "speed";
}

[[noreturn]] void refuse_unit(const LawColumn& column, Kind kind) {
  const std::string known = kind == Kind::kSpeed ? "mm/s, mm/min, m/s or ipm" : option::symbols_of(kind);
  throw Error(fmt::format("the header of {} is not understood as a {} in a unit such as {}", column.label(),
                          name_of(kind), known));
}

std::optional<LawColumn> only_one(const std::vector<LawColumn>& columns, Kind kind) {
  std::optional<LawColumn> found;
  for (const LawColumn& column : columns) {
    if (column.heading.kind != kind) continue;
    if (column.heading.bad_unit) refuse_unit(column, kind);
    if (found) {
      throw Error(fmt::format("{} and {} both hold a {}; pick two columns with --columns", found->label(),
                              column.label(), name_of(kind)));
    }
    found = column;
  }
  return found;
}

std::optional<LawColumns> by_names(const std::vector<LawColumn>& columns, std::optional<Quantity> quantity) {
  if (quantity == Quantity::kParameter) return {};
  const std::optional<LawColumn> time = only_one(columns, Kind::kTime);
  const std::optional<LawColumn> distance =
      time && quantity == Quantity::kSpeed ? std::nullopt : only_one(columns, Kind::kLength);
  if (time && distance) return LawColumns{*time, *distance, Quantity::kDistance};
  const std::optional<LawColumn> speed = only_one(columns, Kind::kSpeed);
  if (time && speed && quantity != Quantity::kDistance) return LawColumns{*time, *speed, Quantity::kSpeed};
  if (!time && distance && speed) return LawColumns{*distance, *speed, Quantity::kSpeed};
  return {};
}

/// The caller has said what is given for each time. A header must not say otherwise.
LawColumns as_told(LawColumn time, LawColumn value, Quantity quantity) {
  if (value.heading.kind == Kind::kTime && time.heading.kind != Kind::kTime) std::swap(time, value);
  const auto check = [](LawColumn& column, Kind kind) {
    auto& [named, unit, bad_unit] = column.heading;
    // A name that says nothing of the quantity, as one in another language does, may still give its unit.
    if (const ColumnUnit own = column_unit(column.name, kind); !unit && !bad_unit)
      std::tie(unit, bad_unit) = std::pair(own.unit, own.bad);
    if (bad_unit || named.value_or(kind) != kind || (unit && unit->kind != kind)) refuse_unit(column, kind);
  };
  check(time, Kind::kTime);
  if (quantity != Quantity::kParameter)
    check(value, quantity == Quantity::kSpeed ? Kind::kSpeed : Kind::kLength);
  return {time, value, quantity};
}

std::vector<LawColumn> with_headings(const Table& table, const Columns& columns) {
  std::vector<LawColumn> found;
  for (const std::size_t column : columns)
    found.push_back({column, trimmed(table.names()[column]), heading_of(table.names()[column])});
  return found;
}

LawColumns law_columns(const Table& table, std::optional<Quantity> quantity,
                       const std::vector<int>& numbers) {
  if (numbers.empty() || numbers.size() == 2) {
    const std::vector<LawColumn> offered =
        with_headings(table, numbers.empty() ? table.number_columns() : table.picked_columns(numbers));
    if (const std::optional<LawColumns> named = by_names(offered, quantity)) return *named;
  }
  const std::vector<LawColumn> two =
      with_headings(table, numbers.empty() ? table.data_columns(2) : table.picked_columns(numbers));
  if (two.size() != 2) {
    throw Error(
        fmt::format("line {}: a law needs two columns, but there are {}; name two of them time, distance or "
                    "speed in a header, "
                    "or give --columns",
                    table.line(0), two.size()));
  }
  if (quantity) return as_told(two[0], two[1], *quantity);
  const LawColumn& unknown = two[0].heading.kind || two[0].name.empty() ? two[1] : two[0];
  throw Error(
      fmt::format("line {}: it is not clear what {} holds; name the columns time, distance or speed in a "
                  "header, or if the "
                  "first is the time, say with --by what the second is",
                  table.line(0), unknown.label()));
}

/// The factors that bring the columns to millimetres and to one unit of time.
struct Factors {
  double argument = 1;
  double value = 1;
  double time_unit = 0;  ///< As `LawFile` has it.
};

Factors factors_of(const LawColumns& columns) {
  const auto& [argument, value, quantity] = columns;
  const bool speed_unit = quantity == Quantity::kSpeed && value.heading.unit;
  if (columns.by_distance()) {
    if (!speed_unit && argument.unit_or(1) != 1) {
      throw Error(fmt::format(
          R"(the distance is in "{}", so the header must give the speed's unit too, such as "speed [mm/s]")",
          excerpt(argument.name)));
    }
    return {argument.unit_or(1), value.unit_or(1), speed_unit ? 1.0 : 0.0};
  }
  if (!speed_unit) return {1, quantity == Quantity::kDistance ? value.unit_or(1) : 1, argument.unit_or(0)};
  if (!argument.heading.unit && value.heading.unit->per != 1) {
    throw Error(fmt::format(
        R"(the speed is in "{}", so the header must give the time's unit too, such as "time [s]")",
        excerpt(value.name)));
  }
  return {1, value.unit_or(1) * argument.unit_or(1), argument.unit_or(1)};
}

/// Names the line of the first row that turns back or stands still for ever.
void check_rows(const Table& table, const LawColumns& columns, const std::vector<double>& at,
                const std::vector<double>& values) {
  const double way = values.back() < values.front() ? -1 : 1;
  for (std::size_t i = 0; i < at.size(); ++i) {
    const bool repeats = i > 0 && at[i] == at[i - 1] && (columns.by_distance() || values[i] == values[i - 1]);
    if (i > 0 && !repeats && at[i] <= at[i - 1]) {
      throw Error(fmt::format("line {}: the {} {} does not come after {}", table.line(i),
                              columns.by_distance() ? "distance" : "time", at[i], at[i - 1]));
    }
    if (columns.quantity == Quantity::kSpeed ? values[i] < 0
                                             : i > 0 && way * (values[i] - values[i - 1]) < 0) {
      throw Error(
          fmt::format("line {}: the law is not monotone: with {} it turns back", table.line(i), values[i]));
    }
    if (columns.by_distance() && i > 0 && !repeats && values[i] + values[i - 1] == 0) {
      throw Error(
          fmt::format("line {}: the speed is 0 from the distance {} to {}, so the end is never reached",
                      table.line(i), at[i - 1], at[i]));
    }
  }
}

LawFile law_from(const Table& table, LawColumns columns) {
  Heading& distance = (columns.by_distance() ? columns.argument : columns.value).heading;
  if (!distance.unit && (columns.by_distance() || columns.quantity == Quantity::kDistance))
    distance.unit = table.stated_unit();
  const Factors factors = factors_of(columns);
  const std::vector<double> given_arguments = table.numbers(columns.argument.column);
  const std::vector<double> given_values = table.numbers(columns.value.column);
  check_rows(table, columns, given_arguments, given_values);
  std::vector<double> arguments;
  std::vector<double> values;
  for (std::size_t i = 0; i < table.rows(); ++i) {
    const double at = factors.argument * given_arguments[i];
    const double value = factors.value * given_values[i];
    // A row that repeats the one before says nothing new.
    if (i > 0 && at == arguments.back() && value == values.back()) continue;
    arguments.push_back(at);
    values.push_back(value);
  }
  const auto make = columns.by_distance()                  ? Law::from_feeds
                    : columns.quantity == Quantity::kSpeed ? Law::from_speeds
                                                           : Law::from_distances;
  Law law = make(arguments, values);
  if (columns.quantity == Quantity::kParameter) law = {std::move(law.function)};
  return {std::move(law), texts_of(table.warnings), factors.time_unit, table.warnings};
}

}  // namespace

LawFile read_law(const std::filesystem::path& path, std::optional<Quantity> quantity,
                 const TableOptions& options) {
  std::optional<LawFile> file;
  about_file(path, [&] {
    const Text text = read_text(path);
    if (format_of(path) != Format::kJson && !trimmed(text.content).starts_with('{')) {
      const std::string plain = table_text(text.content);
      const Table table = Table::of_numbers(plain, options.decimal_mark);
      file = law_from(table, law_columns(table, quantity, options.columns));
      return;
    }
    const std::vector<SourceCurve> curves = std::move(open_json(text.content)->inventory.curves);
    if (curves.size() != 1 || curves.front().spline->dimension() != 1)
      throw Error("a law is one scalar function, whose poles have one coordinate");
    if (quantity == Quantity::kSpeed)
      throw Error("a function gives the parameter or the distance; a speed needs a table");
    const bool distance = quantity == Quantity::kDistance;
    file = {{{*curves.front().spline, distance ? Law::Kind::kDistance : Law::Kind::kParameter, distance}}};
  });
  return std::move(*file);
}

}  // namespace reparam::occt
