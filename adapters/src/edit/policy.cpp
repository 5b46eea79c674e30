#include "edit/policy.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geometry/sliver.hpp"
#include "geometry/transform.hpp"
#include "reparam/occt/curves.hpp"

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

std::string parameter_outside(Interval domain, const std::vector<double>& parameters) {
  for (const double t : parameters) {
    if (!(std::abs(std::clamp(t, domain.lower, domain.upper) - t) <= kWriterRounding * domain.width()))
      return fmt::format("the parameter {} is given on it, which is outside its domain", t);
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

Job job_for(CurveName id, StandIn curve, const CurveUsage& usage, const CleanOptions& options) {
  // A sliver is dropped before the tolerance is known, which for a small model may be this much finer.
  constexpr double kFinestShare = 1e-3;
  const Interval domain = curve.curve.domain();
  StandIn used = without_slivers(std::move(curve.curve), kFinestShare * options.curve.tolerance / usage.unit);
  const bool in_part = used_in_part(used.curve, usage);
  return {.id = std::move(id),
          .curve = std::move(used.curve),
          .unit = usage.unit,
          .slack = usage.unit * (curve.error + used.error),
          .uncertainty = usage.uncertainty,
          .bounds_faces = usage.bounds_faces,
          .seam = usage.seam,
          .in_model = true,
          .used_in_part = in_part,
          .obstacle = usage.obstacle.empty() ? parameter_outside(domain, usage.parameters) : usage.obstacle};
}

// A knot of multiplicity m > p that starts at index k ends one piece at pole k - 1, and starts the next at
// pole k + m - p - 1. The poles between those have no effect. Each piece may have its weights scaled freely.
// Moving one pole moves the curve by no more, as the basis functions are positive and sum to one.
StandIn continuous_spline(Curve::Data data) {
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

void decline_unimportable(Batch& batch) {
  for (std::size_t i = 0; i < batch.size(); ++i) {
    const Done& done = batch.done(i);
    if (!done.changed() || done.result.curve.dimension() < 2) continue;
    try {
      std::ignore = to_occt(done.result.curve);
      for (const Curve& pcurve : done.pcurves) std::ignore = to_occt_2d(pcurve);
    } catch (const Error& error) {
      batch.decline(i, fmt::format("an importer could not read the result: {}", error.what()));
    }
  }
}

namespace reason {

std::string referenced_by(std::string_view entity, std::string_view through) {
  return fmt::format("{}it is referenced by {}, which reparam cannot update",
                     through.empty() ? "" : fmt::format("through {}, ", through), entity);
}

std::string defines(std::string_view entity) {
  return fmt::format("it defines a surface, a solid or an offset curve, {}, which would change with it",
                     entity);
}

std::string annotation(std::string_view entity) {
  return fmt::format("it belongs to an annotation, {}", entity);
}

std::string unreadable(std::string_view entity, std::string_view cause) {
  return fmt::format("it is referenced by {}, which cannot be read: {}", entity, cause);
}

std::string too_deep(std::string_view entity) {
  return fmt::format("the entities that are built on it are nested too deeply, as far as {}", entity);
}

}  // namespace reason

}  // namespace reparam::occt
