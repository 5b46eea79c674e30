#include "loft/probes.hpp"

#include <algorithm>

#include "curve/piecewise_bezier.hpp"

namespace reparam::detail {
namespace {

/// The frames' samples, the pins, and some knots: those crowd where a section is sharply curved.
std::vector<double> smooth_places(const Skeleton& skeleton) {
  constexpr std::size_t kKnots = 48;  // Enough for several at the nose of an airfoil. Each costs time.
  std::vector<double> places = skeleton.frames.front().places;
  places.insert(places.end(), skeleton.matching.pins.begin(), skeleton.matching.pins.end());
  const Curve& model = skeleton.matching.sections.front().result.curve;
  const std::vector<double> breaks = Basis{model.degree(), model.knots()}.breaks();
  for (std::size_t i = 0; i < breaks.size(); i += 1 + breaks.size() / kKnots) places.push_back(breaks[i]);
  return places;
}

}  // namespace

std::vector<Probe> probes_of(const Skeleton& skeleton, std::span<const Vec> headings) {
  constexpr double kFaint = 0.1;  // Radians. The normal beside a fainter corner stands for it.
  const std::vector<double> places = smooth_places(skeleton);
  const std::vector<double>& corners = skeleton.matching.corners;
  std::vector<Probe> probes(places.size() + corners.size());
  for (std::size_t k = 0; k < headings.size(); ++k) {
    const std::size_t section = k % skeleton.frames.size();
    const PiecewiseBezier path(skeleton.matching.sections[section].result.curve);
    const auto tangent = [&](double u, bool from_left) {
      if (u != (from_left ? corners.front() : corners.back()))
        return unit(path.jet(path.locate(u, from_left), u, {}).velocity);
      return skeleton.frames[section].closed
                 ? unit(path.jet(from_left ? corners.back() : corners.front()).velocity)
                 : Vec{};
    };
    for (std::size_t i = 0; i < probes.size(); ++i) {
      const bool corner = i >= places.size();
      const double u = corner ? corners[i - places.size()] : places[i];
      const Jet jet = path.jet(u);
      const Vec out = corner ? tangent(u, true) - tangent(u, false) : cross(unit(jet.velocity), headings[k]);
      probes[i].points.push_back(homogeneous(jet.point, 1));
      probes[i].directions.push_back(norm(out) > kFaint && !skeleton.frames[section].point ? unit(out)
                                                                                           : Vec{});
    }
  }
  // A point has no directions of its own.
  for (Probe& probe : probes) {
    if (skeleton.frames.front().point) probe.directions.front() = probe.directions[1];
    if (skeleton.frames.back().point) probe.directions.back() = probe.directions[headings.size() - 2];
  }
  return probes;
}

}  // namespace reparam::detail
