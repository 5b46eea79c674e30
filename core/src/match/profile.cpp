#include "match/profile.hpp"

#include <fmt/core.h>

#include <numbers>

#include "algebra/interval.hpp"
#include "algebra/roots.hpp"
#include "curve/edit.hpp"
#include "curve/joiner.hpp"
#include "frechet/closest_points.hpp"
#include "input/target_parametrization.hpp"
#include "match/edge_joints.hpp"
#include "reparam/reparametrize.hpp"
#include "say.hpp"

namespace reparam {
namespace detail {

Point for_message(const Vec& point) {
  const double noise = 1e-9 * norm(point);
  const auto shown = [&](double value) { return std::abs(value) <= noise ? 0 : value; };
  return {shown(point.x), shown(point.y), shown(point.z)};
}

double nearest_parameter(const MeasuredCurve& input, const Vec& point) {
  const PiecewiseBezier& path = input.path();
  const std::vector<double> grid = seeds(input, path.domain());
  const auto ahead = [&](double t) {
    const Jet jet = path.jet(t, point);
    return dot(jet.point, jet.velocity);
  };
  std::pair best = {norm(path.jet(grid.front(), point).point), grid.front()};
  for (std::size_t i = 1; i < grid.size(); ++i) {
    for (const double t : {rising_root(ahead, {grid[i - 1], std::nextafter(grid[i], grid[i - 1])}), grid[i]})
      best = std::min(best, {norm(path.jet(t, point).point), t});
  }
  return best.second;
}

Profile::Profile(const Section& section, const MatchOptions& options, double snap)
    : name_(section.name),
      options_(options.curve),
      slack_(section.slack),
      snap_(snap),
      with_joints_(options.by == MatchBy::kArcLength || options.by == MatchBy::kClosest) {
  Curve::Data data = section.curve.segment(section.curve.domain()).data();
  data.dimension = std::max(data.dimension, 2);
  const double gap = norm(to_vec(data.poles.back()) - to_vec(data.poles.front()));
  // Closing the gap may take a quarter of the tolerance; the rest is for the fit.
  closed_ = section.curve.periodic() || (data.poles.size() > 2 && gap <= options_.tolerance / 4);
  if (closed_) {
    data.poles.back() = data.poles.front();
    slack_ += gap;
  }
  // Moving the seam rounds the poles and the knots once more.
  slack_ += closed_ ? smallest_tolerance(section.curve) : 0;
  options_.tolerance -= slack_;
  if (!(options_.tolerance > 0)) throw Error(say("named", name_, say("gaps-spend-tolerance", slack_)));
  try {
    measure(Curve(std::move(data)));
  } catch (const Error& error) {
    throw Error(say("named", name_, error));
  }
  for (const Point& pin : section.pins) {
    const Vec foot = point(nearest_parameter(*measured_, to_vec(pin)));
    pins_.push_back(snap_ > 0 ? foot : corner_beside(foot, norm(to_vec(pin) - foot)));
  }
  for (const Point& direction : options.extremes) pins_.push_back(point(extreme(to_vec(direction))));
}

// A pin is typed with a few decimals, or picked by eye.
Vec Profile::corner_beside(const Vec& foot, double miss) const {
  // Of the length. A face that is narrower than this is never meant.
  constexpr double kBeside = 1e-3;
  std::vector<double> places = {curve_->domain().lower, curve_->domain().upper};
  if (singularities_.smooth_seam) places.clear();
  for (const Joint& corner : singularities_.corners) places.push_back(corner.t);
  // A pin that misses the curve may be as far off along it, but not so far as to mean another place.
  double nearest =
      std::clamp(2 * miss, kBeside * measured_->length().value, kLongestSnap * measured_->length().value);
  Vec found = foot;
  for (const double t : places) {
    if (norm(point(t) - foot) < nearest) found = point(t);
    nearest = std::min(nearest, norm(point(t) - foot));
  }
  return found;
}

void Profile::measure(Curve curve) {
  curve_ = std::make_unique<Curve>(std::move(curve));
  measured_ = std::make_unique<MeasuredCurve>(*curve_, options_);
  singularities_ = measured_->singularities(measured_->resolution(), measured_->largest_detail());
  drop_hook(false);
  drop_hook(true);
  singularities_.smooth_seam = closed_ && angle(singularities_.features.start, singularities_.features.end) <=
                                              std::max(options_.corner_angle * std::numbers::pi / 180, 1e-6);
  singularities_.closed = closed_;
  if (with_joints_) add_edge_joints(*measured_, singularities_);
}

// A spline through points often overshoots its end by a hair and turns back. Within the tolerance, that is no
// feature for the other sections to share.
void Profile::drop_hook(bool at_end) {
  // Radians. A curve that turns less over so short a way has no hook, and keeps its end tangent.
  constexpr double kTurn = 0.5;
  constexpr int kSteps = 64;  // Samples, crowded towards the end, where the smallest hooks are.
  const double size = measured_->largest_detail();
  const double reach = 8 * size / measured_->length().value;
  const double end = at_end ? curve_->domain().upper : curve_->domain().lower;
  const double inner = parameter(at_end ? 1 - reach : reach);
  const Vec way = unit(measured_->path().jet(inner).velocity);
  const Vec inward = at_end ? -way : way;
  bool turns = false;
  for (int k = 0; k <= kSteps; ++k) {
    const Jet jet = measured_->path().jet(std::lerp(end, inner, std::pow(1.0 * k / kSteps, 2)), point(end));
    if (norm(jet.point - std::max(0.0, dot(jet.point, inward)) * inward) > size) return;
    turns = turns || angle(jet.velocity, way) > kTurn;
  }
  if (!turns) return;
  Interval hook = {std::min(end, inner), std::max(end, inner)};
  std::vector<Interval>& folds = singularities_.features.folds;
  for (const Interval& fold : folds) hook = common(fold, hook).width() >= 0 ? joined(fold, hook) : hook;
  std::erase_if(folds, [&](const Interval& fold) { return common(fold, hook).width() >= 0; });
  folds.insert(at_end ? folds.end() : folds.begin(), hook);
  std::erase_if(singularities_.corners,
                [&](const Joint& corner) { return corner.t >= hook.lower && corner.t <= hook.upper; });
  (at_end ? singularities_.features.end : singularities_.features.start) = way;
}

std::vector<Vec> Profile::outline(int steps) const {
  std::vector<Vec> points;
  for (int i = 0; i <= steps; ++i) points.push_back(point(parameter(1.0 * i / steps)));
  return points;
}

double Profile::place(double wanted) const {
  // Of the length. Measuring a curve again from another start changes a share by far less.
  constexpr double kNoise = 1e-9;
  if (std::min(wanted, 1 - wanted) < kNoise)
    return wanted < kNoise ? curve_->domain().lower : curve_->domain().upper;
  const auto corner = std::ranges::lower_bound(singularities_.corners, wanted - kNoise, {},
                                               [&](const Joint& joint) { return share(joint.t); });
  return corner != singularities_.corners.end() && share(corner->t) < wanted + kNoise ? corner->t
                                                                                      : parameter(wanted);
}

std::vector<FeaturePoint> Profile::feature_points() const {
  // Of the length. Two feature points this close would leave a segment too short to fit.
  constexpr double kSame = 1e-6;
  const double same = std::clamp(snap_ / measured_->length().value, kSame, kLongestSnap);
  const double start = curve_->domain().lower;
  std::vector<FeaturePoint> feature_points;
  if (closed_ && !singularities_.smooth_seam)
    feature_points.push_back(
        {0, true, start, kNoPin, angle(singularities_.features.end, singularities_.features.start)});
  for (const Joint& corner : singularities_.corners)
    feature_points.push_back({share(corner.t), true, corner.t, kNoPin, corner.turn()});
  for (int pin = 0; pin < std::ssize(pins_); ++pin) {
    const double t = nearest_parameter(*measured_, pins_[pin]);
    const bool at_end = std::min(share(t), 1 - share(t)) < same;
    const FeaturePoint feature = {at_end ? 0 : share(t), false, at_end ? start : t, pin};
    const auto there = std::ranges::find_if(feature_points, [&](const FeaturePoint& other) {
      return std::abs(other.share - feature.share) < same;
    });
    if (there != feature_points.end()) {
      there->pin = pin;
    } else if (closed_ || !at_end) {
      feature_points.push_back(feature);
    }
  }
  std::ranges::sort(feature_points, {}, &FeaturePoint::share);
  return feature_points;
}

double Profile::extreme(const Vec& direction) const {
  const std::vector<double> grid = seeds(*measured_, curve_->domain());
  const auto height = [&](double t) {
    return dot(measured_->path().jet(t, measured_->path().origin(0)).point, direction);
  };
  const auto descent = [&](double t) { return -dot(measured_->path().jet(t).velocity, direction); };
  double best = grid.front();
  for (std::size_t i = 1; i < grid.size(); ++i) {
    for (const double t :
         {rising_root(descent, {grid[i - 1], std::nextafter(grid[i], grid[i - 1])}), grid[i]})
      best = height(t) > height(best) ? t : best;
  }
  // Of a flat side, the middle.
  const double level = height(best) - measured_->resolution() * norm(direction);
  const auto furthest_from = [&](const Vec& from) {
    Vec found = from;
    for (const double t : grid)
      found = height(t) >= level && norm(point(t) - from) > norm(found - from) ? point(t) : found;
    return found;
  };
  const Vec end = furthest_from(point(best));
  const Vec other = furthest_from(end);
  const double halfway = closest(measured_->path(), 0.5 * (end + other), curve_->domain());
  // A level stretch under 1% of the length is the top of a round side, not a flat one.
  return norm(end - other) > 1e-2 * measured_->length().value && height(halfway) >= level ? halfway : best;
}

void Profile::reverse() {
  measure(detail::reversed(*curve_));
  reversed_ = !reversed_;
}

void Profile::start_at(double t) {
  // A start within roundoff of a knot would leave a sliver.
  const Interval span = measured_->path().range(measured_->path().locate(t));
  for (const double knot : {span.lower, span.upper}) t = std::abs(t - knot) < 1e-9 * span.width() ? knot : t;
  measure(starting_at(*curve_, t));
}

void Profile::reserve(double distance) {
  options_.tolerance -= distance;
  measure(*curve_);
}

}  // namespace detail

Section joined(std::string name, std::span<const Curve> curves, double gap) {
  if (curves.empty()) throw Error(fmt::format("{} has no curves", name));
  if (curves.size() == 1) return {std::move(name), curves.front()};
  detail::Joiner joiner(std::ranges::max(curves, {}, &Curve::dimension).dimension(),
                        std::ranges::max(curves, {}, &Curve::degree).degree());
  double slack = 0;
  double reached = 0;
  detail::Vec end = detail::to_vec(curves.front().point(curves.front().domain().lower));
  for (const Curve& curve : curves) {
    const detail::PiecewiseBezier path(curve);
    const detail::Vec start = path.jet(path.domain().lower).point;
    const double length = detail::LengthTable(path).total().value;
    if (norm(start - end) > gap)
      throw Error(
          say("wire-has-gap", name, norm(start - end), detail::for_message(end), detail::for_message(start)));
    // A curve this short beside those before it would get knots that rounding merges.
    const bool speck = length <= 1e-9 * reached;
    slack = std::max(slack, norm(start - end) + (speck ? length : 0) + smallest_tolerance(curve));
    if (speck) continue;
    const auto place = [&](double t) {
      return reached + length * ((t - path.domain().lower) / path.domain().width());
    };
    for (std::size_t i = 0; i < path.size(); ++i)
      joiner.add(detail::with_unit_end_weights(path.bezier(i)), path.origin(i),
                 {place(path.range(i).lower), place(path.range(i).upper)});
    reached = place(path.domain().upper);
    end = path.jet(path.domain().upper).point;
  }
  return {std::move(name), reached > 0 ? Curve(joiner.finish()) : curves.front(), {}, slack};
}

}  // namespace reparam
