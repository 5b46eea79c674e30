// What the front ends need to know for a command, besides the options of the core.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "reparam/laws.hpp"
#include "reparam/loft.hpp"
#include "reparam/points.hpp"

namespace reparam::plugin {

struct LawOptions {
  enum class Quantity : std::uint8_t { kParameter, kDistance, kSpeed };

  std::string name;  ///< Of a ready law; for the program, also of a file.
  std::optional<Quantity> by;
  std::optional<bool> stretch;
  std::optional<double> duration;
  std::vector<double> speeds;
  std::vector<double> times;
  std::vector<double> distances;

  // The two ready laws. Each throws Error for a bad duration or bad speeds.
  [[nodiscard]] Law smooth() const { return Law::smooth_start_and_stop(duration.value_or(1)); }
  [[nodiscard]] Law constant_acceleration() const {
    if (speeds.empty()) return Law::constant_acceleration(duration.value_or(1));
    if (speeds.size() != 2) throw Error("constant-acceleration needs two speeds, at the start and the end");
    return Law::constant_acceleration(duration.value_or(1), speeds[0], speeds[1]);
  }
};

struct FitOptions : PointOptions {
  bool control_points = false;

  [[nodiscard]] PointFit fit(std::span<const Point> points) const {
    return (control_points ? from_control_points : fit_points)(points, *this);
  }
};

struct LoftOptions : reparam::LoftOptions {
  std::string target;        ///< A file, or a variable of DRAW. Without it, no loft is made.
  std::string guide_source;  ///< A file, or a list of DRAW's variables.
};

}  // namespace reparam::plugin
