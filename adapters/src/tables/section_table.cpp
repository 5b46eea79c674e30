#include "tables/section_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <map>
#include <utility>

#include "io/input.hpp"
#include "platform/files.hpp"
#include "reparam/occt/tables.hpp"
#include "say.hpp"
#include "tables/column_unit.hpp"
#include "tables/fields.hpp"
#include "tables/openfast.hpp"
#include "tables/table.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace reparam::occt {
namespace {

namespace fs = std::filesystem;

/// Of the roles below. Those of y and z follow that of x.
enum RoleIndex : std::uint8_t {
  kFile,
  kChord,
  kTwist,
  kX,
  kY,
  kZ,
  kRadius,
  kDihedral,
  kTilt,
  kPitchAxis,
  kThickness
};

/// The names are also those of XFLR5, AVL and AeroDyn.
std::optional<Table> find_table(std::string_view text) {
  static const std::array<Role, 11> roles = {
      {{{"FILE", "FILENAME", "AIRFOIL", "AEROFOIL", "FOIL", "PROFILE", "AFILE", "BLAFID"}, true},
       {{"CHORD", "BLCHORD"}, true},
       {{"TWIST", "INCIDENCE", "AINC", "BLTWIST", "AEROTWST"}},
       {{"X", "XLE", "OFFSET", "BLSWPAC"}},
       {{"Y", "YLE", "SPAN", "BLSPN"}},
       {{"Z", "ZLE", "BLCRVAC"}},
       {{"RADIUS", "RNODES", "R"}},
       {{"DIHEDRAL"}},
       {{"TILT", "BLCRVANG"}},
       {{"PITCHAXIS", "AXIS"}},
       {{"THICKNESS", "T C"}}}};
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

fs::path file_named(const NamedFile& named, const fs::path& folder) {
  auto [name, line] = named;
  if (name.empty()) fail_at(line, "it names no airfoil file");
  std::ranges::replace(name, '\\', '/');
  fs::path file = folder;
  for (const fs::path& part : platform::to_path(name)) file = entry_like(file, part);
  if (std::error_code missing; !fs::is_regular_file(file, missing))
    fail_at(line,
            fmt::format("there is no file \"{}\"{}", excerpt(name),
                        platform::to_path(name).is_absolute() ? "" : "; names are relative to the table"));
  return file;
}

std::string text_of(const fs::path& file) { return table_text(read_text(file).content); }

class SectionTableReader {
 public:
  SectionTableReader(Table& table, char decimal_mark) : table_(table) {
    table.read_rows(kMaxSections);
    for (std::size_t role = kFile; role <= kThickness; ++role) {
      std::optional<std::size_t>& column = columns_.emplace_back(table.column_of(role));
      if (role <= kChord || !column || !table.is_empty(*column)) continue;
      if (role <= kZ) table.warnings.push_back(say("column-empty", excerpt(table.names()[*column])));
      column.reset();
    }
    if (!columns_[kY] && !is_named(kRadius, {"LE", "NOSE", "LEADING", "TE", "TRAILING"}))
      columns_[kY] = columns_[kRadius];
    columns_[kRadius].reset();
    if (columns_[kZ]) columns_[kDihedral].reset();
    // A remark may have such a name too.
    for (const RoleIndex role : {kDihedral, kTilt, kPitchAxis, kThickness}) {
      if (columns_[role] &&
          table.cell(0, column(role)).find_first_of("0123456789") == std::string_view::npos &&
          !table.cell(0, column(role)).empty())
        columns_[role].reset();
    }
    Columns numbers;
    for (const std::optional<std::size_t>& own : std::span(columns_).subspan(kChord)) {
      if (own) numbers.push_back(*own);
    }
    table.expect_numbers(numbers, decimal_mark);
    // AeroDyn's further columns are about buoyancy and the like.
    if (!is_named(kFile, {"BLAFID"})) warn_of_unused(numbers);
  }

  /// `numbered` are the airfoils that a column BlAFID counts.
  SectionTable read(const fs::path& folder, std::span<const fs::path> numbered) {
    SectionTable found = {std::vector<Placement>(table_.rows()), {}};
    read_lengths(found.rows);
    read_angles(found);
    const std::vector<double> axes = shares_of_chord(kPitchAxis, found.rows);
    const std::vector<double> thicknesses = shares_of_chord(kThickness, found.rows);
    std::map<std::string_view, fs::path> files;
    for (std::size_t row = 0; row < table_.rows(); ++row) {
      Placement& placement = found.rows[row];
      const std::size_t line = placement.line = table_.line(row);
      if (placement.chord < 0 || (placement.chord == 0 && row > 0 && row + 1 < table_.rows()))
        fail_at(
            line,
            "the chord must be positive; only in the first or the last row may it be 0, for a pointed tip");
      if (!axes.empty()) placement.pitch_axis = axes[row];
      if (!thicknesses.empty()) placement.thickness = thicknesses[row];
      if (!thicknesses.empty() && placement.chord > 0 && !(placement.thickness > 0))
        fail_at(line, "the thickness must be positive");
      const std::string_view name = table_.cell(row, column(kFile));
      if (!files.contains(name))
        files[name] = is_named(kFile, {"BLAFID"}) ? numbered_file(row, numbered)
                                                  : file_named({std::string(name), line}, folder);
      placement.file = files[name];
    }
    found.by_reference_points = is_named(kY, {"BLSPN"});
    found.warnings = std::move(table_.warnings);
    return found;
  }

 private:
  [[nodiscard]] std::size_t column(std::size_t role) const { return columns_[role].value_or(0); }
  [[nodiscard]] bool is_named(RoleIndex role, std::initializer_list<std::string_view> words) const {
    return columns_[role] && has_word(table_.names()[column(role)], words);
  }

  /// A column of numbers that has no role may be meant to place the sections, as a sweep is.
  void warn_of_unused(const Columns& used) {
    for (std::size_t own = 0; own < table_.names().size(); ++own) {
      const bool numbers_rows = own == 0 && (table_.cell(0, 0) == "0" || table_.cell(0, 0) == "1");
      if (std::ranges::count(used, own) == 0 && own != column(kFile) && is_numeric(table_.cell(0, own)) &&
          !numbers_rows)
        table_.warnings.push_back(say("column-unused", excerpt(table_.names()[own])));
    }
  }

  [[nodiscard]] fs::path numbered_file(std::size_t row, std::span<const fs::path> numbered) const {
    if (numbered.empty()) fail_at(table_.header_line(), say("airfoils-numbered"));
    const double number = table_.number(row, column(kFile));
    if (number < 1 || number > static_cast<double>(numbered.size()) || number != std::floor(number))
      fail_at(table_.line(row), say("airfoil-not-listed", number, numbered.size()));
    return numbered[static_cast<std::size_t>(number) - 1];
  }

  void read_lengths(std::vector<Placement>& rows) {
    std::vector<std::size_t> roles = {kChord, kX, kY, kZ};
    std::erase_if(roles, [&](std::size_t role) { return !columns_[role]; });
    Columns lengths;
    for (const std::size_t role : roles) lengths.push_back(column(role));
    const std::vector<double> units = table_.length_units(lengths);
    for (std::size_t row = 0; row < rows.size(); ++row) {
      for (std::size_t i = 0; i < roles.size(); ++i)
        (i == 0 ? rows[row].chord : rows[row].position.at(roles[i] - kX)) =
            units[i] * table_.number(row, lengths[i]);
    }
  }

  /// In radians, for so many rows. Empty without the column.
  std::vector<double> angles(RoleIndex role, std::size_t count) {
    const double unit = columns_[role] ? table_.angle_unit(column(role)) : 0;
    std::vector<double> values;
    for (std::size_t row = 0; columns_[role] && row < count; ++row)
      values.push_back(unit * table_.number(row, column(role)));
    return values;
  }

  void read_angles(SectionTable& found) {
    std::vector<Placement>& rows = found.rows;
    // A wind turbine's twist is positive towards feather, which is nose down.
    const double sense = is_named(kTwist, {"BLTWIST", "AEROTWST"}) ? -1 : 1;
    for (std::size_t row = 0; const double twist : angles(kTwist, rows.size()))
      rows[row++].twist = sense * twist;
    for (std::size_t row = 0; const double tilt : angles(kTilt, rows.size())) rows[row++].tilt = tilt;
    // As in XFLR5, a row's dihedral is that of the panel after it, and y is measured along the panels.
    found.dihedrals = angles(kDihedral, rows.size() - 1);
    double before = rows.front().position[1];
    for (std::size_t k = 0; k < found.dihedrals.size(); ++k) {
      Point& next = rows[k + 1].position;
      const double length = next[1] - std::exchange(before, next[1]);
      next[1] = rows[k].position[1] + length * std::cos(found.dihedrals[k]);
      next[2] = rows[k].position[2] + std::abs(length) * std::sin(found.dihedrals[k]);
      if (length < 0) found.dihedrals[k] *= -1;  // A left wing rises against the axis.
    }
  }

  /// A column with a unit of length, of percentages, or of plain shares. Empty without the column.
  std::vector<double> shares_of_chord(RoleIndex role, const std::vector<Placement>& rows) {
    if (!columns_[role]) return {};
    const std::string& name = table_.names()[column(role)];
    std::vector<double> values = table_.numbers(column(role));
    const bool percent = name.find('%') != std::string::npos || has_word(name, {"PERCENT"});
    const std::optional<option::Unit> unit = column_unit(name, option::Unit::Kind::kLength).unit;
    if (!percent && unit) {
      const double size = table_.length_units({column(role)}).front();
      for (std::size_t row = 0; row < rows.size(); ++row)
        values[row] *= rows[row].chord > 0 ? size / rows[row].chord : 0;
    } else if (percent || std::ranges::max(values) > 1) {
      if (!percent) table_.warnings.push_back(say("taken-as-percent", excerpt(name)));
      for (double& value : values) value /= 100;
    }
    return values;
  }

  Table& table_;
  std::vector<std::optional<std::size_t>> columns_;  ///< Of each role that is used.
};

SectionTable read_aerodyn(const AeroDynInput& input, const fs::path& folder) {
  std::vector<fs::path> others = {file_named(input.blade, folder)};
  std::vector<fs::path> airfoils;
  for (const NamedFile& named : input.airfoils) {
    const fs::path file = others.emplace_back(file_named(named, folder));
    about_file(file, [&] {
      const std::optional<NamedFile> coordinates = coordinates_file(text_of(file));
      airfoils.push_back(coordinates ? file_named(*coordinates, file.parent_path()) : file);
    });
  }
  SectionTable found;
  about_file(others.front(), [&] {
    const std::string text = text_of(others.front());
    std::optional<Table> table = find_table(counted_blade_rows(text));
    if (!table) throw Error("this is no blade of AeroDyn, as it lacks the columns BlChord and BlAFID");
    found = SectionTableReader(*table, '.').read(folder, airfoils);
  });
  found.other_files = std::move(others);
  return found;
}

}  // namespace

bool is_section_table(std::string_view text) { return find_table(text).has_value(); }

std::optional<SectionTable> read_section_table(std::string_view text, const fs::path& folder,
                                               char decimal_mark) {
  if (const std::optional<AeroDynInput> input = read_aerodyn_input(text)) return read_aerodyn(*input, folder);
  std::optional<Table> table = find_table(counted_blade_rows(text));
  if (!table) return {};
  return SectionTableReader(*table, decimal_mark).read(folder, {});
}

}  // namespace reparam::occt
