// The public measures: arc length, and p, q and J.
#include <boost/math/quadrature/gauss.hpp>
#include <numbers>

#include "input/measured_curve.hpp"
#include "proof/speed.hpp"
#include "reparam/measure.hpp"

namespace reparam {
namespace {

using detail::MeasuredCurve;

double step_ratio(const MeasuredCurve& input) {
  constexpr int kSteps = 500;  // As Casciola and Morigi define q.
  const Interval domain = input.path().domain();
  Interval steps = {detail::kInfinity, 0};
  double before = 0;
  for (int i = 1; i <= kSteps; ++i) {
    const double after =
        input.lengths().at(std::lerp(domain.lower, domain.upper, static_cast<double>(i) / kSteps));
    steps = {std::min(steps.lower, after - before), std::max(steps.upper, after - before)};
    before = after;
  }
  return steps.lower > 0 ? steps.upper / steps.lower : detail::kInfinity;
}

/// The integral of the squared speed, by halving until two rules agree.
double energy(const detail::PiecewiseBezier& path, std::size_t span, Interval range, int depth) {
  constexpr int kMaxDepth = 12;        // J is not proven, so this caps the time where the rules never agree.
  constexpr double kAgreement = 1e-9;  // More digits than a report shows.
  const auto squared = [&](double t) { return std::pow(path.speed(span, t), 2); };
  const double rough =
      boost::math::quadrature::gauss<double, 7>::integrate(squared, range.lower, range.upper);
  const double fine =
      boost::math::quadrature::gauss<double, 10>::integrate(squared, range.lower, range.upper);
  if (std::abs(fine - rough) <= kAgreement * fine || depth == kMaxDepth) return fine;
  const double middle = range.lower + range.width() / 2;
  return energy(path, span, {range.lower, middle}, depth + 1) +
         energy(path, span, {middle, range.upper}, depth + 1);
}

double mean_square(const MeasuredCurve& input) {
  double sum = 0;
  for (const auto& cell : input.lengths().cells()) sum += energy(input.path(), cell.span, cell.range, 0);
  return sum * input.path().domain().width() / std::pow(input.length().value, 2);
}

}  // namespace

struct ArcLength::State {
  explicit State(const Curve& curve) : path(curve), table(path) {}
  detail::PiecewiseBezier path;
  detail::LengthTable table;
};

ArcLength::ArcLength(const Curve& curve) : state_(std::make_shared<const State>(curve)) {}

Length ArcLength::total() const { return state_->table.total(); }

double ArcLength::at(double t) const {
  if (std::isnan(t)) throw Error("the parameter is not a number");
  return state_->table.at(t);
}

double ArcLength::parameter_at(double distance) const {
  if (std::isnan(distance)) throw Error("the distance is not a number");
  return state_->table.parameter_at(distance);
}

Inspection inspect(const Curve& curve, const Options& options) {
  const MeasuredCurve input(curve, options);
  Inspection found = {.length = input.length(), .speed = input.speed()};
  found.p = detail::departure(found.speed);
  found.c0_knots = input.c0_knots();
  if (input.degenerate()) {
    found.q = found.j = found.drift = detail::kUnmeasured;
    return found;
  }
  found.q = step_ratio(input);
  found.drift = input.length_error();
  found.j = mean_square(input);
  const detail::Singularities singularities = input.singularities();
  found.needless_c0_knots = input.needless_c0_knots(singularities);
  for (const detail::Joint& corner : singularities.corners) {
    const bool reverses =
        corner.turn() >= (180 - std::max(options.corner_angle, 0.1)) * std::numbers::pi / 180;
    (reverses ? found.cusps : found.corners).push_back(corner.t);
  }
  found.zero_speeds = singularities.features.zero_speeds;
  found.needs_cleaning = !input.speed_if_good();
  return found;
}

}  // namespace reparam
