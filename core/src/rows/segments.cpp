#include "rows/segments.hpp"

#include <algorithm>

namespace reparam::detail {

Jump jump_between(const Segment& before, const Segment& after, double stretch) {
  const std::size_t count = after.rows.count;
  const std::span<const Pole> behind = before.rows.column(before.rows.size() - 2);
  const std::span<const Pole> end = before.rows.column(before.rows.size() - 1);
  const std::span<const Pole> start = after.rows.column(0);
  const std::span<const Pole> ahead = after.rows.column(1);
  const Extended a = before.last_span();
  const Extended b = stretch * after.first_span();
  // By what share of itself the weight of M changes.
  const auto growth = [&](std::size_t j) {
    return (b * behind[j].w / end[j].w + a * ahead[j].w / start[j].w) / (a + b) - 1;
  };
  Extended mean = 0;
  for (std::size_t j = 0; j < count; ++j) mean += growth(j) / static_cast<Extended>(count);

  Jump jump = {.log_slope = mean * after.rows.degree * (1 / a + 1 / b)};
  double arriving = 0;
  double leaving = 0;
  for (std::size_t j = 0; j < count; ++j) {
    const Vec back = offset(end[j], behind[j]);
    const Vec on = offset(start[j], ahead[j]);
    const Vec in = static_cast<double>(behind[j].w / end[j].w / a) * back;
    const Vec out = static_cast<double>(ahead[j].w / start[j].w / b) * on;
    arriving += dot(in, in);
    leaving += dot(out, out);
    jump.velocity = weaker(jump.velocity, static_cast<double>(a * b / (a + b)) * norm(in + out));
    // A change of weight draws the points around towards M. They are about as far as the next poles.
    const double along = std::max(norm(back), norm(on));
    const double across = std::max(norm(offset(start[j], start[j > 0 ? j - 1 : j])),
                                   norm(offset(start[j], start[std::min(j + 1, count - 1)])));
    const auto residual = std::abs(static_cast<double>(growth(j) - mean));
    jump.weight = weaker(jump.weight, std::abs(static_cast<double>(growth(j))) * along + residual * across);
    jump.weight_residual = weaker(jump.weight_residual, residual * (along + across));
  }
  jump.speed_ratio = std::sqrt(leaving / arriving);
  return jump;
}

}  // namespace reparam::detail
