// Points of a segment of the input, to which a spline is fitted. They steer the search; they certify nothing.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "curve/piecewise_bezier.hpp"
#include "fit/curvature_profile.hpp"
#include "fit/spline.hpp"
#include "maps/foot_points.hpp"

namespace reparam::detail {

struct Sample {
  double place;  ///< What samples are spread by: t, unless a pairing says otherwise.
  double t;      ///< The input's parameter.
  double x;      ///< The spline's parameter.
  double step;   ///< The arc length since the sample before, nearly.
  Vec point;     ///< Relative to the origin of the samples.
  Vec tangent;   ///< A unit vector, or zero where the input stops.
  /// Only for a fair fit: the curvature, the height of its comb, and how far the fit may be from them.
  Vec curvature = {};
  double comb = 0;
  CurvatureAllowance allowance = {};
};

/// The input's parameter and the spline's at a place on the segment, which may be given by either.
using Pairing = std::function<ParameterPair(double place)>;

/// What is known about a segment that is sampled by arc length. For folds, see `Features`.
struct ArcLengthSampling {
  double length;
  Vec start;  ///< Unit tangents.
  Vec end;
  double resolution;                ///< No seed is taken this close to the one before.
  std::span<const Interval> folds;  ///< A cubic bridges each of these, and samples are taken on that.
  const CurvatureProfile* profile = nullptr;  ///< For a fair fit. It must outlive the samples.
};

class Samples {
 public:
  /// The seeds are rising places from the start of the segment to its end. Here x is given.
  Samples(const PiecewiseBezier& path, std::span<const double> seeds, Pairing pairing);

  /// Here x starts as the arc length, and may slide.
  Samples(const PiecewiseBezier& path, std::span<const double> seeds, const ArcLengthSampling& sampling);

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

  /// The point of the polygon through the samples at each pole's site: a rough fit.
  void sketch(Spline& spline) const;

 private:
  void bridge(Interval fold, const ArcLengthSampling& sampling, Interval whole);
  [[nodiscard]] Sample at(double place, bool from_left = false) const;

  /// Appends `to`, after as many samples between it and the last one as `too_wide` asks for.
  template <class Test>
  void reach(std::vector<Sample>& out, Sample to, const Test& too_wide, int depth) const;

  const PiecewiseBezier* path_;
  Pairing pairing_;
  const CurvatureProfile* profile_ = nullptr;
  std::vector<Interval> folds_;
  std::vector<std::array<Vec, 4>> bridges_;
  Vec origin_;
  std::vector<Sample> samples_;
  std::vector<Sample> spare_;
  std::vector<double> gains_;
};

}  // namespace reparam::detail
