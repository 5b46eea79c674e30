#include "laws/passing.hpp"

#include <numbers>

namespace reparam::detail {

std::vector<CornerPass> corners_at_speed(const MeasuredCurve& path, const Curve& law,
                                         const ParameterMap& map) {
  // Of the mean speed. Under constant braking the speed grows with the root of the distance, so a stop that
  // is typed to five digits of the length is still a stop.
  constexpr double kStopped = 0.02;
  if (path.degenerate()) return {};
  const PiecewiseBezier& spans = path.path();
  const PiecewiseBezier pace(law);
  const double mean_speed = path.length().value / law.domain().width();
  std::vector<CornerPass> passes;
  for (const Joint& corner : path.singularities().corners) {
    const double time = map.forward(corner.t);
    const auto speed_at = [&](bool before) {
      return spans.speed(spans.locate(corner.t, before), corner.t) *
             pace.speed(pace.locate(time, before), time);
    };
    const double speed = std::min(speed_at(true), speed_at(false));
    if (speed > kStopped * mean_speed)
      passes.push_back(
          {time, to_point(spans.jet(corner.t).point), corner.turn() * 180 / std::numbers::pi, speed});
  }
  return passes;
}

}  // namespace reparam::detail
