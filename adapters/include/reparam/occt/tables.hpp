// Points, laws and rational functions from files. Each function throws reparam::Error with the file's name,
// and with the line where something is wrong or ambiguous.
#pragma once

#include <filesystem>
#include <optional>

#include "reparam/laws.hpp"
#include "reparam/occt/api.hpp"
#include "reparam/standard_form.hpp"

namespace reparam::occt {

struct TableOptions {
  /// The columns to read, counting from 1. Without them, the header or the shape of the table decides.
  std::vector<int> columns = {};
  /// '.' or ',', or zero to tell from the numbers.
  char decimal_mark = 0;
};

struct PointFile {
  std::string title;  ///< Its title line, or the stem of its name.
  int dimension = 3;
  std::vector<Point> points = {};  ///< In millimetres, if the header names a unit.
  std::vector<std::string> warnings = {};
};

/// CSV, XYZ, or an airfoil in Selig's or Lednicer's order.
[[nodiscard]] REPARAM_OCCT_API PointFile read_points(const std::filesystem::path& path,
                                                     const TableOptions& options = {});

/// What a law's file gives for each time.
enum class Quantity { kParameter, kDistance, kSpeed };

struct LawFile {
  Law law;
  std::vector<std::string> warnings = {};
  double time_unit = 0;  ///< That of the law's times, in seconds. Zero if the file does not tell.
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
