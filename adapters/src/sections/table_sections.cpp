#include "sections/table_sections.hpp"

#include <algorithm>
#include <cmath>
#include <gp_Vec.hxx>
#include <numbers>

#include "geometry/transform.hpp"
#include "remarks.hpp"
#include "sections/hull.hpp"
#include "sections/point_section.hpp"
#include "sections/wing.hpp"
#include "tables/point_table.hpp"
#include "tables/section_table.hpp"
#include "tables/table.hpp"
#include "text/strings.hpp"

namespace reparam::occt {
namespace {

double degrees_at(const Point& a, const Point& b, const Point& c) {
  const gp_Vec in(to_pnt(a), to_pnt(b));
  const gp_Vec out(to_pnt(b), to_pnt(c));
  return std::atan2(in.CrossMagnitude(out), in.Dot(out)) * 180 / std::numbers::pi;
}

/// A station whose last point is its first is closed, and smooth there unless it turns right round.
Section station_section(const Station& station, PointOptions options, std::vector<Diagnostic>& warnings) {
  constexpr double kTrailingEdge = 120;  // Degrees: that of a thick airfoil. A square's corners turn by less.
  std::vector<Point> points = station.points;
  points.erase(std::unique(points.begin(), points.end()), points.end());
  options.closed = points.size() > 3 && points.front() == points.back() &&
                   degrees_at(points[points.size() - 2], points[0], points[1]) < kTrailingEdge;
  options.keep_shape = options.keep_shape && points.front() != points.back();
  return section_of(station.name, fit_section(station.name, points, options), warnings);
}

/// A chine turns much more than the points beside it. Where a section has kept one, it has a pole.
void warn_of_chine(const std::vector<Station>& stations, SectionFile& file) {
  // In degrees, and as a multiple of the turn at either neighbour. A round bilge stays below one or the
  // other.
  constexpr double kChine = 30;
  constexpr double kAbrupt = 4;
  for (std::size_t k = 0; k < stations.size(); ++k) {
    const std::vector<Point>& points = stations[k].points;
    const auto turn = [&](std::size_t i) {
      return i == 0 || i + 1 == points.size() ? 0 : degrees_at(points[i - 1], points[i], points[i + 1]);
    };
    for (std::size_t i = 1; points.size() > 3 && i + 1 < points.size(); ++i) {
      if (turn(i) < std::max(kChine, kAbrupt * std::max(turn(i - 1), turn(i + 1)))) continue;
      if (std::ranges::count(file.sections[k].curve.poles(), points[i]) > 0) continue;
      file.warning_data.push_back(say("chine-rounded", stations[k].name, turn(i), points[i]));
      return;
    }
  }
}

SectionFile point_sections(PointFile points, const SectionOptions& options) {
  SectionFile file = {.warning_data = std::move(points.warning_data)};
  file.flat = std::ranges::all_of(points.points, [](const Point& point) { return point[2] == 0; }) &&
              (points.stations.empty() || points.dimension == 2);
  PointOptions fit = options.points;
  fit.keep_shape = fit.keep_shape || (!points.stations.empty() && fit.degree == 3 && fit.poles == 0);
  if (points.stations.empty()) points.stations = {{points.title, std::move(points.points)}};
  if (options.half_hull) trim_half_hull(points.stations, file.warning_data);
  std::vector<Rounding> roundings;
  for (const Station& station : points.stations) {
    file.sections.push_back(station_section(station, fit, file.warning_data));
    roundings.push_back(rounding_of(station.points));
  }
  if (fit.corner_angle == PointOptions{}.corner_angle) warn_of_chine(points.stations, file);
  file.tolerance = suitable_tolerance(std::move(roundings));
  return file;
}

/// A table that names airfoil files was meant as a section table, whatever else is wrong with it.
PointFile points_or_hint(std::string text, const std::filesystem::path& path, const TableOptions& options) {
  constexpr std::size_t kHead = 4096;  // Bytes: room for a title and the first rows.
  const bool names_files =
      upper_case(std::string_view(text).substr(0, kHead)).find(".DAT") != std::string::npos;
  try {
    return points_in(std::move(text), path, options);
  } catch (const Error& error) {
    if (!names_files) throw;
    throw Error(say("meant-as-section-table", error));
  }
}

}  // namespace

SectionFile table_sections(std::string_view content, const std::filesystem::path& path,
                           const SectionOptions& options) {
  std::string text = table_text(content);
  std::optional<SectionTable> table =
      read_section_table(text, path.parent_path(), options.table.decimal_mark);
  SectionFile file = table ? wing_sections(std::move(*table), options)
                           : point_sections(points_or_hint(std::move(text), path, options.table), options);
  file.from_table = true;
  file.warnings = texts_of(file.warning_data);
  return file;
}

}  // namespace reparam::occt
