#include "sections/wing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>

#include "io/input.hpp"
#include "platform/files.hpp"
#include "say.hpp"
#include "sections/airfoil.hpp"
#include "sections/point_section.hpp"
#include "tables/lines.hpp"
#include "text/encoding.hpp"

namespace reparam::occt {
namespace {

/// Degrees. Where points turn right round, as at the nose of a wedge, no smooth curve is meant. A round nose
/// turns by less at one point, even in a coarse table: by about 110 for a NACA 0006 at NACA's own stations.
constexpr double kKnifeEdge = 150;

/// At a cusped trailing edge the free ends of a spline may swing across each other, though the points do not.
/// A further point in the middle of each side's last step holds them to the polygon.
PointFit fit_airfoil(const std::string& name, std::vector<Point> points, PointOptions options) {
  constexpr int kRounds = 3;  // Each halves the swing. If the sides still cross, their points do.
  options.closed = false;
  options.corner_angle = std::min(options.corner_angle, kKnifeEdge);
  const auto middle = [](const Point& a, const Point& b) {
    return Point{std::midpoint(a[0], b[0]), std::midpoint(a[1], b[1]), std::midpoint(a[2], b[2])};
  };
  PointFit plain = fit_section(name, points, options);
  for (int round = 0; plain.crosses_itself && round < kRounds; ++round) {
    points.insert(points.begin() + 1, middle(points[0], points[1]));
    points.insert(points.end() - 1, middle(points[points.size() - 2], points.back()));
    if (PointFit held = fit_section(name, points, options); !held.crosses_itself) return held;
  }
  return plain;
}

/// The sections lie across y, or across z if they spread further along that, as a fin's do.
std::size_t span_axis(const std::vector<Placement>& rows) {
  const auto spread = [&](std::size_t axis) {
    const auto place = [&](const Placement& row) { return row.position[axis]; };
    return place(*std::ranges::max_element(rows, {}, place)) -
           place(*std::ranges::min_element(rows, {}, place));
  };
  return spread(2) > spread(1) ? 2 : 1;
}

/// Puts the points of an airfoil of unit chord into space.
struct Placer {
  const Placement& row;
  std::size_t span;
  Point pivot;      ///< The point of the airfoil that lies at the row's position.
  double tilt = 0;  ///< Of its plane. A positive one suits a wing that rises along the span's axis.

