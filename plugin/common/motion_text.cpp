#include "motion_text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace reparam::plugin {

std::vector<std::string> warnings_of(const Retimed& retimed, std::string_view name,
                                     std::string_view time_unit) {
  const std::vector<CornerPass>& corners = retimed.corners_at_speed;
  if (corners.empty()) return {};
  const CornerPass& worst = *std::ranges::max_element(
      corners, {}, [](const CornerPass& corner) { return corner.angle * corner.speed; });
  const std::string when =
      time_unit.empty()
          ? fmt::format("at the time {:.6g} and the speed {:.4g}", worst.time, worst.speed)
          : fmt::format("at {0:.6g} {2} and {1:.4g} mm/{2}", worst.time, worst.speed, time_unit);
  return {
      fmt::format("{} passes {} at speed, so its velocity jumps: {} turns by {:.3g} degrees at ({:.6g}, "
                  "{:.6g}, {:.6g}), {}",
                  name, corners.size() == 1 ? "a corner" : fmt::format("{} corners", corners.size()),
                  corners.size() == 1 ? "it" : "the worst", worst.angle, worst.point[0], worst.point[1],
                  worst.point[2], when)};
}

}  // namespace reparam::plugin
