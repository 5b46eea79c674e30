// Checks the points, picks the number of poles, and measures the outcome.
#include <fmt/core.h>

#include "algebra/roots.hpp"
#include "curve/piecewise_bezier.hpp"
#include "points/point_solver.hpp"
#include "points/spacing.hpp"

namespace reparam {
namespace {

void check(std::span<const Point> points, const PointOptions& options) {
  if (options.dimension < 2 || options.dimension > 3)
    throw Error(fmt::format("the points have {} coordinates; 2 or 3 are supported", options.dimension));
  if (options.degree < 1 || options.degree > Curve::kMaxDegree)
    throw Error(fmt::format("the degree is {}; 1 to OCCT's limit of {} are supported", options.degree,
                            Curve::kMaxDegree));
  if (!(options.tolerance >= 0) || !std::isfinite(options.tolerance))
    throw Error(fmt::format("the tolerance is {}, but must be a positive number", options.tolerance));
  if (options.poles > 0 && options.tolerance > 0)
    throw Error("give a number of poles or a tolerance, not both");
  for (std::size_t i = 0; i < points.size(); ++i) {
    // It leaves room for poles to lie further out than the points, within a curve's 1e30.
    constexpr double kLargest = 1e25;
    if (!(norm(detail::to_vec(points[i])) < kLargest))
      throw Error(fmt::format("point {} is not finite, or too large", i + 1));
    if (options.dimension == 2 && points[i][2] != 0)
      throw Error(fmt::format("point {} has more than 2 coordinates", i + 1));
  }
}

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
      notes_.push_back(
          fmt::format("{} points repeat the one before, and count once", points.size() - points_.size()));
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
    if (most <= static_cast<std::size_t>(options.degree)) {
      options_.degree = static_cast<int>(most) - 1;
      notes_.push_back(fmt::format("{} poles are too few for degree {}, so the degree is {}", most,
                                   options.degree, options_.degree));
    }
    parameters_ = detail::parameters_for(points_, options.spacing, options.closed);
  }

  [[nodiscard]] std::size_t size() const { return points_.size(); }

  PointFit with_poles(std::size_t poles) {
    std::optional<PointFit> fit = attempt(poles, options_.knots);
    if (!fit) {
      throw Error(fmt::format(
          "the system for {} poles of degree {} is singular, as some knot spans hold too few points; use {}",
          poles, options_.degree,
          options_.knots == KnotRule::kAveraged ? "a lower degree, fewer poles or centripetal parameters"
                                                : "averaged knots or fewer poles"));
    }
    return finish(std::move(*fit));
  }

  /// Doubles the poles until the points are near enough, and then halves the gap to the last count that
  /// failed.
  PointFit to_tolerance() {
    const std::size_t most = std::min(size(), Curve::kMaxPoles - options_.degree);
    std::optional<PointFit> best;
    std::size_t failed = options_.degree;
    std::size_t enough = 0;
    // Each try is a solve, so the search stops within 2% of the fewest poles.
    for (std::size_t poles = failed + 1; enough == 0 ? failed < most : enough - failed > 1 + enough / 50;) {
      std::optional<PointFit> fit = attempt(poles, options_.knots);
      if (!fit && options_.knots != KnotRule::kAveraged && (fit = attempt(poles, KnotRule::kAveraged))) {
        fit->notes.emplace_back("the chosen knots make a singular system, so averaged ones were used");
      }
      const bool good = fit && fit->distance <= options_.tolerance;
      (good ? enough : failed) = poles;
      if (good || (fit && enough == 0 && (!best || fit->distance < best->distance))) best = std::move(fit);
      poles = enough == 0 ? std::min(most, 2 * poles) : (failed + enough) / 2;
    }
    if (!best) return with_poles(most);
    if (enough == 0) {
      best->status = Status::kPartial;
      best->reason = fmt::format(
          "a point is still {:.3g} away: the tolerance is below roundoff, or more poles make a singular "
          "system",
          best->distance);
    }
    return finish(std::move(*best));
  }

  PointFit as_poles() {
    if (options_.poles > 0 || options_.tolerance > 0)
      throw Error("control points are taken as they are, so a number of poles or a tolerance has no meaning");
    std::vector<std::string> notes;
    Curve::Data data = knotted(size(), options_.knots, notes);
    data.poles = points_;
    // Pole i of a periodic curve acts most at knot i - (p - 1) / 2.
    std::rotate(data.poles.begin(), data.poles.end() - (options_.closed ? options_.degree / 2 : 0),
                data.poles.end());
    for (int i = 0; options_.closed && i < options_.degree; ++i) data.poles.push_back(data.poles[i]);
    PointFit fit = {Curve(std::move(data)), parameters_};
    fit.notes = std::move(notes);
    measure(fit, nearest_to_poles(fit.curve));
    return finish(std::move(fit));
  }

