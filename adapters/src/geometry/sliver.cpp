#include "geometry/sliver.hpp"

#include <algorithm>
#include <cmath>

namespace reparam::occt {

Approximation without_slivers(Curve curve, double tolerance) {
  constexpr double kOfDomain = 1e-9;
  constexpr double kOfTolerance = 1e-3;
  const Interval domain = curve.domain();
  const auto reach = [&](Interval span) {
    if (span.width() > kOfDomain * domain.width()) return static_cast<double>(INFINITY);
    const std::vector<Point> poles = curve.segment(span).poles();
    double length = 0;
    for (std::size_t i = 1; i < poles.size(); ++i) {
      length += std::hypot(poles[i][0] - poles[i - 1][0], poles[i][1] - poles[i - 1][1],
                           poles[i][2] - poles[i - 1][2]);
    }
    return length;
  };
  const double second = *std::ranges::upper_bound(curve.knots(), domain.lower);
  const double last_but_one = *(std::ranges::lower_bound(curve.knots(), domain.upper) - 1);
  const double head = reach({domain.lower, second});
  const double tail = reach({last_but_one, domain.upper});
  const bool drop_head = head <= kOfTolerance * tolerance;
  const bool drop_tail = tail <= kOfTolerance * tolerance;
  if (curve.periodic() || (!drop_head && !drop_tail)) return {std::move(curve)};
  return {curve.segment({drop_head ? second : domain.lower, drop_tail ? last_but_one : domain.upper}),
          std::max(drop_head ? head : 0, drop_tail ? tail : 0)};
}

}  // namespace reparam::occt