  /// Twist lifts the nose towards the upper side.
  Point operator()(const Point& point) const {
    const double cosine = row.chord * std::cos(row.twist);
    const double sine = row.chord * std::sin(row.twist);
    const double up = cosine * (point[1] - pivot[1]) - sine * (point[0] - pivot[0]);
    Point at = row.position;
    at[0] += cosine * (point[0] - pivot[0]) + sine * (point[1] - pivot[1]);
    at[3 - span] += std::cos(tilt) * up;
    at[span] -= std::sin(tilt) * up;
    return at;
  }
};

/// The angle by which each panel rises. Only what its leading and trailing edges both do counts, because on a
/// twisted blade they go opposite ways as the chord changes.
std::vector<double> dihedrals_of(const std::vector<Placer>& placers) {
  const std::size_t span = placers.front().span;
  const double way = placers.back().row.position[span] < placers.front().row.position[span] ? -1 : 1;
  std::vector<double> angles;
  for (std::size_t k = 1; k < placers.size(); ++k) {
    const auto angle_at = [&](double x) {
      const Point from = placers[k - 1]({x, 0, 0});
      const Point to = placers[k]({x, 0, 0});
      return std::atan2(way * (to[3 - span] - from[3 - span]), way * (to[span] - from[span]));
    };
    angles.push_back(std::clamp(0.0, std::min(angle_at(0), angle_at(1)), std::max(angle_at(0), angle_at(1))));
  }
  return angles;
}

/// A section halves the angle between its two panels, unless its row has a tilt.
void tilt_sections(std::vector<Placer>& placers, const SectionTable& table) {
  // Across a gentler dihedral, an upright section loses under 3.5% of its thickness. Ribs are built upright
  // there, and a root stays in the plane of symmetry.
  constexpr double kSteep = 15 * std::numbers::pi / 180;
  const std::vector<double> panels = table.dihedrals.empty() ? dihedrals_of(placers) : table.dihedrals;
  for (std::size_t k = 0; k < placers.size() && !panels.empty(); ++k) {
    const double own = std::midpoint(panels[k > 0 ? k - 1 : 0], panels[std::min(k, panels.size() - 1)]);
    const bool follows = std::abs(own) > kSteep || (k > 0 && !table.dihedrals.empty());
    placers[k].tilt = placers[k].row.tilt.value_or(follows ? own : 0);
  }
}

void check_apart(const Placer& before, const Placer& placer) {
  const std::size_t span = placer.span;
  const auto step = [&](std::size_t axis) { return placer.row.position[axis] - before.row.position[axis]; };
  const double tilt = std::midpoint(before.tilt, placer.tilt);
  if (std::cos(tilt) * step(span) + std::sin(tilt) * step(3 - span) == 0)
    fail_at(placer.row.line,
            fmt::format("its section lies in the plane of the one before, so no loft goes between "
                        "them; give each row its own {}, along the span",
                        "xyz"[span]));
}

Section wing_section(const std::string& name, const Airfoil& airfoil, const Placer& place,
                     const SectionOptions& options, std::vector<Diagnostic>& warnings) {
  std::vector<Point> points =
      place.row.thickness > 0 ? with_thickness(airfoil.points, place.row.thickness) : airfoil.points;
  std::ranges::transform(points, points.begin(), place);
  Section section = section_of(name, fit_airfoil(name, points, options.points), warnings);
  if (place.row.chord == 0) return section;
  if (points.front() != points.back()) {
    const Curve base({3, 1, {0, 0, 1, 1}, {points.back(), points.front()}});
    // The fit passes through both ends, so any gap is roundoff.
    section = joined(section.name, std::array{section.curve, base}, INFINITY);
  }
  if (options.pin_leading_edges) section.pins.push_back(place(airfoil.leading_edge));
  return section;
}

std::string name_of(const Placement& row) { return as_utf8(platform::to_text(row.file.filename())); }

Airfoil read_airfoil(const Placement& row, std::vector<Diagnostic>& warnings) {
  try {
    PointFile points = read_points(row.file);
    Airfoil airfoil;
    about_file(row.file, [&] { airfoil = airfoil_of(points, points.warning_data); });
    for (const Diagnostic& warning : points.warning_data)
      warnings.push_back(say("named", name_of(row), warning));
    return airfoil;
  } catch (const Error& error) {
    fail_at(row.line, error.diagnostic());
  }
}

}  // namespace

SectionFile wing_sections(SectionTable table, const SectionOptions& options) {
  SectionFile file = {.airfoil_files = std::move(table.other_files),
                      .warning_data = std::move(table.warnings)};
  const std::size_t span = table.dihedrals.empty() ? span_axis(table.rows) : 1;
  std::map<std::filesystem::path, Airfoil> airfoils;
  std::vector<Placer> placers;
  for (const Placement& row : table.rows) {
    if (!airfoils.contains(row.file)) {
      airfoils[row.file] = read_airfoil(row, file.warning_data);
      file.airfoil_files.push_back(row.file);
    }
    const Point usual = table.by_reference_points ? airfoils[row.file].reference : Point{};
    placers.push_back({row, span, row.pitch_axis ? Point{*row.pitch_axis, 0, 0} : usual});
  }
  tilt_sections(placers, table);
  std::vector<Rounding> roundings;
  for (std::size_t k = 0; k < placers.size(); ++k) {
    const Placement& row = table.rows[k];
    const Airfoil& airfoil = airfoils[row.file];
    if (options.for_loft && k > 0) check_apart(placers[k - 1], placers[k]);
    file.sections.push_back(wing_section(fmt::format("section {} ({})", k + 1, name_of(row)), airfoil,
                                         placers[k], options, file.warning_data));
    roundings.push_back({row.chord, row.chord * airfoil.rounding});
  }
  file.tolerance = suitable_tolerance(std::move(roundings));
  return file;
}

}  // namespace reparam::occt
