#include "geometry/creases.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/convert.hpp"
#include "geometry/knots.hpp"
#include "geometry/swept.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/occt/surfaces.hpp"

namespace reparam::occt {
namespace {

/// The spans of a curve between two of its knots, which may lie in any period, or to its end where the range
/// has none. Knots and poles are only picked out.
Curve spans_between(const Curve& curve, Interval range) {
  const Interval domain = curve.domain();
  const long degree = curve.degree();
  const auto count = static_cast<long>(curve.distinct_poles());
  const bool wraps = curve.periodic() && std::isfinite(range.width());
  const auto turns = [&](long i) { return wraps ? std::lround(std::floor(1.0 * i / count)) : 0; };
  const auto knot = [&](long i) {
    return curve.knots()[i - count * turns(i - degree)] + domain.width() * turns(i - degree);
  };
  if (!wraps) range = {std::max(range.lower, domain.lower), std::min(range.upper, domain.upper)};
  // A knot of another period has been rounded once or twice.
  const double noise = wraps ? 1e-14 * (std::abs(range.lower) + std::abs(range.upper) + domain.width()) : 0;
  long first = degree;
  if (wraps) first += count * (std::lround(std::floor((range.lower - domain.lower) / domain.width())) - 1);
  while (knot(first + 1) <= range.lower + noise) ++first;
  long last = first + 1;
  while (knot(last) < range.upper - noise) ++last;

  Curve::Data data = {.dimension = curve.dimension(), .degree = curve.degree()};
  // The outermost knots have no effect on the domain. Made equal to their neighbours, they clamp a C0 end.
  for (long i = first - degree; i <= last + degree; ++i)
    data.knots.push_back(knot(std::clamp(i, first - degree + 1, last + degree - 1)));
  for (long i = first - degree; i < last; ++i) {
    data.poles.push_back(curve.poles()[i - count * turns(i)]);
    if (!curve.data().weights.empty()) data.weights.push_back(curve.data().weights[i - count * turns(i)]);
  }
  return Curve(std::move(data));
}

std::size_t poles_along(const Surface::Data& net, int direction) {
  return net.knots[direction].size() - net.degrees[direction] - 1;
}

std::size_t pole_index(const Surface::Data& net, int direction, std::size_t along, std::size_t across) {
  return direction == 0 ? along * poles_along(net, 1) + across : across * poles_along(net, 1) + along;
}

Curve row_of(const Surface::Data& net, int direction, std::size_t across) {
  Curve::Data row = {3, net.degrees[direction], net.knots[direction]};
  for (std::size_t i = 0; i < poles_along(net, direction); ++i) {
    row.poles.push_back(net.poles[pole_index(net, direction, i, across)]);
    if (!net.weights.empty()) row.weights.push_back(net.weights[pole_index(net, direction, i, across)]);
  }
  return Curve(std::move(row));
}

Surface::Data spans_between(const Surface::Data& net, int direction, Interval range) {
  Surface::Data part = net;
  for (std::size_t j = 0; j < poles_along(net, 1 - direction); ++j) {
    const Curve::Data row = spans_between(row_of(net, direction, j), range).data();
    part.knots[direction] = row.knots;
    part.poles.resize(row.poles.size() * poles_along(net, 1 - direction));
    part.weights.resize(net.weights.empty() ? 0 : part.poles.size());
    for (std::size_t i = 0; i < row.poles.size(); ++i) {
      part.poles[pole_index(part, direction, i, j)] = row.poles[i];
      if (!net.weights.empty()) part.weights[pole_index(part, direction, i, j)] = row.weights[i];
    }
  }
  return part;
}

}  // namespace

Creases::Creases(const Handle(Geom_Surface) & surface) : surface_(basis_of(surface)) {
  if (surface_.IsNull() || surface_->Continuity() != GeomAbs_C0) return;
  if (surface_->IsKind(STANDARD_TYPE(Geom_BSplineSurface))) {
    const Surface spline = to_surface(surface_);
    for (const int direction : {0, 1}) note(direction, row_of(spline.data(), direction, 0));
  } else if (const auto swept = Handle(Geom_SweptSurface)::DownCast(surface_);
             swept && is_spline(swept->BasisCurve())) {
    note(profile_direction(swept), to_curve(basis_of(swept->BasisCurve())));
  }
}

void Creases::note(int direction, const Curve& row) {
  knots_[direction] = c0_knots(row);
  if (knots_[direction].empty() || !(direction == 0 ? surface_->IsUPeriodic() : surface_->IsVPeriodic()))
    return;
  periods_[direction] = row.domain().width();
  // Its seam may come to lie within a part.
  if (std::ranges::count(row.knots(), row.domain().upper) >= row.degree())
    knots_[direction].push_back(row.domain().upper);
}

std::vector<double> Creases::within(int direction, Interval range) const {
  std::vector<double> found;
  const double period = periods_[direction];
  for (const double knot : knots_[direction]) {
    const long first = period > 0 ? std::lround(std::ceil((range.lower - knot) / period)) : 0;
    const long last = period > 0 ? std::lround(std::floor((range.upper - knot) / period)) : 0;
    for (long turn = first; turn <= last; ++turn) {
      const double value = knot + period * turn;
      if (value > range.lower && value < range.upper) found.push_back(value);
    }
  }
  std::ranges::sort(found);
  return found;
}

Interval Creases::around(int direction, double value) const {
  const double reach = periods_[direction] > 0 ? 2 * periods_[direction] : INFINITY;
  const std::vector<double> knots = within(direction, {value - reach, value + reach});
  const auto next = std::ranges::upper_bound(knots, value);
  return {next == knots.begin() ? -INFINITY : next[-1], next == knots.end() ? INFINITY : *next};
}

Handle(Geom_Surface) Creases::part_at(const gp_XY& uv) const {
  if (const auto swept = Handle(Geom_SweptSurface)::DownCast(surface_)) {
    const int along = profile_direction(swept);
    const Curve profile = to_curve(basis_of(swept->BasisCurve()));
    return swept_like(swept, to_occt(spans_between(profile, around(along, uv.Coord(along + 1)))));
  }
  Surface::Data net = to_surface(surface_).data();
  for (const int direction : {0, 1}) {
    if (!knots_[direction].empty())
      net = spans_between(net, direction, around(direction, uv.Coord(direction + 1)));
  }
  return to_occt(Surface(std::move(net)));
}

}  // namespace reparam::occt
