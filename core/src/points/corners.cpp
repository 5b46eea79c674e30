// Points that scatter by d make chords of length L turn by up to 4 d / L. So with a tolerance a corner must
// also show between two longer chords, its arms, and of the corners within an arm of each other the sharpest
// stays.
#include "points/corners.hpp"

#include <algorithm>
#include <numbers>

namespace reparam::detail {
namespace {

struct Corner {
  std::size_t point;
  double turn;
};

}  // namespace

// The stride grows by a quarter each time, so that dense points cost only a logarithm.
Vec arm(std::span<const Point> points, bool closed, std::size_t i, std::ptrdiff_t way, double length) {
  const auto n = std::ssize(points);
  const auto from = static_cast<std::ptrdiff_t>(i);
  const std::ptrdiff_t most = closed ? n / 2 : way > 0 ? n - 1 - from : from;
  for (std::ptrdiff_t stride = 0; stride < most;) {
    stride = std::min(most, stride + 1 + stride / 4);
    const Vec chord = to_vec(points[(from + way * stride + n) % n]) - to_vec(points[i]);
    if (norm(chord) >= length) return chord;
  }
  return {};
}

std::vector<std::size_t> find_corners(std::span<const Point> points, const PointOptions& options) {
  // Radians. Roundoff makes no corner at an angle of 0, nor at exactly the given one.
  constexpr double kRoundoff = 1e-9;
  // Radians. The arms stop growing below this angle, at 20 tolerances: longer ones would hide real features.
  constexpr double kShallow = 0.2;
  if (options.corner_angle >= 180) return {};
  const double limit = options.corner_angle * std::numbers::pi / 180 + kRoundoff;
  const double reach = 4 * options.tolerance / std::max(limit, kShallow);
  const auto turn = [&](std::size_t i, double length) {
    const Vec in = -arm(points, options.closed, i, -1, length);
    const Vec out = arm(points, options.closed, i, 1, length);
    return norm(in) > 0 && norm(out) > 0 ? angle(in, out) : 0;
  };
  // Two corners with a single chord between them, as at a blunt trailing edge, are apart unless it is as
  // short as the scatter.
  const auto rivals = [&](const Corner& a, const Corner& b) {
    const double apart = norm(to_vec(points[a.point]) - to_vec(points[b.point]));
    const std::size_t before = (a.point + points.size() - 1) % points.size();
    const bool sparse = (a.point + 1) % points.size() == b.point &&
                        norm(to_vec(points[a.point]) - to_vec(points[before])) >= reach;
    return apart < (sparse ? options.tolerance : reach);
  };
  std::vector<Corner> corners;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (turn(i, 0) <= limit) continue;
    const Corner corner = {i, turn(i, reach)};
    if (corner.turn <= limit) continue;
    if (corners.empty() || !rivals(corners.back(), corner))
      corners.push_back(corner);
    else if (corner.turn > corners.back().turn)
      corners.back() = corner;
  }
  if (options.closed && corners.size() > 1 && rivals(corners.back(), corners.front()))
    corners.erase(corners.back().turn > corners.front().turn ? corners.begin() : corners.end() - 1);
  std::vector<std::size_t> found(corners.size());
  std::ranges::transform(corners, found.begin(), &Corner::point);
  return found;
}

}  // namespace reparam::detail
