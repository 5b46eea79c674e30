// Picks the columns of a table that hold a law.
#include <fmt/core.h>

#include "io/input.hpp"
#include "json/json_file.hpp"
#include "reparam/occt/tables.hpp"
#include "tables/columns.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace reparam::occt {
namespace {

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
