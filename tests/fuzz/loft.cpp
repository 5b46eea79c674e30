// Matching and lofting. The sections run through the rows of a grid of points, and the guides through its
// columns, so that the two do cross.
#include "reparam/loft.hpp"

#include <numbers>

#include "choices.hpp"
#include "nearest.hpp"
#include "reparam/points.hpp"
#include "support/promises.hpp"
#include "targets.hpp"

namespace reparam::fuzz {
namespace {

using Grid = std::vector<std::vector<Point>>;

/// Each row lies in a plane of its own height, and runs once around the z axis, or half way.
Grid any_grid(Choices& choose, bool closed) {
  Grid grid(choose.whole(2, 4));
  const int columns = choose.whole(4, 6);
  const double step = (closed ? 2 : 1) * std::numbers::pi / columns;
  double z = 0;
  for (std::vector<Point>& row : grid) {
    z += choose.between(2, 10);
    const double size = choose.between(4, 10);
    const double twist = choose.between(0, 0.5);
    const double roughness = choose.whole(0, 2) * 0.15;
    for (int j = 0; j < columns; ++j) {
      const double radius = size * (1 + roughness * choose.between(-1, 1));
      row.push_back({radius * std::cos(twist + j * step), radius * std::sin(twist + j * step), z});
    }
  }
  return grid;
}

/// A polygon or a spline, in either direction.
Section through(std::vector<Point> points, bool closed, Choices& choose) {
  if (choose.one_in(4)) std::ranges::reverse(points);
  const int degree = std::min(choose.whole(1, 3), static_cast<int>(points.size()) - 1);
  return {"a curve", fit_points(points, {.degree = degree, .closed = closed}).curve};
}

/// Some miss their sections a little.
std::vector<Section> any_guides(const Grid& grid, Choices& choose) {
  std::vector<Section> guides;
  for (std::size_t j = 0; j < grid.front().size(); ++j) {
    if (!choose.one_in(2)) continue;
    std::vector<Point> column;
    for (const std::vector<Point>& row : grid) column.push_back(row[j]);
    column.back()[0] += choose.flaw(kOptions.tolerance);
    guides.push_back(through(column, false, choose));
  }
  return guides;
}

void check_matching(const Matching& matching) {
  const Curve& first = matching.sections.front().result.curve;
  for (const MatchedSection& section : matching.sections) {
    const Result& result = section.result;
    require(result.curve.degree() == first.degree() && result.curve.knots() == first.knots(),
            "matched sections share their degree and knots");
    require_within(result.certificate.deviation, kOptions.tolerance, "a section keeps the tolerance");
    require_within(support::measured_deviation(section.aligned, result, 3),
                   result.certificate.deviation + kRoundoff, "a section keeps its bound");
  }
}

/// The line of the surface on which the parameter of a direction has this value.
SampledPath line_of(const Surface& surface, int direction, double value) {
  return {
      [=, &surface](double t) { return direction == 0 ? surface.point(value, t) : surface.point(t, value); },
      surface.data().knots[1 - direction], surface.domain(1 - direction)};
}

void check_sections(const Loft& found, const std::vector<Section>& sections) {
  const Wall& wall = found.walls.front();
  require(found.order.size() == sections.size(), "each section is in the loft");
  for (std::size_t k = 0; k < sections.size(); ++k) {
    const double bound = found.section_distances.empty()
                             ? wall.matching.sections.at(k).result.certificate.deviation
                             : found.section_distances.at(k);
    const double distance =
        line_of(wall.surface, 1, wall.stations.at(k)).distance_from(sections.at(found.order[k]).curve);
    require_within(distance, bound + kRoundoff, "the surface passes a section within its bound");
    require(bound <= kOptions.tolerance || !found.faults.empty(), "a missed section is a fault");
  }
}

/// Each guide lies along the surface's line at a pin, or at an end.
void check_guides(const Loft& found, const std::vector<Section>& guides) {
  const Wall& wall = found.walls.front();
  std::vector<double> places = wall.matching.pins;
  places.insert(places.end(), {wall.surface.domain(0).lower, wall.surface.domain(0).upper});
  for (std::size_t j = 0; j < guides.size(); ++j) {
    const double bound = found.guide_distances.at(j);
    double least = INFINITY;
    for (const double u : places)
      least = std::min(least, line_of(wall.surface, 0, u).distance_from(guides[j].curve));
    require_within(least, bound + kRoundoff, "the surface passes a guide within its bound");
    require(bound <= kOptions.tolerance || !found.faults.empty(), "a missed guide is a fault");
  }
}

}  // namespace

void make_loft(const std::string& bytes) {
  Choices choose(bytes);
  const bool closed = choose.one_in(2);
  const bool guided = choose.one_in(3);
  MatchOptions match_options;
  match_options.curve.tolerance = kOptions.tolerance;
  match_options.curve.max_pieces = kOptions.max_pieces;
  LoftOptions options = {.solid = closed && choose.one_in(2)};
  if (!guided) {
    match_options.by = static_cast<MatchBy>(choose.whole(0, static_cast<int>(MatchBy::kRadial)));
    if (choose.one_in(8)) match_options.curve.method = Method::kMoebiusC1;
    options.ruled = choose.one_in(4);
    if (!options.ruled && choose.one_in(4)) options.start_tangent.emplace();
  }
  const Grid grid = any_grid(choose, closed);
  std::vector<Section> sections;
  for (const std::vector<Point>& row : grid) sections.push_back(through(row, closed, choose));
  if (guided) {
    options.guides = any_guides(grid, choose);
  } else if (choose.one_in(8)) {
    const Point tip = {0, 0, grid.back().front()[2]};
    sections.back().curve = Curve({3, 1, {0, 0, 1, 1}, {tip, tip}});
  }

  // A loft pairs corners in its own way, so that is not all of `match`.
  if (!guided && choose.one_in(4)) return check_matching(match(sections, match_options));
  const Loft found = loft(sections, match_options, options);
  if (options.guides.empty()) check_matching(found.walls.front().matching);
  check_sections(found, sections);
  check_guides(found, options.guides);
}

}  // namespace reparam::fuzz
