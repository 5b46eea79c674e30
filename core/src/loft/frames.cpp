#include "loft/frames.hpp"

#include <algorithm>

#include "curve/piecewise_bezier.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam::detail {

bool Frame::flat() const {
  constexpr double kSlender = 1e-7;  // A rectangle with sides of 2,500,000 to 1.
  return point || norm(area) <= kSlender * length * length;
}

std::vector<Frame> frames_of(const Matching& matching) {
  // Samples to a section, and at least two to a stretch. They only shape the skin between the sections.
  constexpr double kSamples = 96;
  const std::vector<double>& corners = matching.corners;
  std::vector<double> places;
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const double share = (corners[i] - corners[i - 1]) / (corners.back() - corners.front());
    const int steps = 2 + static_cast<int>(kSamples * share + 0.25);
    for (int k = 0; k < steps; ++k)
      places.push_back(std::lerp(corners[i - 1], corners[i], (k + 0.5) / steps));
  }
  std::vector<Frame> frames;
  for (const MatchedSection& section : matching.sections) {
    const Curve& curve = section.result.curve;
    const PiecewiseBezier path(curve);
    Frame& frame = frames.emplace_back();
    frame.places = places;
    for (const double place : places) {
      const Jet jet = path.jet(place);
      frame.points.push_back(jet.point);
      frame.tangents.push_back(unit(jet.velocity));
      frame.centre += (1 / static_cast<double>(places.size())) * jet.point;
    }
    // With the corners, so that a line which runs there and back encloses nothing.
    std::vector<double> all = places;
    all.insert(all.end(), corners.begin(), corners.end());
    std::ranges::sort(all);
    Vec before = path.jet(all.back(), frame.centre).point;
    for (const double place : all) {
      const Vec point = path.jet(place, frame.centre).point;
      frame.area += 0.5 * cross(before, point);
      frame.length += norm(point - before);
      before = point;
    }
    frame.closed = curve.periodic() || norm(to_vec(curve.poles().back()) - to_vec(curve.poles().front())) <=
                                           smallest_tolerance(curve);
    frame.point = std::ranges::adjacent_find(curve.poles(), std::not_equal_to()) == curve.poles().end();
  }
  return frames;
}

double mean_distance(const Frame& a, const Frame& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.points.size(); ++i) sum += norm(b.points[i] - a.points[i]);
  return sum / static_cast<double>(a.points.size());
}

}  // namespace reparam::detail
