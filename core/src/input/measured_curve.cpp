#include "input/measured_curve.hpp"

#include <numbers>

#include "proof/length_error.hpp"
#include "proof/speed.hpp"
#include "reparam/reparametrize.hpp"
#include "say.hpp"

namespace reparam {
namespace {

struct Extent {
  double size = 0;      ///< The longest side of the poles' box.
  double distance = 0;  ///< The largest coordinate.
};

Extent extent(const Curve& curve) {
  Extent extent;
  for (int axis = 0; axis < curve.dimension(); ++axis) {
    const auto [low, high] =
        std::ranges::minmax(curve.poles(), {}, [axis](const Point& p) { return p[axis]; });
    extent.size = std::max(extent.size, high[axis] - low[axis]);
    extent.distance = std::max({extent.distance, -low[axis], high[axis]});
  }
  return extent;
}

const Options& checked(const Curve& curve, const Options& options) {
  validate(options);
  if (const double least = smallest_tolerance(curve); options.tolerance < least) {
    throw Error(say("tolerance-too-fine-for-curve", options.tolerance, 1.05 * least));
  }
  return options;
}

}  // namespace

// Some ten times the margin that a proof adds for two curves of the highest degree.
double smallest_tolerance(const Curve& curve) {
  const auto [size, distance] = extent(curve);
  return 1e-11 * size + 64 * detail::kEpsilon * distance + 1e3 * detail::kUnderflow;
}

namespace detail {

MeasuredCurve::MeasuredCurve(const Curve& curve, const Options& options)
    : curve_(&curve), options_(checked(curve, options)), path_(curve), lengths_(path_) {
  // Detail this far below the tolerance is noise. Following finer detail would cost poles.
  constexpr double kOfTolerance = 1e-3;
  constexpr double kOfLength = 1e-6;  // So a curve that is small beside the tolerance keeps its features.
  const auto [size, distance] = extent(curve);
  // Poles that are rounded to doubles must still give a span of this length a direction and a speed.
  const double least = 2e-11 * size + 4096 * kEpsilon * distance;
  resolution_ = std::max(least, std::min(kOfTolerance * options.tolerance, kOfLength * length().value));
  // A detail of the size of the resolution takes many spans to follow.
  shortest_span_ = std::max(least, resolution_ / 8) / 16;
}

// Features are looked for over several resolutions at each end. 1e-30 is the shortest length that is worked
// on.
bool MeasuredCurve::degenerate() const { return !(length().value > std::max(16 * resolution_, 1e-30)); }

// The rest of the tolerance is for the fit, and a curve that is small beside the tolerance keeps its shape.
double MeasuredCurve::largest_detail() const {
  return std::min(0.7 * options_.tolerance, 1e-3 * length().value);
}

Singularities MeasuredCurve::singularities(double resolution, double fold_size) const {
  Singularities singularities = {find_features(path_, resolution, fold_size), {}, resolution};
  singularities.corners = corners(singularities.features, options_.corner_angle);
  const Vec origin = path_.origin(0);
  const Vec gap =
      path_.jet(path_.domain().upper, origin).point - path_.jet(path_.domain().lower, origin).point;
  singularities.closed = curve_->periodic() || norm(gap) <= resolution_;
  // The seam of a clamped curve is also its two ends, whose tangents are kept unless they are as good as
  // equal.
  constexpr double kSameDirection = 1e-6;
  const double limit = curve_->periodic() ? options_.corner_angle * std::numbers::pi / 180 : 0;
  singularities.smooth_seam =
      singularities.closed &&
      angle(singularities.features.start, singularities.features.end) <= std::max(limit, kSameDirection);
  return singularities;
}

std::vector<double> MeasuredCurve::c0_knots() const {
  std::vector<double> knots;
  for (std::size_t i = 1; i < path_.size(); ++i) {
    if (path_.continuity(i) == 0) knots.push_back(path_.breaks()[i]);
  }
  return knots;
}

std::vector<double> MeasuredCurve::needless_c0_knots(const Singularities& singularities) const {
  std::vector<double> knots = c0_knots();
  // Joints that are closer than the resolution count as one corner, which then stands for all of them.
  const auto along = [&](const Joint& corner) { return lengths_.at(corner.t); };
  std::erase_if(knots, [&](double t) {
    const auto corner = std::ranges::lower_bound(singularities.corners,
                                                 lengths_.at(t) - 2 * singularities.resolution, {}, along);
    return corner != singularities.corners.end() &&
           along(*corner) <= lengths_.at(t) + 2 * singularities.resolution;
  });
  return knots;
}

Interval MeasuredCurve::speed() const {
  return bound_speed(path_, length(), speed_precision(options_)).overall;
}

double MeasuredCurve::length_error() const {
  // Of the length, for a report. Each further digit takes about three times the cells.
  constexpr double kPrecision = 1e-6;
  return std::ranges::max(bound_length_error(
      path_, lengths_, options_.length_tolerance > 0 ? 0.01 * options_.length_tolerance : kPrecision));
}

std::optional<Interval> MeasuredCurve::speed_if_good() const {
  const bool by_length = options_.length_tolerance > 0;
  if (by_length ? !(length_error() <= options_.length_tolerance)
                : sampled_departure(path_, length()) > options_.speed_tolerance)
    return {};
  const Interval bounds = speed();
  if (!by_length && !(departure(bounds) <= options_.speed_tolerance)) return {};
  // A C0 knot is only needless to a method that can do without it.
  const bool removable = is_exact(options_.method)
                             ? exact_and_c1(options_) && path_.degree() <= kMaxDegreeForC1
                             : options_.continuity > 0;
  if (removable && !c0_knots().empty() && !needless_c0_knots(singularities()).empty()) return {};
  return bounds;
}

Result MeasuredCurve::kept(Status status, Diagnostic reason, Interval speed) const {
  Result result = {*curve_, {status, "", 0, speed, length(), {path_.domain(), path_.domain()}}};
  set_reason(result.certificate, std::move(reason));
  result.certificate.fairness = {0, 0, 0, true};
  return result;
}

}  // namespace detail
}  // namespace reparam
