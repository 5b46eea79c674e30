// The inverse of a function c is the map that makes c(r(y)) = y (Bloomenthal and Cohen, section 5.2). So the
// identity is reparametrized with c as its target parametrization, and what comes out is r itself.
//
// Both metrics are distances from the identity under a substitution: c(r(y)) - y, and r(c(x)) - x. The second
// needs no bound on c's slope, and so also serves where that is zero.
#include <fmt/core.h>

#include "curve/edit.hpp"
#include "methods/composition.hpp"
#include "reparam/laws.hpp"
#include "reparam/reparametrize.hpp"
#include "say.hpp"

namespace reparam {
namespace {

using detail::PiecewiseBezier;
using detail::Substitution;

/// A bound on |outer(inner(x)) - x|. The faults are ranges of outer's parameter.
detail::Deviation off_identity(const PiecewiseBezier& outer, const Substitution& inner, double limit) {
  return bound_deviation(outer, PiecewiseBezier(detail::identity(inner.range())),
                         detail::shared(inner.cut_for(outer)), limit);
}

class Inversion final : public detail::TargetParametrization, public detail::Target {
 public:
  Inversion(const detail::MeasuredCurve& function, Metric metric, double tolerance)
      : function_(function),
        map_(Substitution::of(function.curve(), "the function")),
        metric_(metric),
        tolerance_(tolerance) {
    for (std::size_t i = 0; i < function.path().size(); ++i) {
      const Interval span = function.path().range(i);
      // Over a span under 1e-9 of the domain, a rising function may round to a constant.
      if (map_.inverse(span.lower) < map_.inverse(span.upper) || span.width() < 1e-9 * map_.range().width())
        continue;
      throw Error(
          fmt::format("the function has no inverse: it is constant from {} to {}", span.lower, span.upper));
    }
  }

  [[nodiscard]] std::vector<double> grid() const override {
    return seeds(function_, function_.path().domain());
  }
  [[nodiscard]] double value(double t) const override { return map_.inverse(t); }
  [[nodiscard]] double slope(double t, bool from_left) const override {
    return std::max(0.0, map_.piece_at(t, from_left).slope(t));
  }

  [[nodiscard]] double error(double t, double s, double /*rate*/, bool /*from_left*/) const override {
    return std::abs(metric_ == Metric::kResidual ? value(t) - s : map_.forward(s) - t) / tolerance_;
  }

  [[nodiscard]] detail::Verdict judge(const detail::Candidate& candidate) const override {
    if (metric_ == Metric::kResidual) {
      detail::Deviation found =
          off_identity(function_.path(), Substitution::of(candidate.curve, "the inverse"), tolerance_);
      return {found.bound / tolerance_, {}, std::move(found.faults)};
    }
    detail::Deviation found = off_identity(candidate.path, map_, tolerance_);
    for (detail::Fault& fault : found.faults)
      fault.t = {map_.forward(fault.t.lower), map_.forward(fault.t.upper)};
    return {found.bound / tolerance_, {}, std::move(found.faults)};
  }

  [[nodiscard]] Diagnostic miss(double error) const override {
    return say("inverse-error", error * tolerance_);
  }

 private:
  const detail::MeasuredCurve& function_;
  Substitution map_;
  Metric metric_;
  double tolerance_;
};

Inverse invert_rising(const Curve& function, Metric metric, const Options& options) {
  const Curve identity = detail::identity(function.domain());
  // The tolerance is in the unit of only one of the two curves. The other's must just be above its roundoff.
  const auto loose = [&](const Curve& curve, bool counts) {
    return Options{.tolerance = counts ? options.tolerance
                                       : std::max(options.tolerance, 100 * smallest_tolerance(curve))};
  };
  const detail::MeasuredCurve measured(function, loose(function, metric == Metric::kResidual));
  const detail::MeasuredCurve argument(identity, loose(identity, metric == Metric::kInverse));
  const Inversion inversion(measured, metric, options.tolerance);
  detail::FittedComposition method(
      argument,
      {inversion, is_exact(options.method) ? options.method : Method::kQuadratic, options.max_pieces, {}});
  detail::Outcome outcome = drive(argument, inversion, method);
  if (outcome.results.empty()) throw Error(say("no-inverse", outcome.obstacle));
  Result& result = outcome.results.front();
  return {std::move(result.curve), result.certificate.status, std::move(result.certificate.reason),
          outcome.error * options.tolerance, std::move(result.certificate.reason_data)};
}

}  // namespace

Inverse invert(const Curve& function, Metric metric, const Options& options) {
  validate(options);
  if (function.dimension() != 1)
    throw Error(fmt::format("it has {} coordinates, but only a scalar function has an inverse",
                            function.dimension()));
  const Curve clamped = function.segment(function.domain());
  const Interval ends = detail::end_values(clamped);
  if (ends.width() == 0)
    throw Error(fmt::format("the function is not strictly monotone: it starts and ends at {}", ends.lower));
  if (ends.width() > 0) return invert_rising(clamped, metric, options);
  // Negation is exact, so the bound carries over.
  Curve::Data negated = clamped.data();
  for (Point& pole : negated.poles) pole[0] = -pole[0];
  Inverse inverse = invert_rising(Curve(std::move(negated)), metric, options);
  Curve::Data data = inverse.function.data();
  for (double& knot : data.knots) knot = 0 - knot;
  std::ranges::reverse(data.knots);
  std::ranges::reverse(data.poles);
  std::ranges::reverse(data.weights);
  inverse.function = Curve(std::move(data));
  return inverse;
}

}  // namespace reparam
