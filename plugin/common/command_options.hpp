// What the front ends need to know for a command, besides the options of the core.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "reparam/laws.hpp"
#include "reparam/loft.hpp"
#include "reparam/points.hpp"
#include "reparam/sample.hpp"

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
  std::string feed;  ///< A speed with its unit; for the program, also a file.
  bool keep_speeds = false;

  // The two ready laws. Each throws Error for a bad duration or bad speeds.
  [[nodiscard]] Law smooth() const;
  [[nodiscard]] Law constant_acceleration() const;

  /// The law with the stretch, the feed and the speeds that are asked for; without one, a constant feed.
  /// Throws Error if those do not go together.
  [[nodiscard]] Law applied_to(std::optional<Law> law) const;
};

struct Sampling {
  std::string step;  ///< With its unit, if it has one.
  std::size_t count = 0;
  std::optional<SampleOptions::By> asked_by;

  /// Throws Error for a bad step, or if there is neither a step nor a count.
  [[nodiscard]] SampleOptions options() const;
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
