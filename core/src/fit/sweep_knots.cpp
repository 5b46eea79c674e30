// OCCT reads a path's continuity from its knots, and two steps of a sweep depend on what it reads.
//
// 1. The surface is approximated piece by piece (`Approx_SweepApproximation`). On a path that reads as C4 or
//    better, the pieces are found by halving, and there may be 100. If one knot reads as C3 or less, they end
//    at the path's knots, and there may be as many as it has spans
//    (`BRepFill_Sweep::CorrectApproxParameters`).
// 2. The corrected Frenet frame undoes the twist of the normal by an interpolated angle
//    (`GeomFill_CorrectedFrenet`). That goes astray where the normal of a space curve swings round, as near
//    an inflection. But it starts afresh at each knot that reads as C1.
#include "fit/sweep_knots.hpp"

#include "measure/curvature.hpp"

namespace reparam::detail {
namespace {

/// Whether OCCT takes the curve for plane, and so leaves its frame alone.
bool plane(const std::vector<Point>& poles) {
  constexpr double kOffPlane = 1e-8;  // In mm: a tenth of what OCCT allows.
  const auto offset = [&](const Point& pole) { return to_vec(pole) - to_vec(poles.front()); };
  const Vec axis = offset(std::ranges::max(poles, {}, [&](const Point& p) { return norm(offset(p)); }));
  const auto across = [&](const Point& p) { return cross(axis, offset(p)); };
  const Vec normal =
      unit(across(std::ranges::max(poles, {}, [&](const Point& p) { return norm(across(p)); })));
  return std::ranges::all_of(poles,
                             [&](const Point& p) { return std::abs(dot(offset(p), normal)) < kOffPlane; });
}

/// The angle through which the binormal turns along a span.
double twist(const PiecewiseBezier& path, std::size_t i) {
  constexpr int kSteps = 6;  // A swing between two samples still shows, as it is under a half turn.
  double turned = 0;
  Vec before{};
  for (int k = 0; k <= kSteps; ++k) {
    const CurvatureSample sample =
        sample_curvature(path, i, std::lerp(path.range(i).lower, path.range(i).upper, 1.0 * k / kSteps));
    if (!(norm(sample.curvature) > sample.noise)) continue;
    const Vec binormal = cross(sample.tangent, sample.curvature);
    turned += angle(before, binormal);
    before = binormal;
  }
  return turned;
}

/// Boehm's insertion of one more copy of the knot at index k, which is the last of its copies.
void repeat_knot(Curve::Data& curve, std::size_t k) {
  const auto p = static_cast<std::size_t>(curve.degree);
  const double knot = curve.knots[k];
  curve.poles.insert(curve.poles.begin() + static_cast<std::ptrdiff_t>(k), Point(curve.poles[k]));
  for (std::size_t i = k; i + p > k; --i) {
    const double share = (knot - curve.knots[i]) / (curve.knots[i + p] - curve.knots[i]);
    const Vec from = to_vec(curve.poles[i - 1]);
    curve.poles[i] = to_point(from + share * (to_vec(curve.poles[i]) - from));
  }
  curve.knots.insert(curve.knots.begin() + static_cast<std::ptrdiff_t>(k), knot);
}

/// For each break, how many derivatives its knot is to keep continuous at most.
std::vector<int> wanted_continuity(const Curve& curve) {
  // Halving takes about two pieces for each span, so a path with fewer spans is far from the budget.
  constexpr std::size_t kManySpans = 16;
  // Radians. On wavy spirals, 0.1 repeats more knots and mends no more sweeps.
  constexpr double kSwing = 0.5;
  const PiecewiseBezier path(curve);
  std::vector<int> continuity(path.size() + 1, curve.degree());
  const bool twists = !plane(curve.poles());
  for (std::size_t i = 0; twists && i < path.size(); ++i) {
    if (twist(path, i) > kSwing) continuity[i] = continuity[i + 1] = 1;
  }
  bool cut_at_knots = false;
  for (std::size_t i = 1; i < path.size(); ++i)
    cut_at_knots = cut_at_knots || std::min(continuity[i], path.continuity(i)) <= 3;
  if (!cut_at_knots && path.size() >= kManySpans) continuity[path.size() / 2] = 3;
  return continuity;
}

}  // namespace

// The result grows from knot to knot, so that each insertion is near its end and the time is linear.
Curve::Data with_sweep_knots(const Curve& curve) {
  const std::vector<int> continuity = wanted_continuity(curve);
  const auto p = static_cast<std::size_t>(curve.degree());
  const std::vector<double>& knots = curve.knots();
  Curve::Data result = {.dimension = curve.dimension(), .degree = curve.degree()};
  result.knots.assign(knots.begin(), knots.begin() + curve.degree() + 1);
  std::size_t next = 1;  // Of the breaks.
  int copies = 0;
  for (std::size_t k = 0; k < curve.poles().size(); ++k) {
    result.poles.push_back(curve.poles()[k]);
    result.knots.push_back(knots[k + p + 1]);
    if (k <= p) continue;
    ++copies;
    if (knots[k] == knots[k + 1]) continue;
    for (; curve.degree() - copies > continuity[next]; ++copies) repeat_knot(result, result.poles.size() - 1);
    copies = 0;
    ++next;
  }
  return result;
}

}  // namespace reparam::detail
