// Points, sections, laws and rational functions from files. Each function throws reparam::Error with the
// file's name, and with the line where something is wrong or ambiguous.
#pragma once

#include <filesystem>
#include <optional>
#include <span>

#include "reparam/laws.hpp"
#include "reparam/occt/api.hpp"
#include "reparam/occt/files.hpp"
#include "reparam/points.hpp"
#include "reparam/standard_form.hpp"

namespace reparam::occt {

struct TableOptions {
  /// The columns to read, counting from 1. Without them, the header or the shape of the table decides.
  std::vector<int> columns = {};
  /// '.' or ',', or zero to tell from the numbers.
  char decimal_mark = 0;
};

/// The most rows of a section table, and the most stations of an offset table.
inline constexpr std::size_t kMaxSections = 10'000;

/// The points of an offset table that share a value in its column `station` or `section`, a row or a column
/// of its grid, or a block between blank lines.
struct Station {
  std::string name;  ///< Such as "station 3".
  std::vector<Point> points;
};

struct PointFile {
  std::string title;  ///< Its title line, or the stem of its name.
  int dimension = 3;
  std::vector<Point> points = {};  ///< In millimetres, if the header names a unit.
  std::vector<std::string> warnings = {};
  /// Of an offset table, in their order along the body: the same points, parted. Otherwise empty.
  std::vector<Station> stations = {};
  /// The messages above, as data.
  std::vector<Diagnostic> warning_data = {};
  /// That of an airfoil file of OpenFAST. It is not among the points.
  std::optional<Point> reference = {};
};

/// CSV, XYZ, an offset table, or an airfoil in Selig's or Lednicer's order, which comes in Selig's.
[[nodiscard]] REPARAM_OCCT_API PointFile read_points(const std::filesystem::path& path,
                                                     const TableOptions& options = {});

/// `fit_points`, but a single point, such as the tip of a bow, gives a curve of zero length.
[[nodiscard]] REPARAM_OCCT_API PointFit fit_station(std::span<const Point> points,
                                                    const PointOptions& options = {});

struct SectionOptions {
  /// For a model or curve JSON.
  ReadOptions curves = {.holes = true};
  /// For a table, but not for the airfoil files that it names.
  TableOptions table = {};
  /// How points become curves. The points themselves decide `dimension` and `closed`.
  PointOptions points = {};
  /// Give each airfoil a pin at its leading edge. Guides, and matching by axis or radially, take no pins.
  bool pin_leading_edges = true;
  /// Refuse a section table that puts two neighbours in one plane.
  bool for_loft = true;
  /// Prepare the stations for `LoftOptions::mirror`: each starts on the centreplane, and ends where the hull
  /// does.
  bool half_hull = false;
};

struct SectionFile {
  std::vector<Section> sections = {};
  std::vector<std::string> warnings = {};
  bool from_table = false;
  /// Whether it is a table of points that nothing places in space, as a bare airfoil file is.
  bool flat = false;
  /// Those that a section table names.
  std::vector<std::filesystem::path> airfoil_files = {};
  /// The messages above, as data.
  std::vector<Diagnostic> warning_data = {};
  /// The tolerance for a loft that suits the decimals of a table's points, or 0.
  double tolerance = 0;
};

/// The sections of a file, for `match` or `loft`: the placed airfoils of a section table, the stations of an
/// offset table, one through a plain table of points, or the curves of a model.
[[nodiscard]] REPARAM_OCCT_API SectionFile read_sections(const std::filesystem::path& path,
                                                         const SectionOptions& options = {});

/// What a law's file gives for each time.
enum class Quantity { kParameter, kDistance, kSpeed };

struct LawFile {
  Law law;
  std::vector<std::string> warnings = {};
  double time_unit = 0;  ///< That of the law's times, in seconds. Zero if the file does not tell.
  /// The messages above, as data.
  std::vector<Diagnostic> warning_data = {};
};

/// A scalar function in curve JSON, which gives the parameter unless told otherwise; or a table, whose header
/// has to say what it gives unless that is told. A table of speed against distance keeps its speeds.
[[nodiscard]] REPARAM_OCCT_API LawFile read_law(const std::filesystem::path& path,
                                                std::optional<Quantity> quantity = {},
                                                const TableOptions& options = {});

struct NamedStandardForm {
  std::string name;
  StandardForm form;
};

/// The standard form of each entry of a curve JSON file, whose weights may have any sign, or which is a
/// rational function.
[[nodiscard]] REPARAM_OCCT_API std::vector<NamedStandardForm> standardize_file(
    const std::filesystem::path& path);

}  // namespace reparam::occt
