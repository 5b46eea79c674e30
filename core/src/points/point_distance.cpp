#include "points/point_distance.hpp"

#include "curve/piecewise_bezier.hpp"

namespace reparam::detail {

void measure_distances(std::span<const Point> points, std::span<const double> starts, PointFit& fit) {
  const PiecewiseBezier path(fit.curve);
  fit.distance = 0;
  double squares = 0;
  std::size_t span = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    double t = starts[i];
    double least = kInfinity;
    double margin = kUnderflow;
    for (int step = 0; step < 3; ++step) {
      if (t < path.range(span).lower || t > path.range(span).upper) span = path.locate(t);
      const Jet near = path.jet(span, t, to_vec(points[i]));
      least = std::min(least, norm(near.point));
      margin = std::max(margin, path.roundoff(span) + 4 * kEpsilon * (norm(path.origin(span)) + least));
      const double move = dot(near.point, near.velocity) / dot(near.velocity, near.velocity);
      if (!(std::abs(move) > 1e-15)) break;
      t = std::clamp(t - move, path.domain().lower, path.domain().upper);
    }
    fit.distance = weaker(fit.distance, least + margin);
    squares += least * least;
  }
  fit.rms = std::sqrt(squares / static_cast<double>(points.size()));
}

}  // namespace reparam::detail
