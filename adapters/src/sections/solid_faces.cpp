#include "sections/solid_faces.hpp"

#include <GeomAdaptor_Surface.hxx>
#include <algorithm>
#include <functional>
#include <math.hxx>
#include <math_Vector.hxx>
#include <numeric>

#include "geometry/knots.hpp"
#include "geometry/transform.hpp"
#include "reparam/occt/surfaces.hpp"
#include "sections/patch.hpp"

namespace reparam::occt {
namespace {

struct Node {
  double x;
  double weight;
};

/// On the range from 0 to 1.
std::vector<Node> gauss_rule(int points) {
  math_Vector places(1, points);
  math_Vector weights(1, points);
  math::GaussPoints(points, places);
  math::GaussWeights(points, weights);
  std::vector<Node> rule;
  for (int i = 1; i <= points; ++i) rule.push_back({(1 + places(i)) / 2, weights(i) / 2});
  return rule;
}

std::vector<double> breaks_of(const Surface& surface, int direction) {
  const Interval domain = surface.domain(direction);
  std::vector<double> breaks = distinct(surface.data().knots[direction]).values;
  std::erase_if(breaks, [&](double knot) { return knot < domain.lower || knot > domain.upper; });
  return breaks;
}

/// The integrals of the normal n and of x.n. The volume that is seen from a point c is a third of x.n - c.n.
struct Flux {
  gp_XYZ area;
  double moment = 0;

  void add(double weight, const Flux& other) {
    area += weight * other.area;
    moment += weight * other.moment;
  }
};

Flux flux_at(const GeomAdaptor_Surface& surface, double u, double v, const gp_XYZ& centre) {
  gp_Pnt point;
  gp_Vec by_u;
  gp_Vec by_v;
  surface.D1(u, v, point, by_u, by_v);
  const gp_XYZ normal = by_u.Crossed(by_v).XYZ();
  return {normal, normal.Dot(point.XYZ() - centre)};
}

/// A wall's flux as a function of one parameter, interpolated on each span, and what OCCT's rule makes of it.
class FluxProfile {
 public:
  FluxProfile(const Surface& wall, const GeomAdaptor_Surface& surface, int direction, const gp_XYZ& centre)
      : breaks_(breaks_of(wall, direction)),
        rule_(gauss_rule(wall.data().degrees[direction] + 3)),
        values_((breaks_.size() - 1) * rule_.size()) {
    // The other direction only weighs the errors of this one, so a rough rule will do there.
    const std::vector<Node> rough = gauss_rule(2);
    const std::vector<double> others = breaks_of(wall, 1 - direction);
    for (std::size_t i = 0; i + 1 < breaks_.size(); ++i) {
      for (std::size_t j = 0; j + 1 < others.size(); ++j) {
        for (std::size_t k = 0; k < rule_.size(); ++k) {
          for (const Node& node : rough) {
            const std::array at = {std::lerp(breaks_[i], breaks_[i + 1], rule_[k].x),
                                   std::lerp(others[j], others[j + 1], node.x)};
            values_[i * rule_.size() + k].add(node.weight * (others[j + 1] - others[j]),
                                              flux_at(surface, at[direction], at[1 - direction], centre));
          }
        }
      }
    }
  }

  [[nodiscard]] const std::vector<double>& breaks() const { return breaks_; }

  /// OCCT's integral less the true one, between two breaks. Any other range is part of a wall with hardly a
  /// knot, and has none.
  [[nodiscard]] Flux error(Interval range) const {
    const std::size_t first = std::ranges::lower_bound(breaks_, range.lower) - breaks_.begin();
    const std::size_t last = std::ranges::lower_bound(breaks_, range.upper) - breaks_.begin();
    Flux sum;
    if (last - first <= 1 || breaks_[first] != range.lower || breaks_[last] != range.upper) return sum;
    for (const Node& node : occt_rule_)
      sum.add(node.weight * range.width(), at(std::lerp(range.lower, range.upper, node.x)));
    sum.add(-1, integral(first, last));
    return sum;
  }

  [[nodiscard]] Flux total() const { return integral(0, breaks_.size() - 1); }

