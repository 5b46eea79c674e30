#include "tables/columns.hpp"

#include <algorithm>

namespace reparam::occt {
namespace {

bool counts_rows(const Column& column) {
  return (column.values[0] == 0 || column.values[0] == 1) &&
         std::ranges::adjacent_find(column.values, [](double a, double b) { return b != a + 1; }) ==
             column.values.end();
}

}  // namespace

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

double millimetres(const Column& column) {
  if (column.is_named({"MM"})) return 1;
  if (column.is_named({"KM"})) return 1e6;
  if (column.is_named({"CM"})) return 10;
  if (column.is_named({"UM", "µM", "μM"})) return 1e-3;
  if (column.is_named({"M", "METRE", "METER", "METRES", "METERS"})) return 1000;
  if (column.is_named({"FT", "FEET"})) return 304.8;
  return column.is_named({"IN", "INCH", "INCHES"}) ? 25.4 : 1;
}

}  // namespace reparam::occt
