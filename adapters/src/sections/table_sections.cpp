#include "sections/table_sections.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <gp_Vec.hxx>
#include <map>
#include <numbers>
#include <numeric>

#include "geometry/transform.hpp"
#include "io/input.hpp"
#include "platform/files.hpp"
#include "remarks.hpp"
#include "sections/airfoil.hpp"
#include "tables/lines.hpp"
#include "tables/point_table.hpp"
#include "tables/section_table.hpp"
#include "tables/table.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace reparam::occt {
namespace {

/// Degrees. Where points turn right round, as at the nose of a wedge, no smooth curve is meant. A round nose
/// turns by less at one point, even in a coarse table: by about 110 for a NACA 0006 at NACA's own stations.
constexpr double kKnifeEdge = 150;

/// Matching works on every span of a section. Tables have far fewer points; more are a scan, to be fitted
/// first.
constexpr std::size_t kMaxSectionPoints = 100'000;

double degrees_at(const Point& a, const Point& b, const Point& c) {
  const gp_Vec in(to_pnt(a), to_pnt(b));
  const gp_Vec out(to_pnt(b), to_pnt(c));
  return std::atan2(in.CrossMagnitude(out), in.Dot(out)) * 180 / std::numbers::pi;
}

/// The curve through the points, or near them. `periodic` leaves no corner where its ends meet.
PointFit fit_through(const std::string& name, const std::vector<Point>& points, bool periodic,
                     PointOptions options) {
  if (points.size() > kMaxSectionPoints)
    throw Error(fmt::format("{} has more than the limit of {} points", name, kMaxSectionPoints));
  options.dimension = 3;
  options.closed = periodic;
  try {
    return fit_station(points, options);
  } catch (const Error& error) {
    throw Error(say("named", name, error));
  }
}

Section section_of(std::string name, PointFit fit, std::vector<Diagnostic>& warnings) {
  if (!fit.reason.empty()) warnings.push_back(say("named", name, fit.reason_data));
  if (fit.crosses_itself) warnings.push_back(say("named", name, fit.note_data.back()));
  return {std::move(name), std::move(fit.curve)};
}

/// At a cusped trailing edge the free ends of a spline may swing across each other, though the points do not.
/// A further point in the middle of each side's last step holds them to the polygon.
PointFit fit_airfoil(const std::string& name, std::vector<Point> points, PointOptions options) {
  constexpr int kRounds = 3;  // Each halves the swing. If the sides still cross, their points do.
  options.corner_angle = std::min(options.corner_angle, kKnifeEdge);
  const auto middle = [](const Point& a, const Point& b) {
    return Point{std::midpoint(a[0], b[0]), std::midpoint(a[1], b[1]), std::midpoint(a[2], b[2])};
  };
  PointFit plain = fit_through(name, points, false, options);
  for (int round = 0; plain.crosses_itself && round < kRounds; ++round) {
    points.insert(points.begin() + 1, middle(points[0], points[1]));
    points.insert(points.end() - 1, middle(points[points.size() - 2], points.back()));
    if (PointFit held = fit_through(name, points, false, options); !held.crosses_itself) return held;
  }
  return plain;
}

/// A station whose last point is its first is closed, and smooth there unless it turns right round.
Section station_section(const Station& station, const PointOptions& options,
                        std::vector<Diagnostic>& warnings) {
  constexpr double kTrailingEdge = 120;  // Degrees: that of a thick airfoil. A square's corners turn by less.
  std::vector<Point> points = station.points;
  points.erase(std::unique(points.begin(), points.end()), points.end());
  const bool periodic = points.size() > 3 && points.front() == points.back() &&
                        degrees_at(points[points.size() - 2], points[0], points[1]) < kTrailingEdge;
  return section_of(station.name, fit_through(station.name, points, periodic, options), warnings);
}

/// A chine turns much more than the points beside it, and a spline overshoots it.
void warn_of_chine(const std::vector<Station>& stations, std::vector<Diagnostic>& warnings) {
  // In degrees, and as a multiple of the turn at either neighbour. A round bilge stays below one or the
  // other.
  constexpr double kChine = 30;
  constexpr double kAbrupt = 4;
  for (const Station& station : stations) {
    const std::vector<Point>& points = station.points;
    const auto turn = [&](std::size_t i) {
      return i == 0 || i + 1 == points.size() ? 0 : degrees_at(points[i - 1], points[i], points[i + 1]);
    };
    for (std::size_t i = 1; points.size() > 3 && i + 1 < points.size(); ++i) {
      if (turn(i) < std::max(kChine, kAbrupt * std::max(turn(i - 1), turn(i + 1)))) continue;
      warnings.push_back(say("chine-rounded", station.name, turn(i), points[i]));
      return;
    }
  }
}

SectionFile point_sections(PointFile points, const SectionOptions& options) {
  SectionFile file = {.warning_data = std::move(points.warning_data)};
  file.flat = std::ranges::all_of(points.points, [](const Point& point) { return point[2] == 0; }) &&
              (points.stations.empty() || points.dimension == 2);
  if (points.stations.empty()) points.stations = {{points.title, std::move(points.points)}};
  for (const Station& station : points.stations)
    file.sections.push_back(station_section(station, options.points, file.warning_data));
  if (options.points.corner_angle == PointOptions{}.corner_angle)
    warn_of_chine(points.stations, file.warning_data);
  return file;
}

/// The sections lie across y, or across z if they spread further along that, as a fin's do.
std::size_t span_axis(const std::vector<Placement>& rows) {
  const auto spread = [&](std::size_t axis) {
    const auto place = [&](const Placement& row) { return row.leading_edge[axis]; };
    return place(*std::ranges::max_element(rows, {}, place)) -
           place(*std::ranges::min_element(rows, {}, place));
  };
  return spread(2) > spread(1) ? 2 : 1;
}

/// Twist turns the airfoil about its origin, and lifts the nose towards the upper side.
Point placed(const Point& point, const Placement& row, std::size_t span) {
  const double cosine = row.chord * std::cos(row.twist);
  const double sine = row.chord * std::sin(row.twist);
  Point at = row.leading_edge;
  at[0] += cosine * point[0] + sine * point[1];
  at[3 - span] += cosine * point[1] - sine * point[0];
  return at;
}

Section wing_section(const std::string& name, const Airfoil& airfoil, const Placement& row, std::size_t span,
                     const SectionOptions& options, std::vector<Diagnostic>& warnings) {
  std::vector<Point> points;
  points.reserve(airfoil.points.size());
  for (const Point& point : airfoil.points) points.push_back(placed(point, row, span));
  Section section = section_of(name, fit_airfoil(name, points, options.points), warnings);
  if (row.chord == 0) return section;
  if (points.front() != points.back()) {
    const Curve base({3, 1, {0, 0, 1, 1}, {points.back(), points.front()}});
    // The fit passes through both ends, so any gap is roundoff.
    section = joined(section.name, std::array{section.curve, base}, INFINITY);
  }
  if (options.pin_leading_edges) section.pins.push_back(placed(airfoil.leading_edge, row, span));
  return section;
}

Airfoil read_airfoil(const Placement& row, std::vector<Diagnostic>& warnings) {
  try {
    PointFile points = read_points(row.file);
    Airfoil airfoil;
    about_file(row.file, [&] { airfoil = airfoil_of(points, points.warning_data); });
    for (const Diagnostic& warning : points.warning_data)
      warnings.push_back(say("named", as_utf8(platform::to_text(row.file.filename())), warning));
    return airfoil;
  } catch (const Error& error) {
    fail_at(row.line, error.diagnostic());
  }
}

SectionFile wing_sections(SectionTable table, const SectionOptions& options) {
  SectionFile file = {.warning_data = std::move(table.warnings)};
  const std::size_t span = span_axis(table.rows);
  std::map<std::filesystem::path, Airfoil> airfoils;
  for (std::size_t k = 0; k < table.rows.size(); ++k) {
    const Placement& row = table.rows[k];
    if (options.for_loft && k > 0 && row.leading_edge[span] == table.rows[k - 1].leading_edge[span])
      fail_at(row.line,
              fmt::format("its section lies in the plane of the one before, so no loft goes between "
                          "them; give each row its own {}, along the span",
                          "xyz"[span]));
    if (!airfoils.contains(row.file)) {
      airfoils[row.file] = read_airfoil(row, file.warning_data);
      file.airfoil_files.push_back(row.file);
    }
    file.sections.push_back(
        wing_section(fmt::format("section {} ({})", k + 1, as_utf8(platform::to_text(row.file.filename()))),
                     airfoils[row.file], row, span, options, file.warning_data));
  }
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
