// Points of a stretch of the input, to which a spline is fitted. They steer the search; they certify nothing.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "curve/path.hpp"
#include "fit/spline.hpp"

namespace reparam::detail {

struct Sample {
  double t;     ///< The input's parameter.
  double x;     ///< The spline's parameter.
  double step;  ///< The arc length since the sample before, nearly.
  Vec point;    ///< Relative to the origin of the samples.
  Vec tangent;  ///< A unit vector, or zero where the input stops.
};

/// The spline's parameter as a function of the input's.
using Schedule = std::function<double(double)>;

/// What is known about a stretch that is sampled by arc length.
struct Course {
  double length;
  Vec start;  ///< Unit tangents.
  Vec end;
  double resolution;                ///< No seed is taken this close to the one before,
  std::span<const Interval> folds;  ///< and no sample in one of these, which must outlive the samples.
};

class Samples {
 public:
  /// The seeds are rising parameters from the start of the stretch to its end. Here x follows a schedule.
  Samples(const Path& path, std::span<const double> seeds, Schedule schedule);

  /// Here x starts as the arc length, and may slide.
  Samples(const Path& path, std::span<const double> seeds, const Course& course);

  [[nodiscard]] const Vec& origin() const { return origin_; }
  [[nodiscard]] const std::vector<Sample>& all() const { return samples_; }
  [[nodiscard]] Interval range() const { return {samples_.front().x, samples_.back().x}; }

  /// Adds samples until there are several for each pole.
  void cover(const Spline& spline);

  /// Doubles the samples in the given ranges of t, which are sorted.
  void crowd(std::span<const Interval> ranges);

  /// Moves the inner samples to new values of x, as far as that keeps x within a share `play` of growing like
  /// the arc length. So a poor fit cannot lead them to where a finer one would fail too.
  void slide(std::span<const double> x, double play);

  /// Values of x from end to end, between which the tangent turns by about `angle`.
  [[nodiscard]] std::vector<double> turning_points(double angle) const;

  /// Drops the inner breaks that lie in a fold or close to it, where no samples would hold the spline.
  void clear_folds(std::vector<double>& breaks) const;

  /// The point of the polygon through the samples at each pole's site: a rough fit.
  void sketch(Spline& spline) const;

 private:
  [[nodiscard]] Sample at(double t, bool from_left = false) const;

  /// Appends `to`, after as many samples between it and the last one as `too_wide` asks for.
  template <class Test>
  void reach(std::vector<Sample>& out, Sample to, const Test& too_wide, int depth) const;

  const Path* path_;
  Schedule schedule_;
  std::span<const Interval> folds_;
  Vec origin_;
  std::vector<Sample> samples_;
  std::vector<Sample> spare_;
};

}  // namespace reparam::detail
