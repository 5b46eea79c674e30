// A mirror swaps the points at the arc lengths s and L - s. So their differences span the directions that it
// reverses, and the point at L / 2 stays.
#include "fit/symmetry.hpp"

namespace reparam::detail {

double opposite(const MeasuredCurve& input, double t) {
  return input.lengths().parameter_at(input.length().value - input.lengths().at(t));
}

std::optional<Mirror> find_mirror(const MeasuredCurve& input, const Singularities& singularities) {
  // Of the tolerance: the asymmetry that is taken for noise. A symmetric fit has that much less room.
  constexpr double kNoise = 0.02;
  // Of the length: how unlike the end tangents may lie to the chord. It only spares most curves the search.
  constexpr double kAlike = 1e-5;
  const PiecewiseBezier& path = input.path();
  const double length = input.length().value;
  const double noise = kNoise * input.largest_detail();
  const Vec origin = path.origin(0);
  const auto point = [&](double t) { return path.jet(t, origin).point; };
  const Vec chord = point(path.domain().upper) - point(path.domain().lower);
  const Features& features = singularities.features;
  if (std::abs(dot(features.start - features.end, chord)) > kAlike * length) return {};

  const Vec centre = point(input.lengths().parameter_at(length / 2));
  std::vector<std::array<Vec, 2>> pairs;
  const auto add = [&](double t, double along) {
    pairs.push_back({point(t), point(input.lengths().parameter_at(length - along))});
    return std::abs(norm(pairs.back()[0] - centre) - norm(pairs.back()[1] - centre)) <= noise;
  };
  for (const LengthTable::Cell& cell : input.lengths().cells()) {
    if (!add(cell.range.lower, cell.before)) return {};
  }
  // With the ends, these span space even if the curve is a single cell.
  for (const double along : {0.15 * length, 0.35 * length}) {
    if (!add(input.lengths().parameter_at(along), along)) return {};
  }
  Mirror mirror = {centre};
  const auto miss = [&](const std::array<Vec, 2>& pair) { return mirror(pair[0]) - pair[1]; };
  for (std::size_t k = 0;; ++k) {
    Vec worst = miss(std::ranges::max(pairs, {}, [&](const auto& pair) { return norm(miss(pair)); }));
    if (norm(worst) <= noise) return Mirror{origin + centre, mirror.axes};
    for (const Vec& axis : mirror.axes) worst -= dot(worst, axis) * axis;
    if (k == mirror.axes.size() || norm(worst) <= noise) return {};
    mirror.axes.at(k) = unit(worst);
  }
}

}  // namespace reparam::detail
