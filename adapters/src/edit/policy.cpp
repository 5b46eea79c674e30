#include "edit/policy.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geometry/sliver.hpp"
#include "geometry/transform.hpp"
#include "say.hpp"

namespace reparam::occt {
namespace {

bool used_in_part(const Curve& curve, const CurveUsage& usage) {
  // A part that lacks no more than this share of the curve has the mean speed of the whole, to a small
  // fraction of the speed tolerance. Vertices are often this far from the ends that they stand for.
  constexpr double kNearEnd = 1e-3;
  const Interval domain = curve.domain();
  const auto inner_point = [&](const EndPoint& end) {
    const auto at = [&](double t) {
      gp_XYZ point = to_pnt(curve.point(t)).XYZ();
      end.placement.Transforms(point);
      return gp_Pnt(point);
    };
    const gp_Pnt first = at(domain.lower);
    const gp_Pnt last = at(domain.upper);
    const double size = std::max(first.Distance(last), first.Distance(at(domain.lower + domain.width() / 2)));
    return std::min(end.point.Distance(first), end.point.Distance(last)) > kNearEnd * size;
  };
  const auto inner_parameter = [&](double t) {
    return std::min(t - domain.lower, domain.upper - t) > kNearEnd * domain.width();
  };
  return std::ranges::any_of(usage.ends, inner_point) ||
         std::ranges::any_of(usage.parameters, inner_parameter);
}

Diagnostic parameter_outside(Interval domain, const std::vector<double>& parameters) {
  for (const double t : parameters) {
    if (!(std::abs(std::clamp(t, domain.lower, domain.upper) - t) <= kWriterRounding * domain.width()))
      return say("parameter-outside-domain", t);
  }
  return {};
}

/// How far the poles reach from the first.
double extent_of(const std::vector<Point>& poles) {
  double extent = 0;
  for (const Point& pole : poles) extent = std::max(extent, to_pnt(pole).Distance(to_pnt(poles.front())));
  return extent;
}

}  // namespace

SourceCurve source_curve(CurveName id, std::optional<Approximation> curve, const CurveUsage& usage,
                         const CleanOptions& options) {
  // A sliver is dropped before the tolerance is known, which for a small model may be this much finer.
  constexpr double kFinestShare = 1e-3;
  SourceCurve found = {.id = std::move(id),
                       .unit = usage.unit,
                       .uncertainty = usage.uncertainty,
                       .in_model = true,
                       .bounds_faces = usage.bounds_faces,
                       .seam = usage.seam,
                       .obstacle = usage.obstacle};
  if (!curve) return found;
  if (found.obstacle.empty()) found.obstacle = parameter_outside(curve->curve.domain(), usage.parameters);
  Approximation used =
      without_slivers(std::move(curve->curve), kFinestShare * options.curve.tolerance / usage.unit);
  found.used_in_part = used_in_part(used.curve, usage);
  found.slack = usage.unit * (curve->error + used.error);
  found.spline = std::move(used.curve);
  return found;
}

// A knot of multiplicity m > p that starts at index k ends one piece at pole k - 1, and starts the next at
// pole k + m - p - 1. The poles between those have no effect. Each piece may have its weights scaled freely.
// Moving one pole moves the curve by no more, as the basis functions are positive and sum to one.
Approximation continuous_spline(Curve::Data data) {
  const auto p = static_cast<std::size_t>(std::max(data.degree, 0));
  const std::size_t n = data.poles.size();
  const std::vector<double>& knots = data.knots;
  const bool well_formed = p > 0 && n > p && knots.size() == n + p + 1 && std::ranges::is_sorted(knots) &&
                           (data.weights.empty() || data.weights.size() == n) &&
                           std::ranges::all_of(data.weights, [](double weight) { return weight > 0; });
  if (!well_formed) return {Curve(std::move(data))};  // Which names the fault.

  const double widest_break = kWriterRounding * extent_of(data.poles);
  Curve::Data joined = {.dimension = data.dimension, .degree = data.degree};
  double moved = 0;
  double factor = 1;
  for (std::size_t k = 0; k < knots.size(); ++k) {
    if (k < n && knots[k] == knots[k + p] && knots[k] > knots[p] && knots[k] < knots[n]) {
      const std::size_t before = k - 1;
      while (knots[k] == knots[k + p]) ++k;
      const double gap = to_pnt(data.poles[before]).Distance(to_pnt(data.poles[k - 1]));
      if (!(gap <= widest_break))
        throw Error(
            fmt::format("it breaks at the knot {}, where its pieces are {:.3g} apart", knots[k], gap));
      moved = std::max(moved, gap);
      if (!data.weights.empty()) factor *= data.weights[before] / data.weights[k - 1];
    }
    joined.knots.push_back(knots[k]);
    if (k < n) joined.poles.push_back(data.poles[k]);
    if (k < data.weights.size()) joined.weights.push_back(factor * data.weights[k]);
  }
  return {Curve(std::move(joined)), moved};
}

Diagnostic referenced_by(std::string_view entity, std::string_view through) {
  const Diagnostic direct = say("cannot-update", entity);
  return through.empty() ? direct : say("through-entity", through, direct);
}

}  // namespace reparam::occt
