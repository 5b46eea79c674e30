// Checks the points, picks the kind of fit, and reports on the outcome.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "algebra/vec.hpp"
#include "points/corners.hpp"
#include "points/piecewise_fit.hpp"
#include "points/self_crossing.hpp"
#include "points/shape_fit.hpp"
#include "points/textbook_fit.hpp"
#include "remarks.hpp"

namespace reparam {
namespace {

void check(std::span<const Point> points, const PointOptions& options) {
  if (options.dimension < 2 || options.dimension > 3)
    throw Error(fmt::format("the points have {} coordinates; 2 or 3 are supported", options.dimension));
  if (options.degree < 1 || options.degree > Curve::kMaxDegree)
    throw Error(fmt::format("the degree is {}; 1 to OCCT's limit of {} are supported", options.degree,
                            Curve::kMaxDegree));
  if (!(options.tolerance >= 0) || !std::isfinite(options.tolerance))
    throw Error(say("tolerance-not-positive", options.tolerance));
  if (!(options.corner_angle >= 0 && options.corner_angle <= 180))
    throw Error(fmt::format("the corner angle is {}, but must be 0 to 180 degrees", options.corner_angle));
  if (options.poles > 0 && options.tolerance > 0)
    throw Error("give a number of poles or a tolerance, not both");
  if (options.keep_shape && (options.closed || options.degree != 3 || options.poles > 0))
    throw Error("only an open cubic with no given number of poles can keep the shape of its points");
  for (std::size_t i = 0; i < points.size(); ++i) {
    // It leaves room for poles to lie further out than the points, within a curve's 1e30.
    constexpr double kLargest = 1e25;
    if (!(norm(detail::to_vec(points[i])) < kLargest))
      throw Error(fmt::format("point {} is not finite, or too large", i + 1));
    if (options.dimension == 2 && points[i][2] != 0)
      throw Error(fmt::format("point {} has more than 2 coordinates", i + 1));
  }
}

void report(const detail::SelfCrossing& crossing, PointFit& fit) {
  if (crossing.gave_up) add_note(fit, say("crossings-unchecked"));
  if (!crossing.point) return;
  fit.crosses_itself = true;
  add_note(fit, say("curve-crosses-itself", std::span(*crossing.point).first(fit.curve.dimension())));
}

/// The distinct points, and options that suit their number.
class PointFitter {
 public:
  PointFitter(std::span<const Point> points, const PointOptions& options, bool merge) : options_(options) {
    check(points, options);
    points_.reserve(points.size());
    owners_.reserve(points.size());
    for (const Point& point : points) {
      if (!merge || points_.empty() || point != points_.back()) points_.push_back(point);
      owners_.push_back(points_.size() - 1);
    }
    if (points_.size() < points.size())
      notes_.push_back(say("points-repeat", points.size() - points_.size()));
    if (options.closed && points_.size() > 1 && points_.back() == points_.front()) points_.pop_back();
    const std::size_t fewest = options.closed ? 3 : 2;
    if (points_.size() < fewest)
      throw Error(fmt::format("there are too few points: {} distinct, where {} curve needs {}",
                              points_.size(), options.closed ? "a closed" : "a", fewest));
    const std::size_t most = std::min(points_.size(), options.poles > 0 ? options.poles : points_.size());
    if (most < fewest) throw Error(fmt::format("{} poles are too few: the curve needs {}", most, fewest));
    if (options.poles > points_.size())
      throw Error(
          fmt::format("there are too few points: {} distinct, for {} poles", points_.size(), options.poles));
    if (!options.keep_shape || !merge) limit_degree(most - 1, most);
  }

