#include "points/textbook_fit.hpp"

#include <fmt/core.h>

#include "algebra/roots.hpp"
#include "curve/piecewise_bezier.hpp"
#include "points/point_distance.hpp"
#include "points/point_solver.hpp"
#include "points/spacing.hpp"
#include "remarks.hpp"

namespace reparam::detail {

TextbookFit::TextbookFit(std::span<const Point> points, const PointOptions& options)
    : points_(points),
      options_(options),
      parameters_(parameters_for(points, options.spacing, options.closed)) {
  if (options_.knots == KnotRule::kAutomatic) options_.knots = KnotRule::kAveraged;
}

PointFit TextbookFit::with_poles(std::size_t poles) const {
  std::optional<PointFit> fit = attempt(poles, options_.knots);
  if (!fit) {
    throw Error(fmt::format(
        "the system for {} poles of degree {} is singular, as some knot spans hold too few points; use {}",
        poles, options_.degree,
        options_.knots == KnotRule::kAveraged ? "a lower degree, fewer poles or centripetal parameters"
                                              : "averaged knots or fewer poles"));
  }
  return std::move(*fit);
}

// Doubles the poles until the points are near enough, and then halves the gap to the last count that
// failed.
PointFit TextbookFit::to_tolerance() const {
  const std::size_t most = std::min(size(), Curve::kMaxPoles - options_.degree);
  std::optional<PointFit> best;
  std::size_t failed = options_.degree;
  std::size_t enough = 0;
  // Each try is a solve, so the search stops within 2% of the fewest poles.
  for (std::size_t poles = failed + 1; enough == 0 ? failed < most : enough - failed > 1 + enough / 50;) {
    std::optional<PointFit> fit = attempt(poles, options_.knots);
    if (!fit && options_.knots != KnotRule::kAveraged && (fit = attempt(poles, KnotRule::kAveraged))) {
      add_note(*fit, say("chosen-knots-singular"));
    }
    const bool good = fit && fit->distance <= options_.tolerance;
    (good ? enough : failed) = poles;
    if (good || (fit && enough == 0 && (!best || fit->distance < best->distance))) best = std::move(fit);
    poles = enough == 0 ? std::min(most, 2 * poles) : (failed + enough) / 2;
  }
  if (!best) return with_poles(most);
  return std::move(*best);
}

PointFit TextbookFit::as_poles() const {
  Diagnostic note;
  Curve::Data data = knotted(size(), options_.knots, note);
  data.poles.assign(points_.begin(), points_.end());
  // Pole i of a periodic curve acts most at knot i - (p - 1) / 2.
  std::rotate(data.poles.begin(), data.poles.end() - (options_.closed ? options_.degree / 2 : 0),
              data.poles.end());
  for (int i = 0; options_.closed && i < options_.degree; ++i) data.poles.push_back(data.poles[i]);
  PointFit fit = {Curve(std::move(data)), parameters_};
  add_note(fit, note);
  measure_distances(points_, nearest_to_poles(fit.curve), fit);
  return fit;
}

Curve::Data TextbookFit::knotted(std::size_t poles, KnotRule rule, Diagnostic& note) const {
  if (poles + options_.degree > Curve::kMaxPoles)
    throw Error(fmt::format("{} poles are past the limit of {}; ask for fewer, or for a tolerance", poles,
                            Curve::kMaxPoles));
  if (rule == KnotRule::kPiegl && poles == size()) {
    note = say("piegl-needs-fewer-poles");
    rule = KnotRule::kAveraged;
  }
  return {options_.dimension, options_.degree,
          knots_for(parameters_, poles, options_.degree, rule, options_.closed)};
}

std::optional<PointFit> TextbookFit::attempt(std::size_t poles, KnotRule rule) const {
  Diagnostic note;
  Curve::Data data = knotted(poles, rule, note);
  std::vector<double> parameters(parameters_.begin(),
                                 parameters_.begin() + static_cast<std::ptrdiff_t>(size()));
  const double start = data.knots[data.degree];
  for (double& t : parameters) t -= options_.closed ? std::floor(t - start) : 0;
  std::optional<Curve> curve = solve_poles(std::move(data), options_.closed, points_, parameters);
  if (!curve) return {};
  PointFit fit = {std::move(*curve), std::move(parameters)};
  add_note(fit, note);
  measure_distances(points_, fit.parameters, fit);
  return fit;
}

// For each point as a pole, the parameter of the nearest point among those that the pole acts on.
std::vector<double> TextbookFit::nearest_to_poles(const Curve& curve) const {
  constexpr int kSteps = 16;  // Samples that pick the valley; more would only help at high degrees.
  const PiecewiseBezier path(curve);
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
    const auto distance = [&](double t) { return norm(path.jet(inside(t), to_vec(points_[i])).point); };
    std::pair<double, int> best = {kInfinity, 0};
    for (int step = 0; step <= kSteps; ++step) best = std::min(best, {distance(place(step)), step});
    const double foot = minimum(distance, {place(best.second - 1), place(best.second + 1)});
    nearest.push_back(inside(distance(foot) < best.first ? foot : place(best.second)));
  }
  return nearest;
}

}  // namespace reparam::detail
