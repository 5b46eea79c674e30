#include "loft/caps.hpp"

#include <algorithm>
#include <numbers>

#include "say.hpp"

namespace reparam::detail {

// By the trapezoidal rule.
Enclosure enclosure_of(const Mesh& mesh) {
  const std::size_t count = mesh.u.values.size();
  Enclosure found;
  std::array<Vec, 2> before = {};  // The last row's vector area and centre.
  for (std::size_t j = 0; j <= mesh.v.cells(); ++j) {
    Vec area{};
    Vec centre{};
    for (std::size_t i = 0; i < count; ++i) {
      centre += (1 / static_cast<double>(count)) * mesh.point(i, j);
      area +=
          0.5 * cross(mesh.point(i, j) - mesh.point(0, j), mesh.point((i + 1) % count, j) - mesh.point(0, j));
    }
    if (j > 0) found.volume += dot(before[0] + area, centre - before[1]) / 2;
    found.largest_section = std::max(found.largest_section, norm(area));
    before = {area, centre};
  }
  return found;
}

Cap cap_of(std::span<const Wall> walls, const Frame& frame, bool at_end, double tolerance) {
  const Vec normal = (walls.front().outward == at_end ? 1 : -1) * unit(frame.area);
  Cap cap = {to_point(frame.centre), to_point(normal)};
  for (const Wall& wall : walls) {
    const Surface::Data& data = wall.surface.data();
    const std::size_t rows = data.knots[1].size() - data.degrees[1] - 1;
    // The end of the wall lies in the hull of these poles.
    for (std::size_t i = at_end ? rows - 1 : 0; i < data.poles.size(); i += rows)
      cap.gap = weaker(cap.gap, std::abs(dot(to_vec(data.poles[i]) - frame.centre, normal)));
    if (cap.gap > tolerance)
      throw Error(say("cap-not-plane", at_end ? wall.names.back() : wall.names.front(), cap.gap));
  }
  return cap;
}

bool encloses(const Mesh& mesh, bool at_end, const Vec& normal, const Vec& point) {
  const std::size_t row = at_end ? mesh.v.cells() : 0;
  double winding = 0;
  for (std::size_t i = 0; i < mesh.u.cells(); ++i) {
    const Vec a = cross(normal, mesh.point(i, row) - point);
    const Vec b = cross(normal, mesh.point(i + 1, row) - point);
    winding += std::atan2(dot(cross(a, b), normal), dot(a, b));
  }
  return std::abs(winding) > std::numbers::pi;
}

std::optional<Spot> find_piercing(std::span<const Mesh> meshes, const Cap& cap, bool at_end) {
  const Vec normal = to_vec(cap.normal);
  const auto height = [&](const Vec& point) { return dot(point - to_vec(cap.origin), normal); };
  const auto on_cap = [&](const Vec& point) {
    return encloses(meshes.front(), at_end, normal, point) &&
           std::ranges::none_of(meshes.subspan(1),
                                [&](const Mesh& hole) { return encloses(hole, at_end, normal, point); });
  };
  for (std::size_t wall = 0; wall < meshes.size(); ++wall) {
    const Mesh& mesh = meshes[wall];
    for (std::size_t i = 0; i <= mesh.u.cells(); ++i) {
      const Vec* before = nullptr;  // The last point that is clear of the plane.
      for (std::size_t j = 0; j <= mesh.v.cells(); ++j) {
        const Vec& point = mesh.point(i, j);
        if (std::abs(height(point)) <= 2 * cap.gap + mesh.noise) continue;
        if (before != nullptr && height(*before) * height(point) < 0 &&
            on_cap(*before + (height(*before) / (height(*before) - height(point))) * (point - *before)))
          return Spot{wall, mesh.u.values[i], mesh.v.middle(j - 1)};
        before = &point;
      }
    }
  }
  return {};
}

}  // namespace reparam::detail
