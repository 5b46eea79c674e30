#include "tables/section_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>

#include "platform/files.hpp"
#include "reparam/occt/tables.hpp"
#include "say.hpp"
#include "tables/fields.hpp"
#include "tables/table.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace reparam::occt {
namespace {

namespace fs = std::filesystem;

/// Of the roles below. Those of y and z follow that of x.
enum RoleIndex : std::uint8_t { kFile, kChord, kTwist, kX };

std::optional<Table> find_table(std::string_view text) {
  static const std::array<Role, 6> roles = {
      {{{"FILE", "FILENAME", "AIRFOIL", "AEROFOIL", "FOIL", "PROFILE"}, true},
       {{"CHORD"}, true},
       {{"TWIST", "INCIDENCE"}},
       {{"X", "XLE"}},
       {{"Y", "YLE", "SPAN"}},
       {{"Z", "ZLE"}}}};
  return Table::with_roles(text, roles, 2);
}

std::string folded(const fs::path& name) {
  return upper_case(with_plain_signs(as_utf8(platform::to_text(name))));
}

/// The entry of that name. Failing that, the only one that differs from it as a table made on Windows may: by
/// letter case, or by leaving out ".dat".
fs::path entry_like(const fs::path& folder, const fs::path& name) {
  std::error_code missing;
  if (fs::exists(folder / name, missing)) return folder / name;
  const std::string wanted = folded(name);
  std::vector<fs::path> found;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder.empty() ? "." : folder, missing)) {
    const std::string other = folded(entry.path().filename());
    if (other == wanted || other == wanted + ".DAT") found.push_back(entry.path().filename());
  }
  return folder / (found.size() == 1 ? found.front() : name);
}

fs::path file_named(std::string name, const fs::path& folder, std::size_t line) {
  if (name.empty()) fail_at(line, "it names no airfoil file");
  std::ranges::replace(name, '\\', '/');
  fs::path file = folder;
  for (const fs::path& part : platform::to_path(name)) file = entry_like(file, part);
  if (std::error_code missing; !fs::is_regular_file(file, missing))
    fail_at(line,
            fmt::format("there is no airfoil file \"{}\"{}", excerpt(name),
                        platform::to_path(name).is_absolute() ? "" : "; names are relative to the table"));
  return file;
}

/// A column of numbers that has no role may be meant to place the sections, as a dihedral or a sweep is.
void warn_of_unused(Table& table, std::span<const std::size_t> used) {
  for (std::size_t column = 0; column < table.names().size(); ++column) {
    const bool numbers_rows = column == 0 && (table.cell(0, 0) == "0" || table.cell(0, 0) == "1");
    if (std::ranges::count(used, column) == 0 && column != table.column_of(kFile) &&
        is_numeric(table.cell(0, column)) && !numbers_rows)
      table.warnings.push_back(say("column-unused", excerpt(table.names()[column])));
  }
}

}  // namespace

bool is_section_table(std::string_view text) { return find_table(text).has_value(); }

std::optional<SectionTable> read_section_table(std::string_view text, const fs::path& folder,
                                               char decimal_mark) {
  std::optional<Table> table = find_table(text);
  if (!table) return {};
  table->read_rows(kMaxSections);
  const auto filled = [&](std::size_t role) {
    const std::optional<std::size_t> column = table->column_of(role);
    if (!column || !table->is_empty(*column)) return column;
    table->warnings.push_back(say("column-empty", excerpt(table->names()[*column])));
    return std::optional<std::size_t>();
  };
  std::vector<std::size_t> lengths = {table->column_of(kChord).value_or(0)};
  std::vector<std::size_t> axes;  // Of the lengths after the chord.
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (const std::optional<std::size_t> column = filled(kX + axis)) {
      lengths.push_back(*column);
      axes.push_back(axis);
    }
  }
  const std::optional<std::size_t> twist = filled(kTwist);
  std::vector<std::size_t> numbers = lengths;
  if (twist) numbers.push_back(*twist);
  table->expect_numbers(numbers, decimal_mark);
  warn_of_unused(*table, numbers);
  const std::vector<double> units = table->length_units(lengths);
  const double twist_unit = twist ? table->angle_unit(*twist) : 0;

  SectionTable found = {{}, std::move(table->warnings)};
  std::map<std::string_view, fs::path> files;
  for (std::size_t row = 0; row < table->rows(); ++row) {
    const std::size_t line = table->line(row);
    Placement placement = {line, {}, units[0] * table->number(row, lengths[0])};
    for (std::size_t i = 0; i < axes.size(); ++i)
      placement.leading_edge.at(axes[i]) = units[i + 1] * table->number(row, lengths[i + 1]);
    if (twist) placement.twist = twist_unit * table->number(row, *twist);
    if (placement.chord < 0 || (placement.chord == 0 && row > 0 && row + 1 < table->rows()))
      fail_at(line,
              "the chord must be positive; only in the first or the last row may it be 0, for a pointed tip");
    const std::string_view name = table->cell(row, table->column_of(kFile).value_or(0));
    if (!files.contains(name)) files[name] = file_named(std::string(name), folder, line);
    placement.file = files[name];
    found.rows.push_back(std::move(placement));
  }
  return found;
}

}  // namespace reparam::occt
