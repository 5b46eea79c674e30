#include "operations/families.hpp"

#include <fmt/core.h>

#include "driver/targets.hpp"
#include "methods/composition.hpp"
#include "methods/thinning.hpp"
#include "remarks.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam::detail {
namespace {

bool changed(const std::vector<Result>& results) { return results.front().certificate.changed(); }

/// What the method makes of the family; or the family as it is, with the obstacle.
std::vector<Result> results_of(const CurveFamily& family, Builder&& method) {
  Outcome outcome = drive(family.rows(), AnySpeed(family.options()), method);
  return outcome.results.empty() ? family.kept(Status::kSkipped, outcome.obstacle)
                                 : std::move(outcome.results);
}

/// Each of the two maps gets half of the tolerance.
std::vector<Result> follow_chain(std::span<const Curve> rows, const Chain& chain, const Options& options,
                                 Seam seam) {
  Options half = options;
  half.tolerance /= 2;
  std::vector<Result> first = follow(rows, chain.first(), half, seam);
  if (!changed(first)) return first;
  std::vector<Result> second = follow(curves_of(first), chain.second(), half, seam);
  if (!changed(second))
    return CurveFamily(rows, options).kept(Status::kSkipped, second.front().certificate.reason_data);
  const ParameterMap both = shared(Chain(first.front().certificate.map, second.front().certificate.map));
  for (std::size_t k = 0; k < rows.size(); ++k) {
    Certificate& certificate = second[k].certificate;
    certificate.deviation += first[k].certificate.deviation;
    certificate.length = first[k].certificate.length;
    certificate.map = both;
  }
  return second;
}

/// Composes if the method is exact and the composition can be had, and refits otherwise.
std::vector<Result> follow_substitution(const CurveFamily& family, const Substitution& map, Seam seam) {
  const MeasuredCurve& first = family.front();
  const int degree = first.curve().degree() * map.degree();
  Diagnostic note;
  if (is_exact(family.options().method) && degree > Curve::kMaxDegree) {
    note = say("refitted-for-degree", degree);
  } else if (is_exact(family.options().method)) {
    std::vector<Result> exact = results_of(family, FixedMapComposition(family, map));
    if (changed(exact)) return exact;
    note = say("refitted-for-obstacle", exact.front().certificate.reason_data);
  }
  if (degree + kMaxFitDegree >= kMaxOrder) {
    throw Error(
        fmt::format("a curve of degree {} under a map of degree {} is past the limit of {} for their product",
                    first.curve().degree(), map.degree(), kMaxOrder - kMaxFitDegree - 1));
  }
  std::vector<Result> results =
      results_of(family, FixedMapRefit(family, shared(map.cut_for(first.path())), seam));
  if (!changed(results)) return results;
  for (Result& result : results) add_note(result.certificate, note);
  return results;
}

}  // namespace

std::vector<Result> remove_knots(std::span<const Curve> rows, const Options& options) {
  const CurveFamily family(rows, options);
  std::vector<Result> results = results_of(family, Thinning(family, rows.front().domain()));
  for (std::size_t k = 0; k < rows.size(); ++k) {
    if (!changed(results) || results[k].curve.distinct_poles() < rows[k].distinct_poles()) return results;
  }
  return family.kept(Status::kUnchanged, {});
}

std::vector<Result> follow(std::span<const Curve> rows, const ParameterMap& map, const Options& options,
                           Seam seam) {
  const Interval domain = rows.empty() ? map.domain() : rows.front().domain();
  if (domain.lower < map.domain().lower || domain.upper > map.domain().upper) {
    throw Error(fmt::format("the curve runs from {} to {}, but the map from {} to {}", domain.lower,
                            domain.upper, map.domain().lower, map.domain().upper));
  }
  if (const auto* chain = as<Chain>(map)) return follow_chain(rows, *chain, options, seam);
  const CurveFamily family(rows, options);
  if (!(map.forward(domain.lower) < map.forward(domain.upper)))
    return family.kept(Status::kSkipped, say("map-collapses"));
  if (const auto* substitution = as<Substitution>(map))
    return follow_substitution(family, *substitution, seam);
  return results_of(family, FixedMapRefit(family, shared(as<Coupling>(map)->part(domain)), seam));
}

}  // namespace reparam::detail
