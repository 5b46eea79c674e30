#include "loft_drawing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <gp_XYZ.hxx>

namespace reparam::cli {
namespace {

constexpr double kSize = 340;   // Pixels, as the page's other drawings.
constexpr double kMargin = 16;  // Room for a section's number.
constexpr int kSteps = 120;     // To a line, so that a step is a few pixels.
constexpr int kRulings = 24;    // Enough to show a twist, and few enough to see through.
/// More sections or edges would merge into a blot, so only every so many are drawn.
constexpr std::size_t kMostLines = 48;

struct Line {
  const char* kind;
  const char* colour;
  std::size_t number;  ///< Of a section, or 0.
  std::vector<gp_XYZ> points = {};
};

void add_lines(const Wall& wall, bool numbered, std::vector<Line>& lines) {
  const auto trace = [&](Line line, Interval u, Interval v) {
    for (int i = 0; i <= kSteps; ++i) {
      const Point point = wall.surface.point(std::lerp(u.lower, u.upper, 1.0 * i / kSteps),
                                             std::lerp(v.lower, v.upper, 1.0 * i / kSteps));
      line.points.emplace_back(point[0], point[1], point[2]);
    }
    lines.push_back(std::move(line));
  };
  const Interval domain = wall.surface.domain(0);
  for (int i = 1; i < kRulings; ++i) {
    const double u = std::lerp(domain.lower, domain.upper, 1.0 * i / kRulings);
    trace({"ruling", "gray", 0}, {u, u}, {0, 1});
  }
  const std::vector<double>& corners = wall.matching.corners;
  for (std::size_t i = 0; i < corners.size(); i += 1 + corners.size() / kMostLines)
    trace({"edge", "var(--before)", 0}, {corners[i], corners[i]}, {0, 1});
  const std::size_t count = wall.names.size();
  for (std::size_t k = 0; k < count; ++k) {
    if (k % (1 + count / kMostLines) == 0 || k + 1 == count)
      trace({"section", "var(--after)", numbered ? k + 1 : 0}, domain, {wall.stations[k], wall.stations[k]});
  }
}

std::string view_of(const std::vector<Line>& lines, const char* caption, const gp_XYZ& right,
                    const gp_XYZ& up) {
  const auto range = [&](const gp_XYZ& axis) {
    Interval found = {INFINITY, -INFINITY};
    for (const Line& line : lines) {
      for (const gp_XYZ& point : line.points)
        found = {std::min(found.lower, point.Dot(axis)), std::max(found.upper, point.Dot(axis))};
    }
    return found;
  };
  const Interval across = range(right);
  const Interval high = range(up);
  const double scale = (kSize - 2 * kMargin) / std::max({across.width(), high.width(), 1e-300});
  const auto x = [&](const gp_XYZ& point) {
    return kSize / 2 + scale * (point.Dot(right) - across.lower - across.width() / 2);
  };
  const auto y = [&](const gp_XYZ& point) {
    return kSize / 2 - scale * (point.Dot(up) - high.lower - high.width() / 2);
  };
  std::string svg =
      fmt::format(R"(<figure><svg viewBox="0 0 {0} {0}" role="img" aria-label="{1}">)", kSize, caption);
  for (const Line& line : lines) {
    svg += fmt::format(R"(<polyline class="{}" fill="none" stroke="{}" stroke-width="0.8" points=")",
                       line.kind, line.colour);
    for (const gp_XYZ& point : line.points) svg += fmt::format("{:.1f},{:.1f} ", x(point), y(point));
    svg += R"("/>)";
    if (line.number > 0)
      svg += fmt::format(R"(<text x="{:.1f}" y="{:.1f}">{}</text>)", x(line.points.front()) + 3,
                         y(line.points.front()) - 3, line.number);
  }
  return svg + fmt::format(R"(</svg><figcaption class="hint">{}</figcaption></figure>)", caption);
}

}  // namespace

std::string drawing_of(const Loft& loft) {
  std::vector<Line> lines;
  for (const Wall& wall : loft.walls) add_lines(wall, &wall == loft.walls.data(), lines);
  return R"(<div id="loft"><h2>The loft</h2><p class="hint">The sections are blue and numbered in the order of the )"
         R"(loft. Grey lines join points of equal parameter, and orange ones are the edges of faces.</p>)"
         R"(<div class="figures">)" +
         view_of(lines, "From a corner", gp_XYZ(2, 1, 0).Normalized(), gp_XYZ(-1, 2, 5).Normalized()) +
         view_of(lines, "From the front: x to the right, z up", {1, 0, 0}, {0, 0, 1}) +
         view_of(lines, "From above: x to the right, y up", {1, 0, 0}, {0, 1, 0}) + "</div></div>\n";
}

}  // namespace reparam::cli