  PointFit fitted() {
    const std::vector<std::size_t> sharp = detail::find_corners(points_, options_);
    std::vector<std::size_t> corners;
    std::ranges::set_union(
        sharp, options_.keep_shape ? detail::corners_at_flats(points_, options_.tolerance) : sharp,
        std::back_inserter(corners));
    if (!corners.empty() && options_.poles > 0) make_room_for(corners.size());
    PointFit fit = detail::fit_piecewise(points_, corners, options_);
    const detail::SelfCrossing crossing = detail::find_self_crossing(fit.curve);
    if (crossing.point && detail::is_lean(options_)) {
      if (std::optional<PointFit> simple = untangled(corners, *crossing.point))
        return finish(std::move(*simple));
    }
    if (options_.tolerance > 0 && !(fit.distance <= options_.tolerance)) {
      fit.status = Status::kPartial;
      set_reason(fit, say("point-too-far", fit.distance));
    }
    report(crossing, fit);
    return finish(std::move(fit));
  }

  [[nodiscard]] PointFit as_poles() const {
    if (options_.poles > 0 || options_.tolerance > 0)
      throw Error("control points are taken as they are, so a number of poles or a tolerance has no meaning");
    if (options_.corner_angle < 180)
      throw Error("control points are taken as they are, so a corner angle has no meaning");
    return finish(detail::TextbookFit(points_, options_).as_poles());
  }

 private:
  /// Where two parts lie within the tolerance of each other, as at a thin trailing edge, a fit may cross
  /// itself though the points do not. This fits them again, more closely at each crossing.
  [[nodiscard]] std::optional<PointFit> untangled(std::span<const std::size_t> corners,
                                                  const Point& first) const {
    constexpr std::size_t kMaxFits = 4;  // Each costs as much as the first.
    if (!polygon_is_simple()) return {};
    for (std::vector<Point> spots = {first}; spots.size() <= kMaxFits;) {
      PointFit fit = detail::fit_piecewise(points_, corners, options_, spots);
      const detail::SelfCrossing crossing = detail::find_self_crossing(fit.curve);
      if (crossing.gave_up || !(fit.distance <= options_.tolerance)) break;
      if (!crossing.point) return fit;
      spots.push_back(*crossing.point);
    }
    return {};
  }

  [[nodiscard]] bool polygon_is_simple() const {
    if (points_.size() >= Curve::kMaxPoles) return false;
    Curve::Data polygon = {options_.dimension, 1, {}, points_};
    if (options_.closed) polygon.poles.push_back(points_.front());
    const std::size_t sides = polygon.poles.size() - 1;
    for (std::size_t i = 0; i < sides + 3; ++i)
      polygon.knots.push_back((static_cast<double>(i) - 1) / static_cast<double>(sides));
    const detail::SelfCrossing crossing = detail::find_self_crossing(Curve(std::move(polygon)));
    return !crossing.point && !crossing.gave_up;
  }

  void limit_degree(std::size_t highest, std::size_t poles) {
    if (highest >= static_cast<std::size_t>(options_.degree)) return;
    notes_.push_back(say("degree-lowered", poles, options_.degree, highest));
    options_.degree = static_cast<int>(highest);
  }

  /// Each piece between corners takes as many poles as the degree, and the end of an open curve one more.
  void make_room_for(std::size_t corners) {
    const std::size_t ends = options_.closed ? 0 : 1;
    const std::size_t highest = (options_.poles - ends) / (corners + ends);
    if (highest == 0)
      throw Error(fmt::format("{} poles are too few for {} corners: the curve needs {}", options_.poles,
                              corners, corners + 2 * ends));
    limit_degree(highest, options_.poles);
  }

  [[nodiscard]] PointFit finish(PointFit fit) const {
    const std::vector<double> own = std::exchange(fit.parameters, {});
    fit.parameters.reserve(owners_.size());
    for (const std::size_t owner : owners_) fit.parameters.push_back(own[owner % points_.size()]);
    fit.note_data.insert(fit.note_data.begin(), notes_.begin(), notes_.end());
    fit.notes = texts_of(fit.note_data);
    return fit;
  }

  PointOptions options_;
  std::vector<Point> points_;
  std::vector<std::size_t> owners_;  ///< Which of those each given point is.
  std::vector<Diagnostic> notes_;
};

}  // namespace

PointFit fit_points(std::span<const Point> points, const PointOptions& options) {
  return PointFitter(points, options, true).fitted();
}

PointFit from_control_points(std::span<const Point> points, const PointOptions& options) {
  return PointFitter(points, options, false).as_poles();
}

}  // namespace reparam
