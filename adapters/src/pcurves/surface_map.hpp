// The change of parameters between a surface and its successor.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <gp_XY.hxx>
#include <optional>

#include "reparam/parameter_map.hpp"

namespace reparam::occt {

/// Each direction keeps its domain. Past it, a map repeats if the surface does, and else keeps its slope.
struct SurfaceMap {
  static constexpr double kStep = 1e-7;  ///< Of the domain, for a slope: about the root of roundoff.

  std::array<std::optional<ParameterMap>, 2> maps = {};  ///< None for a parameter that stays.
  std::array<bool, 2> periodic = {};

  [[nodiscard]] bool moves() const { return maps[0] || maps[1]; }

  [[nodiscard]] double along(int direction, double value) const {
    const std::optional<ParameterMap>& map = maps[direction];
    if (!map) return value;
    const Interval domain = map->domain();
    if (value >= domain.lower && value <= domain.upper) return map->forward(value);
    if (!periodic[direction]) {
      const double end = std::clamp(value, domain.lower, domain.upper);
      const double inner = end + std::copysign(kStep * domain.width(), end - value);
      return map->forward(end) + (value - end) * (map->forward(end) - map->forward(inner)) / (end - inner);
    }
    const double shift = std::floor((value - domain.lower) / domain.width()) * domain.width();
    return map->forward(value - shift) + shift;
  }

  gp_XY operator()(const gp_XY& uv) const { return {along(0, uv.X()), along(1, uv.Y())}; }

  /// What a velocity at these parameters becomes, well enough to steer a search.
  [[nodiscard]] gp_XY velocity(const gp_XY& uv, gp_XY velocity) const {
    for (const int direction : {0, 1}) {
      if (!maps[direction]) continue;
      const double step = kStep * maps[direction]->domain().width();
      const double at = uv.Coord(direction + 1);
      velocity.ChangeCoord(direction + 1) *=
          (along(direction, at + step) - along(direction, at - step)) / (2 * step);
    }
    return velocity;
  }
};

}  // namespace reparam::occt