 private:
  [[nodiscard]] Flux integral(std::size_t first, std::size_t last) const {
    Flux sum;
    for (std::size_t i = first; i < last; ++i) {
      for (std::size_t k = 0; k < rule_.size(); ++k)
        sum.add(rule_[k].weight * (breaks_[i + 1] - breaks_[i]), values_[i * rule_.size() + k]);
    }
    return sum;
  }

  [[nodiscard]] Flux at(double x) const {
    const std::size_t i = std::upper_bound(breaks_.begin() + 1, breaks_.end() - 1, x) - breaks_.begin() - 1;
    const double way = (x - breaks_[i]) / (breaks_[i + 1] - breaks_[i]);
    Flux sum;
    for (std::size_t k = 0; k < rule_.size(); ++k) {
      double lagrange = 1;
      for (std::size_t l = 0; l < rule_.size(); ++l)
        lagrange *= l == k ? 1 : (way - rule_[l].x) / (rule_[k].x - rule_[l].x);
      sum.add(lagrange, values_[i * rule_.size() + k]);
    }
    return sum;
  }

  std::vector<Node> occt_rule_ = gauss_rule(math::GaussPointsMax());
  std::vector<double> breaks_;
  std::vector<Node> rule_;
  std::vector<Flux> values_;
};

/// Cuts a stretch that runs nearly all round from a corner, at the knot that lies furthest from that.
void part_sharp_seam(const Wall& wall, std::vector<double>& corners) {
  constexpr double kNearlyAll = 0.75;  // Of the range. The ends of a shorter stretch lie well apart.
  if (wall.surface.periodic(0)) return;
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const Interval range = {corners[i - 1], corners[i]};
    if (range.width() < kNearlyAll * wall.surface.domain(0).width()) continue;
    const auto distance = [&](double u) {
      return to_pnt(wall.surface.point(u, 0.5)).Distance(to_pnt(wall.surface.point(range.lower, 0.5)));
    };
    std::vector<double> knots = breaks_of(wall.surface, 0);
    std::erase_if(knots,
                  [&](double u) { return std::min(u - range.lower, range.upper - u) < range.width() / 4; });
    const double cut =
        knots.empty() ? range.lower + range.width() / 2 : std::ranges::max(knots, {}, distance);
    corners.insert(corners.begin() + static_cast<std::ptrdiff_t>(i), cut);
    return;
  }
}

/// Cuts the range with the largest error, where that helps most, until the errors sum to less than `allowed`.
void refine(std::vector<double>& lines, std::span<const double> candidates,
            const std::function<double(Interval)>& error, double allowed) {
  constexpr std::ptrdiff_t kTried =
      32;  // Cuts for each range, so that the time stays linear in the sections.
  std::vector<double> errors;
  for (std::size_t i = 1; i < lines.size(); ++i) errors.push_back(error({lines[i - 1], lines[i]}));
  while (std::accumulate(errors.begin(), errors.end(), 0.0) > allowed) {
    const std::ptrdiff_t worst = std::ranges::max_element(errors) - errors.begin();
    const Interval range = {lines[worst], lines[worst + 1]};
    const auto first = std::ranges::upper_bound(candidates, range.lower);
    const std::ptrdiff_t count = std::ranges::lower_bound(candidates, range.upper) - first;
    std::array<double, 4> best = {INFINITY};
    for (std::ptrdiff_t k = 0; k < count; k += 1 + count / kTried) {
      const double before = error({range.lower, first[k]});
      const double after = error({first[k], range.upper});
      best = std::min(best, {before + after, first[k], before, after});
    }
    errors[worst] = best[2];
    if (!std::isfinite(best[0])) continue;
    lines.insert(lines.begin() + worst + 1, best[1]);
    errors.insert(errors.begin() + worst + 1, best[3]);
  }
}

/// By a Gauss rule of so many points each way.
Flux flux_of(const Handle(Geom_BSplineSurface) & face, int points, const gp_XYZ& centre) {
  const GeomAdaptor_Surface surface(face);
  const Interval u = {surface.FirstUParameter(), surface.LastUParameter()};
  const Interval v = {surface.FirstVParameter(), surface.LastVParameter()};
  const std::vector<Node> rule = gauss_rule(points);
  Flux sum;
  for (const Node& along : rule) {
    for (const Node& across : rule)
      sum.add(along.weight * across.weight * u.width() * v.width(),
              flux_at(surface, std::lerp(u.lower, u.upper, along.x), std::lerp(v.lower, v.upper, across.x),
                      centre));
  }
  return sum;
}

/// OCCT takes its number of Gauss points, for u too, from the degree and the knots in v: a ruled face gets 8.
/// This adds knots, which leave the shape as it is, until that rule is as good as the largest one.
void add_gauss_points(const Handle(Geom_BSplineSurface) & face, const gp_XYZ& centre,
                      const std::function<bool(const Flux&)>& negligible) {
  const auto points = [&] { return 2 * std::max(4, (face->VDegree() + 1) * (face->NbVKnots() - 1)); };
  if (points() >= math::GaussPointsMax()) return;
  const Flux best = flux_of(face, math::GaussPointsMax(), centre);
  while (points() < math::GaussPointsMax()) {
    Flux error = flux_of(face, points(), centre);
    error.add(-1, best);
    if (negligible(error)) return;
    // A further knot would make a face of a lower degree less than C2.
    face->IncreaseDegree(face->UDegree(), std::max(3, face->VDegree()));
    int widest = 1;
    const auto width = [&](int i) { return face->VKnot(i + 1) - face->VKnot(i); };
    for (int i = 2; i < face->NbVKnots(); ++i) widest = width(i) > width(widest) ? i : widest;
    face->InsertVKnot(face->VKnot(widest) + width(widest) / 2, 1, 0);
  }
}

FaceGrid cut_along(const Wall& wall, FaceLines lines) {
  FaceGrid grid = {std::move(lines)};
  for (const Surface& strip : split(wall.surface, 0, grid.lines[0])) {
    for (const Surface& patch : split(strip, 1, grid.lines[1])) grid.cells.push_back(to_occt(patch));
  }
  return grid;
}

}  // namespace

