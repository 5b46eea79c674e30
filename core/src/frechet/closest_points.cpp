#include "frechet/closest_points.hpp"

#include "algebra/interval.hpp"
#include "algebra/roots.hpp"
#include "maps/foot_points.hpp"
#include "maps/interpolants.hpp"
#include "proof/deviation.hpp"
#include "refine/refinement.hpp"

namespace reparam::detail {
namespace {

/// The slope of the linear rational function through three pairs, which is positive like their secants.
double fitted_slope(const std::vector<ParameterPair>& pairs, std::size_t i) {
  const auto secant = [&](std::size_t j, std::size_t k) {
    return (pairs[k].s - pairs[j].s) / (pairs[k].t - pairs[j].t);
  };
  if (pairs.size() == 2) return secant(0, 1);
  const std::size_t j = i == 0 ? 1 : i - 1;
  const std::size_t k = i == 0 ? 2 : i + 1 < pairs.size() ? i + 1 : i - 2;
  return secant(i, j) * secant(i, k) / secant(j, k);
}

Coupling through(const PiecewiseBezier& a, const PiecewiseBezier& b, const std::vector<ParameterPair>& pairs,
                 SlopeEstimate estimate) {
  // The cosine of 26 degrees. Between tangents further apart, projection overrates the slope.
  constexpr double kAlike = 0.9;
  const auto slope = [&](std::size_t i, bool from_left) {
    const Vec u = a.jet(a.locate(pairs[i].t, from_left), pairs[i].t, {}).velocity;
    const Vec v = b.jet(b.locate(pairs[i].s, from_left), pairs[i].s, {}).velocity;
    return estimate == SlopeEstimate::kProjection && dot(unit(u), unit(v)) > kAlike ? dot(u, u) / dot(u, v)
                                                                                    : fitted_slope(pairs, i);
  };
  std::vector<MapSegment> segments;
  for (std::size_t i = 0; i + 1 < pairs.size(); ++i) {
    const Interval t = {pairs[i].t, pairs[i + 1].t};
    const Interval s = {pairs[i].s, pairs[i + 1].s};
    // The interpolant needs positive, finite slopes. Past a thousandfold, steeper ones change nothing.
    const auto rate = [&](double value) { return std::clamp(value * t.width() / s.width(), 1e-3, 1e3); };
    // The interpolant calls its argument s and its value t.
    for (const Piece& piece :
         shape_preserving_quadratic(t, s, {rate(slope(i, false)), rate(slope(i + 1, true))})) {
      segments.push_back({piece.s, piece.t, 2, {0, piece.f[1], 1}});
    }
  }
  return Coupling(std::move(segments));
}

}  // namespace

double closest(const PiecewiseBezier& path, const Vec& point, Interval bracket) {
  const auto distance = [&](double t) { return norm(path.jet(t, point).point); };
  // A few samples to a span pick the right valley. The cap bounds the time on a huge curve.
  const int steps = 16 + 4 * static_cast<int>(std::min<std::size_t>(
                                 path.locate(bracket.upper) - path.locate(bracket.lower), 4096));
  const auto place = [&](int k) {
    return std::lerp(bracket.lower, bracket.upper, std::clamp(1.0 * k / steps, 0.0, 1.0));
  };
  std::pair<double, int> best = {kInfinity, 0};
  for (int k = 0; k <= steps; ++k) best = std::min(best, {distance(place(k)), k});
  const auto ahead = [&](double t) {
    const Jet jet = path.jet(t, point);
    return dot(jet.point, jet.velocity);
  };
  const double foot = rising_root(ahead, {place(best.second - 1), place(best.second + 1)});
  return distance(foot) <= best.first ? foot : place(best.second);
}

std::optional<Shown> show_by_closest_points(const PiecewiseBezier& a, const PiecewiseBezier& b,
                                            double tolerance, SlopeEstimate estimate) {
  // This is a short cut, so it gives up early: the free space decides in the end.
  constexpr int kMaxRounds = 24;
  constexpr double kInside =
      1e-6;  // A pair at the end of its bracket is moved in this far, to keep the map rising.
  // Curves that are close need a few pairs to a span.
  const std::size_t max_pairs = 1024 + 16 * (a.size() + b.size());
  const auto near = [&](const ParameterPair& pair) {
    return norm(b.jet(pair.s, a.jet(pair.t).point).point) <= tolerance;
  };
  std::vector<ParameterPair> pairs = {{a.domain().lower, b.domain().lower},
                                      {a.domain().upper, b.domain().upper}};
  for (int round = 0; round < kMaxRounds && pairs.size() < max_pairs && std::ranges::all_of(pairs, near);
       ++round) {
    ParameterMap map = shared(through(a, b, pairs, estimate));
    const Deviation deviation = bound_deviation(a, b, map, tolerance);
    if (deviation.faults.empty()) return Shown{std::move(map), deviation.bound};
    std::vector<ParameterPair> more = {pairs.front()};
    FaultCursor faults(deviation.faults);
    for (std::size_t i = 1; i < pairs.size(); ++i) {
      const Interval t = {pairs[i - 1].t, pairs[i].t};
      const Interval s = {pairs[i - 1].s, pairs[i].s};
      if (faults.in(t) != nullptr) {
        // The map may have a kink where the first curve has a knot, so those are paired first.
        const double knot =
            a.breaks()[a.locate(middle(t)) + (a.range(a.locate(middle(t))).lower > t.lower ? 0 : 1)];
        const double cut = knot > t.lower && knot < t.upper ? knot : middle(t);
        const ParameterPair pair = {cut,
                                    std::clamp(closest(b, a.jet(cut).point, s), s.lower + kInside * s.width(),
                                               s.upper - kInside * s.width())};
        if (!(pair.t > t.lower && pair.t < t.upper && pair.s > s.lower && pair.s < s.upper)) return {};
        more.push_back(pair);
      }
      more.push_back(pairs[i]);
    }
    pairs = std::move(more);
  }
  return {};
}

}  // namespace reparam::detail
