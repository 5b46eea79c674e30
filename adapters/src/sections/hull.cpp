#include "sections/hull.hpp"

#include <algorithm>

#include "say.hpp"

namespace reparam::occt {
namespace {

bool has_breadth(const Point& point) { return point[1] != 0; }
bool has_hull(const Station& station) { return std::ranges::any_of(station.points, has_breadth); }

/// Keeps what lies from the first element that counts to the last, and one more on either side.
template <class T>
std::vector<T> trim(std::vector<T>& all, bool (*counts)(const T&)) {
  std::vector<T> dropped;
  for (int end = 0; end < 2; ++end) {
    const auto first = std::ranges::find_if(all, counts);
    const auto kept = first == all.begin() || first == all.end() ? all.begin() : first - 1;
    dropped.insert(dropped.end(), all.begin(), kept);
    all.erase(all.begin(), kept);
    std::ranges::reverse(all);
  }
  return dropped;
}

/// A stem is no deeper and no higher than the station beside it.
void shorten_stem(Station& stem, const Station& beside) {
  const auto [low, high] = std::minmax(beside.points.front()[2], beside.points.back()[2]);
  const auto outside = [low = low, high = high](const Point& point) {
    return point[2] < low || point[2] > high;
  };
  if (!has_hull(stem) && !std::ranges::all_of(stem.points, outside)) std::erase_if(stem.points, outside);
}

}  // namespace

void trim_half_hull(std::vector<Station>& stations, std::vector<Diagnostic>& warnings) {
  for (const Station& station : trim(stations, has_hull))
    warnings.push_back(say("station-without-hull", station.name));
  for (Station& station : stations) {
    std::vector<Point>& points = station.points;
    trim(points, has_breadth);
    const bool rises = points.front()[2] <= points.back()[2];
    const Point lowest = rises ? points.front() : points.back();
    if (has_breadth(lowest) && points.front() != points.back())
      points.insert(rises ? points.begin() : points.end(), {lowest[0], 0, lowest[2]});
  }
  if (stations.size() < 2) return;
  shorten_stem(stations.front(), stations[1]);
  shorten_stem(stations.back(), stations[stations.size() - 2]);
}

}  // namespace reparam::occt
