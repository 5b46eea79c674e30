#include "sections/point_section.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "say.hpp"

namespace reparam::occt {

PointFit fit_section(const std::string& name, const std::vector<Point>& points, PointOptions options) {
  // Matching works on every span of a section. Tables have far fewer points; more are a scan, to be fitted
  // first.
  constexpr std::size_t kMaxSectionPoints = 100'000;
  if (points.size() > kMaxSectionPoints)
    throw Error(fmt::format("{} has more than the limit of {} points", name, kMaxSectionPoints));
  options.dimension = 3;
  try {
    return fit_station(points, options);
  } catch (const Error& error) {
    throw Error(say("named", name, error));
  }
}

Section section_of(std::string name, PointFit fit, std::vector<Diagnostic>& warnings) {
  if (!fit.reason.empty()) warnings.push_back(say("named", name, fit.reason_data));
  if (fit.crosses_itself) warnings.push_back(say("named", name, fit.note_data.back()));
  return {std::move(name), std::move(fit.curve)};
}

// It goes by the values, so that it does not matter whether a spreadsheet has dropped their trailing zeros.
Rounding rounding_of(const std::vector<Point>& points, double scale) {
  constexpr int kMostDigits = 7;  // More would not lower the tolerance.
  Point extent = {};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const auto [low, high] = std::ranges::minmax(points, {}, [&](const Point& point) { return point[axis]; });
    extent[axis] = high[axis] - low[axis];
  }
  const double size = std::hypot(extent[0], extent[1], extent[2]);
  if (size == 0) return {0, 0};
  double unit = std::pow(10.0, std::floor(std::log10(size)));
  const auto is_whole = [&](const Point& point) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      if (extent[axis] > 0 && std::abs(std::remainder(point[axis] / unit, 1)) > 1e-6) return false;
    }
    return true;
  };
  for (int digits = 0; digits < kMostDigits && !std::ranges::all_of(points, is_whole); ++digits) unit /= 10;
  return {scale * size, scale * unit / 2};
}

double suitable_tolerance(std::vector<Rounding> sections) {
  // Shares of a section's size. Numbers that are coarser than the first are design values, such as 250 and
  // 600.
  constexpr double kExact = 2e-3;
  // Three decimals give a curve that is much better than they are, and fifteen rarely one that is so good.
  constexpr Interval kUseful = {1e-5, 1e-4};
  // The smallest section, such as that at a wing's tip, still keeps its shape.
  constexpr double kOfSmallest = 5e-4;
  std::erase_if(sections, [](const Rounding& section) { return section.size == 0; });
  std::vector<double> tolerances;
  tolerances.reserve(sections.size());
  for (const auto [size, error] : sections)
    tolerances.push_back(
        error > kExact * size ? 0 : std::clamp(error, kUseful.lower * size, kUseful.upper * size));
  if (tolerances.empty()) return 0;
  std::ranges::sort(tolerances);
  const double found = std::min(tolerances[tolerances.size() / 2],
                                kOfSmallest * std::ranges::min(sections, {}, &Rounding::size).size);
  if (found == 0) return 0;
  // To one digit, as a person would choose it.
  const double decade = std::pow(10.0, std::floor(std::log10(found) + 1e-9));
  return decade * std::floor(found / decade + 1e-6);
}

}  // namespace reparam::occt
