#include "loft/mesh.hpp"

#include <algorithm>

namespace reparam::detail {

GridLines::GridLines(const Basis& basis, std::span<const double> creases, int fewest) {
  // A span of a fit turns by up to a right angle, and needs several cells. Very many spans are flatter.
  constexpr std::size_t kManySpans = 256;
  // Of a cell. A thin one beside each crease shows a fault that hugs it.
  constexpr double kThin = 1.0 / 16;
  const std::vector<double> breaks = basis.breaks();
  const int per_span = breaks.size() > kManySpans ? 1 : std::max(2, basis.degree - 1);
  const auto is_crease = [&](double x) { return std::ranges::binary_search(creases, x); };
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    const double width = breaks[i] - breaks[i - 1];
    const int steps =
        std::max(per_span, static_cast<int>(std::ceil(fewest * width / basis.domain().width())));
    values.push_back(breaks[i - 1]);
    if (is_crease(breaks[i - 1])) values.push_back(breaks[i - 1] + kThin * width / steps);
    for (int k = 1; k < steps; ++k) values.push_back(breaks[i - 1] + width * k / steps);
    if (is_crease(breaks[i])) values.push_back(breaks[i] - kThin * width / steps);
  }
  values.push_back(breaks.back());
  for (const double value : values) creased.push_back(is_crease(value));
}

Interval GridLines::around(std::size_t cell) const {
  return {values[creased[cell] ? cell : cell - 1], values[creased[cell + 1] ? cell + 1 : cell + 2]};
}

// With 96 by 32 cells at the least, a twisted side of a polygon is followed to a thousandth of its size.
Mesh::Mesh(const Net& surface, std::span<const double> corners, std::span<const double> creases)
    : net(&surface), u(surface.u, corners, 96), v(surface.v, creases, 32) {
  std::vector<Basis::Values> across;
  for (const double value : v.values) across.push_back(surface.v.at(value));
  for (const double value : u.values) {
    const Basis::Values along = surface.u.at(value);
    for (const Basis::Values& values : across) points.push_back(surface.jet(along, values).point);
  }
  for (const Vec& at : points) size = std::max(size, norm(at - points.front()));
  noise = 1024 * kEpsilon * (size + norm(points.front()));
  for (std::size_t j = 0; j < v.cells(); ++j) across[j] = surface.v.at(v.middle(j));
  for (std::size_t i = 0; i < u.cells(); ++i) {
    const Basis::Values along = surface.u.at(u.middle(i));
    for (std::size_t j = 0; j < v.cells(); ++j) {
      const bool wide =
          std::max(norm(point(i + 1, j) - point(i, j)), norm(point(i + 1, j + 1) - point(i, j + 1))) > noise;
      normals.push_back(wide ? normal_of(surface.jet(along, across[j])) : Vec{});
    }
  }
}

Vec Mesh::normal_of(const SurfaceJet& jet) const {
  return norm(jet.by_u) * net->u.domain().width() > noise ? unit(cross(jet.by_u, jet.by_v)) : Vec{};
}

}  // namespace reparam::detail
