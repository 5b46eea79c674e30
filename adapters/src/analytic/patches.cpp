#include "analytic/patches.hpp"

#include <Geom_Circle.hxx>
#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

#include "geometry/exact_curve.hpp"
#include "geometry/swept.hpp"
#include "geometry/transform.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/occt/surfaces.hpp"

namespace reparam::occt {
namespace {

using Homogeneous = BezierPatch::Homogeneous;

/// The roundoff of one level of de Boor's algorithm, or of placing a point, relative to the coordinates.
constexpr double kLevelRoundoff = 8 * std::numeric_limits<double>::epsilon();

/// Turns the control points that act on one span of a direction into the Bézier form on a range. `knots` are
/// the 2 p around the span. A range that overhangs the span extrapolates, which amplifies roundoff.
BezierPatch restricted(BezierPatch patch, int direction, const double* knots, Interval range) {
  const int p = patch.degrees[direction];
  const int stride = direction == 0 ? patch.degrees[1] + 1 : 1;
  const int next_row = direction == 0 ? 1 : patch.degrees[1] + 1;
  double size = 0;
  for (std::size_t i = 0; i < patch.points.size(); ++i) size = std::max(size, patch.point(i).Modulus());
  double growth = 1;
  const auto blend = [&](int target, int low, double share) {
    growth = std::max(growth, std::abs(share) + std::abs(1 - share));
    for (int row = 0; row <= patch.degrees[1 - direction]; ++row) {
      const auto at = [&](int i) -> Homogeneous& { return patch.points[row * next_row + i * stride]; };
      for (int k = 0; k < 4; ++k) at(target)[k] = (1 - share) * at(low)[k] + share * at(low + 1)[k];
    }
  };
  for (int level = 1; level <= p; ++level) {
    for (int i = 0; i <= p - level; ++i)
      blend(i, i, (range.lower - knots[i + level - 1]) / (knots[i + p] - knots[i + level - 1]));
  }
  for (int level = 1; level <= p; ++level) {
    for (int i = p; i >= level; --i) blend(i, i - 1, range.width() / (knots[p + i - level] - range.lower));
  }
  patch.roundoff = (patch.roundoff + 2 * p * kLevelRoundoff * size) * std::pow(growth, 2 * p);
  return patch;
}

/// The spans of a direction that a range touches, each by its first knot and with its part of the range.
std::vector<std::pair<int, Interval>> spans_in(const Surface::Data& net, int direction, Interval range) {
  const std::vector<double>& knots = net.knots[direction];
  const int degree = net.degrees[direction];
  const int end = static_cast<int>(knots.size()) - degree - 1;
  std::vector<std::pair<int, Interval>> spans;
  for (int i = degree; i < end; ++i) {
    Interval part = {knots[i] == knots[degree] ? range.lower : std::max(range.lower, knots[i]),
                     knots[i + 1] == knots[end] ? range.upper : std::min(range.upper, knots[i + 1])};
    if (knots[i] == knots[i + 1] || !(part.width() > 0)) continue;
    if (part.upper > knots[i + 1])  // Extrapolating from a sliver would amplify roundoff.
      part.lower = std::min(part.lower, std::midpoint(knots[i], knots[i + 1]));
    spans.emplace_back(i, part);
  }
  return spans;
}

std::vector<BezierPatch> patches_of(const Surface::Data& net, const std::array<Interval, 2>& box,
                                    const gp_Ax3& frame) {
  gp_Trsf into_frame;
  into_frame.SetTransformation(frame);
  const auto [p, q] = net.degrees;
  const int columns = static_cast<int>(net.knots[1].size()) - q - 1;
  std::vector<BezierPatch> patches;
  for (const auto& [u, u_range] : spans_in(net, 0, box[0])) {
    for (const auto& [v, v_range] : spans_in(net, 1, box[1])) {
      BezierPatch patch = {net.degrees};
      for (int k = 0; k < (p + 1) * (q + 1); ++k) {
        const int index = (u - p + k / (q + 1)) * columns + v - q + k % (q + 1);
        const gp_Pnt pole = to_pnt(net.poles[index]);
        const gp_Pnt own = pole.Transformed(into_frame);
        const double weight = net.weights.empty() ? 1 : net.weights[index];
        patch.points.push_back({weight * own.X(), weight * own.Y(), weight * own.Z(), weight});
        patch.roundoff =
            std::max(patch.roundoff, 2 * kLevelRoundoff * (pole.XYZ().Modulus() + own.XYZ().Modulus()));
      }
      patch = restricted(std::move(patch), 0, &net.knots[0][u - p + 1], u_range);
      patches.push_back(restricted(std::move(patch), 1, net.knots[1].data() + (v - q + 1), v_range));
    }
  }
  return patches;
}

/// A range of a periodic direction may lie anywhere. If it leaves the domain, all of that stands for it.
Interval within_period(Interval range, Interval domain, bool periodic) {
  return periodic && (range.lower < domain.lower || range.upper > domain.upper) ? domain : range;
}

/// An extrusion or a revolution is the tensor product of its profile and the path of a point.
std::vector<BezierPatch> swept_patches(const Handle(Geom_SweptSurface) & swept,
                                       const std::array<Interval, 2>& box, const gp_Ax3& frame) {
  const int along = profile_direction(swept);
  const Handle(Geom_Curve) basis = basis_of(swept->BasisCurve());
  Interval range = box[along];
  if (basis->IsPeriodic()) range.upper = std::min(range.upper, range.lower + basis->Period());
  const Curve profile =
      is_spline(basis) && !basis->IsPeriodic() ? to_curve(basis) : exact_curve(basis, range);
  if (!is_spline(basis) || basis->IsPeriodic()) range = profile.domain();
  const auto revolved = Handle(Geom_SurfaceOfRevolution)::DownCast(swept);
  const auto [from, to] = box[1 - along];
  const Curve path =
      revolved ? exact_curve(new Geom_Circle(gp::XOY(), 1), {from, std::min(to, from + 2 * std::numbers::pi)})
               : Curve({3, 1, {0, 0, 1, 1}, {{from, 0, 0}, {to, 0, 0}}});
  const gp_XYZ& up = swept->Direction().XYZ();
  Surface::Data net = {{profile.degree(), path.degree()}, {profile.knots(), path.knots()}};
  for (std::size_t i = 0; i < profile.poles().size(); ++i) {
    const gp_XYZ pole = to_pnt(profile.poles()[i]).XYZ();
    const gp_XYZ sideways = revolved ? up.Crossed(pole - revolved->Location().XYZ()) : gp_XYZ();
    for (std::size_t j = 0; j < path.poles().size(); ++j) {
      const auto [x, y, z] = path.poles()[j];
      const gp_XYZ moved = pole + (revolved ? sideways.Crossed(up) * (x - 1) + sideways * y : up * x);
      net.poles.push_back({moved.X(), moved.Y(), moved.Z()});
      net.weights.push_back(profile.weight(i) * path.weight(j));
    }
  }
  return patches_of(net, {range, path.domain()}, frame);
}

}  // namespace

gp_XYZ BezierPatch::point(std::size_t i) const {
  const auto& [x, y, z, weight] = points[i];
  return gp_XYZ(x, y, z) / weight;
}

std::vector<BezierPatch> BezierPatch::parts() const {
  std::vector<BezierPatch> all = {*this};
  for (const int direction : {0, 1}) {
    if (degrees[direction] == 0) continue;
    std::vector<double> knots(degrees[direction], 0.0);
    knots.resize(2 * knots.size(), 1.0);
    std::vector<BezierPatch> halves;
    for (const BezierPatch& whole : all) {
      for (const Interval half : {Interval{0, 0.5}, Interval{0.5, 1}})
        halves.push_back(restricted(whole, direction, knots.data(), half));
    }
    all = std::move(halves);
  }
  return all;
}

std::vector<BezierPatch> patches_of(const Curve& curve, const gp_Ax3& frame) {
  return patches_of({{curve.degree(), 0}, {curve.knots(), {0, 1}}, curve.poles(), curve.data().weights},
                    {curve.domain(), {0, 1}}, frame);
}

std::vector<BezierPatch> patches_of(const UsedSurface& used, const gp_Ax3& frame) {
  if (const auto swept = Handle(Geom_SweptSurface)::DownCast(used.surface))
    return swept_patches(swept, used.box, frame);
  const Surface spline = to_surface(used.surface);
  const auto range = [&](int k) { return within_period(used.box[k], spline.domain(k), spline.periodic(k)); };
  return patches_of(spline.data(), {range(0), range(1)}, frame);
}

}  // namespace reparam::occt
