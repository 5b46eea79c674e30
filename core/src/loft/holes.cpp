#include "loft/holes.hpp"

#include <algorithm>
#include <tuple>

#include "algebra/vec.hpp"
#include "reparam/measure.hpp"
#include "say.hpp"

namespace reparam::detail {
namespace {

struct Extent {
  Vec centre{};
  double length = 0;
};

Extent extent_of(const Curve& curve) {
  constexpr int kSamples = 48;  // The centre need only tell holes apart.
  const ArcLength lengths(curve);
  Extent extent = {{}, lengths.total().value};
  for (int i = 0; i < kSamples; ++i)
    extent.centre +=
        (1.0 / kSamples) * to_vec(curve.point(lengths.parameter_at(extent.length * i / kSamples)));
  return extent;
}

std::vector<Extent> relative_holes(const Section& section) {
  const Extent outer = extent_of(section.curve);
  std::vector<Extent> holes;
  for (const Section& hole : section.holes) {
    const Extent own = extent_of(hole.curve);
    holes.push_back({(1 / outer.length) * (own.centre - outer.centre), own.length / outer.length});
  }
  return holes;
}

/// For each of the first holes, the index of its partner. The nearest pair goes first.
std::vector<std::size_t> partners(std::span<const Extent> first, std::span<const Extent> second) {
  constexpr double kRadius = 1 / 6.28;  // Of a round hole's length.
  std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
  for (std::size_t i = 0; i < first.size(); ++i) {
    for (std::size_t j = 0; j < second.size(); ++j)
      pairs.emplace_back(
          norm(first[i].centre - second[j].centre) + kRadius * std::abs(first[i].length - second[j].length),
          i, j);
  }
  std::ranges::sort(pairs);
  std::vector<std::size_t> found(first.size(), second.size());
  std::vector<bool> taken(second.size());
  for (const auto& [distance, i, j] : pairs) {
    if (found[i] < second.size() || taken[j]) continue;
    found[i] = j;
    taken[j] = true;
  }
  return found;
}

}  // namespace

std::vector<std::vector<Section>> walls_of(std::span<const Section> sections) {
  const std::size_t count = sections.front().holes.size();
  std::vector<std::vector<Section>> walls(count + 1);
  std::vector<Extent> before;
  for (const Section& section : sections) {
    if (section.holes.size() != count)
      throw Error(
          say("hole-counts-differ", sections.front().name, count, section.name, section.holes.size()));
    walls.front().push_back({section.name, section.curve, section.pins, section.slack});
    if (count == 0) continue;
    if (!(ArcLength(section.curve).total().value > 0)) throw Error(say("point-has-holes", section.name));
    const std::vector<Extent> own = relative_holes(section);
    if (before.empty()) before = own;
    const std::vector<std::size_t> partner = partners(before, own);
    for (std::size_t i = 0; i < count; ++i) {
      const Section& hole = section.holes[partner[i]];
      if (!hole.holes.empty()) throw Error(say("hole-has-holes", hole.name));
      walls[i + 1].push_back(hole);
      before[i] = own[partner[i]];
    }
  }
  return walls;
}

}  // namespace reparam::detail
