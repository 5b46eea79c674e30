// Speed laws, and inverses of functions. Each function throws Error for a law or a function that is not
// monotone.
#pragma once

#include <functional>
#include <limits>
#include <span>
#include <string_view>
#include <vector>

#include "reparam/options.hpp"
#include "reparam/result.hpp"

namespace reparam {

/// Where on a curve to be at each time.
struct REPARAM_API Law {
  enum class Kind {
    kParameter,  ///< The function gives the curve's own parameter.
    kDistance,   ///< It gives the arc length from the start.
  };

  /// Scalar and monotone. If it falls, the curve is run backwards.
  Curve function;
  Kind kind = Kind::kParameter;
  /// Scale and shift the values so that they run over the whole curve. Otherwise they must lie on it.
  bool stretch = false;
  /// How far the function is from the callable that it was made from, at samples.
  double sampled_error = 0;
  /// Stretch the times as much as the distances. The speeds then stay as they are, and the duration follows
  /// from the curve's length.
  bool keep_speeds = false;

  /// A monotone C1 cubic through the rows.
  static Law from_distances(std::span<const double> times, std::span<const double> distances);
  /// The speed is linear between the rows.
  static Law from_speeds(std::span<const double> times, std::span<const double> speeds);
  /// Only the ratio of the two speeds counts.
  static Law constant_acceleration(double duration = 1, double start_speed = 0, double end_speed = 1);
  /// Speed and acceleration are zero at both ends: the quintic of least jerk.
  static Law smooth_start_and_stop(double duration = 1);
  /// A spline through values of the callable, to 1e-9 of their range at samples.
  static Law from_callable(const std::function<double(double)>& callable, Interval times,
                           Kind kind = Kind::kParameter);

  // These three keep their speeds, which are in the curve's unit for each unit of the result's parameter.

  static Law constant_feed(double speed);
  /// Speed against distance, with constant acceleration between the rows, so that a speed may be zero. A
  /// distance that is repeated makes the speed jump.
  static Law from_feeds(std::span<const double> distances, std::span<const double> speeds);
  /// This law of distance from the time 0 on, as much faster or slower as makes this its highest speed.
  [[nodiscard]] Law with_top_speed(double speed) const;
};

/// In millimetres a second, from a text such as "1200mm/min", "0.5 m/s" or "40 ipm". Throws Error if it has
/// no unit, or one that is not known.
[[nodiscard]] REPARAM_API double feed_from_text(std::string_view text);

/// A corner of the path at which a motion does not stop, so that its velocity jumps.
struct CornerPass {
  double time = 0;
  Point point = {};
  double angle = 0;  ///< By which the path turns, in degrees.
  double speed = 0;
};

struct Retimed {
  /// Its note says what was bounded against what. The certificate is about the part of the input that the law
  /// covers, reversed over the same parameters if the law falls.
  Result result;
  /// A bound on the distance, at equal times, from the curve composed with the law. For a law of distance,
  /// that curve is the input by arc length, of which the next two bounds hold.
  /// All three are NaN for a curve that is skipped, and those two for a law of the parameter.
  double law_deviation = std::numeric_limits<double>::quiet_NaN();
  /// The largest relative departure of its speed from constant.
  double speed_error = std::numeric_limits<double>::quiet_NaN();
  /// How far its parameter is from its arc length.
  double distance_error = std::numeric_limits<double>::quiet_NaN();
  double stretch = 1;  ///< The factor on the law's speeds: 1 if it keeps them.
  std::vector<CornerPass> corners_at_speed = {};
};

/// The curve c(r(t)), on the law's times. An exact method composes it, and the others refit it.
[[nodiscard]] REPARAM_API Retimed retime(const Curve& curve, const Law& law, const Options& options = {});

/// What `invert` bounds, for the function c and the result r.
enum class Metric {
  kResidual,  ///< |c(r(y)) - y|
  kInverse,   ///< |r(y) - the true inverse at y|
};

struct Inverse {
  Curve function;
  Status status = Status::kImproved;
  std::string reason = {};
  double error = 0;  ///< A proven bound.
  /// The message above, as data.
  Diagnostic reason_data = {};
};

/// The inverse of a strictly monotone scalar function, itself monotone. Of the options, the tolerance, the
/// budget and the method count. The method is that of the map of an exact one, and `kQuadratic` for any
/// other.
[[nodiscard]] REPARAM_API Inverse invert(const Curve& function, Metric metric = Metric::kResidual,
                                         const Options& options = {});

}  // namespace reparam