 private:
  Curve::Data knotted(std::size_t poles, KnotRule rule, std::vector<std::string>& notes) const {
    if (poles + options_.degree > Curve::kMaxPoles)
      throw Error(fmt::format("{} poles are past the limit of {}; ask for fewer, or for a tolerance", poles,
                              Curve::kMaxPoles));
    if (rule == KnotRule::kPiegl && poles == size()) {
      notes.emplace_back("Piegl's knots need fewer poles than points, so averaged ones were used");
      rule = KnotRule::kAveraged;
    }
    return {options_.dimension, options_.degree,
            detail::knots_for(parameters_, poles, options_.degree, rule, options_.closed)};
  }

  [[nodiscard]] std::optional<PointFit> attempt(std::size_t poles, KnotRule rule) const {
    std::vector<std::string> notes;
    Curve::Data data = knotted(poles, rule, notes);
    std::vector<double> parameters(parameters_.begin(),
                                   parameters_.begin() + static_cast<std::ptrdiff_t>(size()));
    const double start = data.knots[data.degree];
    for (double& t : parameters) t -= options_.closed ? std::floor(t - start) : 0;
    std::optional<Curve> curve = detail::solve_poles(std::move(data), options_.closed, points_, parameters);
    if (!curve) return {};
    PointFit fit = {std::move(*curve), std::move(parameters)};
    fit.notes = std::move(notes);
    measure(fit, fit.parameters);
    return fit;
  }

  /// For each point as a pole, the parameter of the nearest point among those that the pole acts on.
  [[nodiscard]] std::vector<double> nearest_to_poles(const Curve& curve) const {
    constexpr int kSteps = 16;  // Samples that pick the valley; more would only help at high degrees.
    const detail::PiecewiseBezier path(curve);
    const Interval domain = curve.domain();
    const auto inside = [&](double t) {
      return std::clamp(options_.closed ? t - std::floor(t - domain.lower) : t, domain.lower, domain.upper);
    };
    std::vector<double> nearest;
    for (std::size_t i = 0; i < size(); ++i) {
      const std::size_t pole = options_.closed ? (i + curve.degree() / 2) % size() : i;
      const auto place = [&](int step) {
        return std::lerp(curve.knots()[pole], curve.knots()[pole + curve.degree() + 1],
                         std::clamp(1.0 * step / kSteps, 0.0, 1.0));
      };
      const auto distance = [&](double t) {
        return norm(path.jet(inside(t), detail::to_vec(points_[i])).point);
      };
      std::pair<double, int> best = {detail::kInfinity, 0};
      for (int step = 0; step <= kSteps; ++step) best = std::min(best, {distance(place(step)), step});
      const double foot = detail::minimum(distance, {place(best.second - 1), place(best.second + 1)});
      nearest.push_back(inside(distance(foot) < best.first ? foot : place(best.second)));
    }
    return nearest;
  }

  /// Any point of the curve gives an upper bound on a distance. Two steps from its parameter in `starts`
  /// towards the foot point make it tight.
  void measure(PointFit& fit, const std::vector<double>& starts) const {
    const detail::PiecewiseBezier path(fit.curve);
    double squares = 0;
    std::size_t span = 0;
    for (std::size_t i = 0; i < size(); ++i) {
      double t = starts[i];
      double least = detail::kInfinity;
      double margin = detail::kUnderflow;
      for (int step = 0; step < 3; ++step) {
        if (t < path.range(span).lower || t > path.range(span).upper) span = path.locate(t);
        const detail::Jet near = path.jet(span, t, detail::to_vec(points_[i]));
        least = std::min(least, norm(near.point));
        margin =
            std::max(margin, path.roundoff(span) + 4 * detail::kEpsilon * (norm(path.origin(span)) + least));
        const double move = dot(near.point, near.velocity) / dot(near.velocity, near.velocity);
        if (!(std::abs(move) > 1e-15)) break;
        t = std::clamp(t - move, path.domain().lower, path.domain().upper);
      }
      fit.distance = detail::weaker(fit.distance, least + margin);
      squares += least * least;
    }
    fit.rms = std::sqrt(squares / static_cast<double>(size()));
  }

  PointFit finish(PointFit fit) const {
    const std::vector<double> own = std::exchange(fit.parameters, {});
    fit.parameters.reserve(owners_.size());
    for (const std::size_t owner : owners_) fit.parameters.push_back(own[owner % size()]);
    fit.notes.insert(fit.notes.begin(), notes_.begin(), notes_.end());
    return fit;
  }

  PointOptions options_;
  std::vector<Point> points_;
  std::vector<std::size_t> owners_;  ///< Which of those each given point is.
  std::vector<double> parameters_;
  std::vector<std::string> notes_;
};

}  // namespace

PointFit fit_points(std::span<const Point> points, const PointOptions& options) {
  PointFitter fitter(points, options, true);
  return options.tolerance > 0 ? fitter.to_tolerance()
                               : fitter.with_poles(options.poles > 0 ? options.poles : fitter.size());
}

PointFit from_control_points(std::span<const Point> points, const PointOptions& options) {
  return PointFitter(points, options, false).as_poles();
}

}  // namespace reparam
