// Sections and measures that the tests of lofts and of guides share.
#pragma once

#include "reparam/loft.hpp"
#include "support/checks.hpp"
#include "support/surfaces.hpp"

namespace reparam::loft_cases {

using namespace support;

inline constexpr double kTolerance = 1e-3;
inline const MatchOptions kOptions = {{.tolerance = kTolerance, .domain = Domain::kUnit}};

inline std::vector<Section> named(const std::vector<Curve>& curves, const std::string& kind = "section") {
  std::vector<Section> sections;
  sections.reserve(curves.size());
  for (const Curve& curve : curves)
    sections.push_back({kind + " " + std::to_string(sections.size() + 1), curve});
  return sections;
}

inline Curve circle(double radius, double z) { return arc(radius, 0, 2 * kPi, z); }
inline Curve dot(const Point& at) { return polyline({at, at}); }
inline Curve box(double x, double y, double z) {
  return polyline({{x, y, z}, {-x, y, z}, {-x, -y, z}, {x, -y, z}, {x, y, z}});
}

inline Point to_point(const oracle::Vector& v) {
  return {static_cast<double>(v[0]), static_cast<double>(v[1]), static_cast<double>(v[2])};
}

/// The curve on which the parameter of a direction has a value, by the oracle. The surface is polynomial.
inline Curve line_of(const Surface& surface, int direction, double value) {
  const Surface::Data& data = surface.data();
  const auto size = [&](int way) { return data.knots[way].size() - data.degrees[way] - 1; };
  Curve::Data line = {3, data.degrees[1 - direction], data.knots[1 - direction]};
  for (std::size_t k = 0; k < size(1 - direction); ++k) {
    Curve::Data across = {3, data.degrees[direction], data.knots[direction]};
    for (std::size_t i = 0; i < size(direction); ++i)
      across.poles.push_back(data.poles[direction == 0 ? i * size(1) + k : k * size(1) + i]);
    line.poles.push_back(to_point(oracle::Spline(Curve(across)).point(value)));
  }
  return Curve(line);
}

inline double most(const Wall& wall, Interval v, const std::function<double(const Point&)>& f) {
  return largest({0, 1}, 24, [&](double u) {
    return largest(v, 48, [&](double at) { return f(wall.surface.point(u, at)); });
  });
}

}  // namespace reparam::loft_cases
