// The operations whose change of parameter is known beforehand.
#include "reparam/reparametrize.hpp"

#include <fmt/core.h>

#include "driver/targets.hpp"
#include "methods/composition.hpp"
#include "methods/fixed_map_refit.hpp"
#include "methods/thinning.hpp"

namespace reparam {
namespace {

using detail::as;
using detail::MeasuredCurve;

Result outcome_of(const MeasuredCurve& input, detail::Builder&& method) {
  detail::Outcome outcome = drive(input, detail::AnySpeed(input.options()), method);
  return outcome.results.empty() ? input.kept(Status::kSkipped, outcome.obstacle, input.speed())
                                 : std::move(outcome.results.front());
}

Result follow_chain(const Curve& curve, const detail::Chain& chain, Options options) {
  options.tolerance /= 2;
  const Result first = follow(curve, chain.first(), options);
  Result second = first.certificate.changed() ? follow(first.curve, chain.second(), options) : first;
  if (!second.certificate.changed()) return skip(curve, second.certificate.reason);
  second.certificate.deviation += first.certificate.deviation;
  second.certificate.length = first.certificate.length;
  second.certificate.map = detail::shared(detail::Chain(first.certificate.map, second.certificate.map));
  return second;
}

/// Composes if the method is exact and the composition can be had, and refits otherwise.
Result follow_substitution(const MeasuredCurve& input, const detail::Substitution& map) {
  const int degree = input.curve().degree() * map.degree();
  const bool can_refit = degree + detail::kMaxFitDegree < detail::kMaxOrder;
  std::string note;
  if (is_exact(input.options().method) && degree > Curve::kMaxDegree) {
    note = fmt::format("the exact result would have degree {}, past OCCT's 25, so it was refitted", degree);
  } else if (is_exact(input.options().method)) {
    Result exact = outcome_of(input, detail::FixedMapComposition(input, map));
    if (exact.certificate.changed()) return exact;
    note = fmt::format("no exact result could be had, as {}, so it was refitted", exact.certificate.reason);
  }
  if (!can_refit) {
    throw Error(
        fmt::format("a curve of degree {} under a map of degree {} is past the limit of {} for their product",
                    input.curve().degree(), map.degree(), detail::kMaxOrder - detail::kMaxFitDegree - 1));
  }
  Result result = outcome_of(input, detail::FixedMapRefit(input, detail::shared(map.cut_for(input.path()))));
  if (result.certificate.changed()) result.certificate.note = std::move(note);
  return result;
}

}  // namespace

Result remove_knots(const Curve& curve, const Options& options) {
  const MeasuredCurve input(curve, options);
  Result result = outcome_of(input, detail::Thinning(input, curve.domain()));
  const bool same = result.certificate.changed() && result.curve.distinct_poles() >= curve.distinct_poles();
  return same ? input.kept(Status::kUnchanged, "", input.speed()) : result;
}

Result follow(const Curve& curve, const ParameterMap& map, const Options& options) {
  const Interval domain = curve.domain();
  if (domain.lower < map.domain().lower || domain.upper > map.domain().upper) {
    throw Error(fmt::format("the curve runs from {} to {}, but the map from {} to {}", domain.lower,
                            domain.upper, map.domain().lower, map.domain().upper));
  }
  if (const auto* chain = as<detail::Chain>(map)) return follow_chain(curve, *chain, options);
  const MeasuredCurve input(curve, options);
  if (!(map.forward(domain.lower) < map.forward(domain.upper))) {
    return input.kept(Status::kSkipped, "the map takes all of it to one parameter", input.speed());
  }
  if (const auto* substitution = as<detail::Substitution>(map))
    return follow_substitution(input, *substitution);
  return outcome_of(input,
                    detail::FixedMapRefit(input, detail::shared(as<detail::Coupling>(map)->part(domain))));
}

Result skip(const Curve& curve, std::string reason) {
  const MeasuredCurve input(curve, {.tolerance = smallest_tolerance(curve)});
  return input.kept(Status::kSkipped, std::move(reason), input.speed());
}

}  // namespace reparam
