#include "motion_text.hpp"

#include <algorithm>

#include "say.hpp"

namespace reparam::plugin {

std::vector<Diagnostic> warnings_of(const Retimed& retimed, std::string_view name,
                                    std::string_view time_unit) {
  const std::vector<CornerPass>& corners = retimed.corners_at_speed;
  if (corners.empty()) return {};
  const CornerPass& worst = *std::ranges::max_element(
      corners, {}, [](const CornerPass& corner) { return corner.angle * corner.speed; });
  const Diagnostic when = time_unit.empty() ? say("at-time", worst.time, worst.speed)
                                            : say("at-time-in-unit", worst.time, time_unit, worst.speed);
  return {corners.size() == 1
              ? say("corner-at-speed", name, worst.angle, worst.point, when)
              : say("corners-at-speed", name, corners.size(), worst.angle, worst.point, when)};
}

}  // namespace reparam::plugin