FaceGrid faces_of_sheet(const Wall& wall) { return cut_along(wall, {wall.matching.corners, wall.creases}); }

FaceGrid faces_of_solid(const Wall& wall) {
  // Of the volume, for each direction. Less makes more faces; with this, OCCT's volume is right to three
  // digits.
  constexpr double kShare = 2e-4;
  constexpr int kSteps = 16;  // Points of each section, for a rough volume.
  FaceLines lines = {wall.matching.corners, wall.creases};
  part_sharp_seam(wall, lines[0]);
  const Interval domain = wall.surface.domain(0);
  std::vector<gp_XYZ> points;
  for (const double v : wall.stations) {
    for (int i = 0; i < kSteps; ++i)
      points.push_back(to_pnt(wall.surface.point(domain.lower + domain.width() * i / kSteps, v)).XYZ());
  }
  const gp_XYZ centre =
      std::accumulate(points.begin(), points.end(), gp_XYZ()) / static_cast<double>(points.size());
  const GeomAdaptor_Surface surface(to_occt(wall.surface));
  const std::array profiles = {FluxProfile(wall.surface, surface, 0, centre),
                               FluxProfile(wall.surface, surface, 1, centre)};
  // The walls' share of the volume is two thirds of it for a prism, and all of it for a ring.
  const double volume = std::abs(profiles[0].total().moment) / 3;
  // OCCT sees the volume from the mean of the vertices, which is taken to lie within half the way to any
  // section.
  std::vector<gp_XYZ> views;
  for (std::size_t i = 0; i < points.size(); i += 1 + 2 * (points.size() / 256))
    views.push_back((points[i] - centre) / 2);
  const auto volume_of = [&](const Flux& flux) {
    double most = 0;
    for (const gp_XYZ& view : views) most = std::max(most, std::abs(flux.moment - flux.area.Dot(view)) / 3);
    return most;
  };
  for (const int direction : {0, 1}) {
    const auto error = [&](Interval range) { return volume_of(profiles[direction].error(range)); };
    refine(lines[direction], profiles[direction].breaks(), error, kShare * volume);
  }
  FaceGrid grid = cut_along(wall, std::move(lines));
  const double allowed = kShare * volume / static_cast<double>(grid.cells.size());
  for (const Handle(Geom_BSplineSurface) & cell : grid.cells)
    add_gauss_points(cell, centre, [&](const Flux& error) { return volume_of(error) <= allowed; });
  return grid;
}

}  // namespace reparam::occt
