// Heals a surface as two families of rows, first along u and then along v. One proof then compares the
// outcome with the input.
#include <optional>

#include "curve/periodic.hpp"
#include "remarks.hpp"
#include "reparam/heal.hpp"
#include "reparam/reparametrize.hpp"
#include "rows/c1_rows.hpp"
#include "surface/creases.hpp"
#include "surface/fewer_knots.hpp"
#include "surface/net.hpp"
#include "surface/surface_deviation.hpp"

namespace reparam {
namespace {

using detail::C1Request;

std::size_t c0_count(int degree, const std::vector<double>& knots) {
  return detail::c0_knots(degree, knots).size();
}

std::optional<Surface> valid_surface(Surface::Data data) {
  try {
    return Surface(std::move(data));
  } catch (const Error&) {
    return {};
  }
}

SurfaceResult as_it_is(const Surface& surface) {
  return {.surface = surface,
          .maps = {ParameterMap(surface.domain(0), surface.domain(0)),
                   ParameterMap(surface.domain(1), surface.domain(1))}};
}

/// Makes the net the result's surface, if it is valid, as periodic as the input, and proven to lie within the
/// tolerance of it under the result's maps.
bool adopt(const Surface& input, Surface::Data net, double tolerance, SurfaceResult& result) {
  std::optional<Surface> surface = valid_surface(std::move(net));
  if (!surface) return false;
  for (const int direction : {0, 1}) {
    if (input.periodic(direction) && !surface->periodic(direction)) return false;
  }
  const double deviation = detail::bound_deviation(input, *surface, result.maps, tolerance);
  if (!(deviation <= tolerance)) return false;
  result.surface = std::move(*surface);
  result.deviation = deviation;
  result.status = Status::kImproved;
  return true;
}

/// Changes the net and the map of a direction, unless no knot goes.
bool lower_knots(Surface::Data& net, int direction, const C1Request& request, ParameterMap& map) {
  if (request.knots.empty()) return false;
  const detail::C1Rows made = make_c1(detail::rows_of(net, direction), request);
  if (c0_count(made.rows.degree, made.rows.knots) == c0_count(net.degrees[direction], net.knots[direction]))
    return false;
  std::vector<Curve::Data> rows;
  rows.reserve(made.rows.count);
  for (std::size_t j = 0; j < made.rows.count; ++j) rows.push_back(made.row(j));
  net = detail::with_rows(net, direction, rows);
  map = made.map;
  return true;
}

C1Request request_for(const Surface& surface, const SurfaceInspection& found, int direction,
                      double tolerance) {
  constexpr double kShare =
      0.45;  // Of the tolerance, for each direction. The rest covers the estimate's error.
  C1Request request = {.knots = {}, .tolerance = kShare * tolerance};
  std::ranges::set_difference(found.c0_knots[direction], found.creases[direction],
                              std::back_inserter(request.knots));
  if (surface.periodic(direction))
    request.seam = detail::seam_continuity(Curve(detail::row_of(surface.data(), direction, 0)));
  return request;
}

SurfaceResult with_c1_knots(const Surface& surface, std::array<C1Request, 2> requests, double tolerance) {
  for (int attempt = 0; attempt < detail::kC1Attempts; ++attempt) {
    SurfaceResult result = as_it_is(surface);
    Surface::Data net = surface.data();
    const bool along_u = lower_knots(net, 0, requests[0], result.maps[0]);
    const bool along_v = lower_knots(net, 1, requests[1], result.maps[1]);
    if (!along_u && !along_v) break;
    if (adopt(surface, std::move(net), tolerance, result)) return result;
    for (C1Request& request : requests) request.tighten();
  }
  return as_it_is(surface);
}

void simplify(const Surface& input, const Options& options, SurfaceResult& result) {
  // Of what is left of the tolerance, for the samples. The first mostly covers the peaks between them.
  constexpr std::array kShares = {0.97, 0.85, 0.6, 0.2};
  const SurfaceInspection found = inspect(result.surface, options);
  for (const double share : kShares) {
    std::optional<Surface::Data> net = detail::with_fewer_knots(
        result.surface, found.creases, share * (options.tolerance - result.deviation));
    if (!net || adopt(input, std::move(*net), options.tolerance, result)) return;
  }
}

void check_tolerance(const Surface& surface, double tolerance) {
  if (const double least = smallest_tolerance(detail::diagonal_of(surface.data())); tolerance < least) {
    throw Error(say("tolerance-too-fine-for-surface", tolerance, 1.05 * least));
  }
}

Diagnostic reason_for(std::size_t creases, std::size_t failures, const Options& options) {
  return as_clauses({creases > 0 ? say("creases-stay", creases, options.corner_angle) : Diagnostic{},
                     failures > 0 ? say("surface-not-c1", failures) : Diagnostic{}});
}

}  // namespace

SurfaceInspection inspect(const Surface& surface, const Options& options) {
  // As for a curve: a thousandth of the tolerance is noise, unless the surface is small beside that.
  constexpr double kOfTolerance = 1e-3;
  constexpr double kOfSize = 1e-6;
  validate(options);
  const Surface::Data& net = surface.data();
  const Curve diagonal = detail::diagonal_of(net);
  const double size = norm(detail::to_vec(diagonal.poles()[1]) - detail::to_vec(diagonal.poles()[0]));
  const double resolution =
      std::max(smallest_tolerance(diagonal), std::min(kOfTolerance * options.tolerance, kOfSize * size));
  SurfaceInspection found;
  for (const int direction : {0, 1}) {
    found.c0_knots[direction] = detail::c0_knots(net.degrees[direction], net.knots[direction]);
    for (const double knot : found.c0_knots[direction]) {
      if (detail::is_crease(surface, direction, knot, options, resolution))
        found.creases[direction].push_back(knot);
    }
  }
  return found;
}

double overhang_deviation(const Surface& input, const SurfaceResult& result,
                          const std::array<Interval, 2>& ranges, double limit) {
  return detail::bound_overhang(input, result.surface, result.maps, ranges, limit);
}

SurfaceResult heal(const Surface& surface, const Options& options) {
  const SurfaceInspection found = inspect(surface, options);
  const bool defective = found.c0_knots != found.creases;
  if (defective || options.simplify) check_tolerance(surface, options.tolerance);
  SurfaceResult result = with_c1_knots(
      surface,
      {request_for(surface, found, 0, options.tolerance), request_for(surface, found, 1, options.tolerance)},
      options.tolerance);
  if (options.simplify) simplify(surface, options, result);

  const Surface::Data& net = result.surface.data();
  const std::size_t left = c0_count(net.degrees[0], net.knots[0]) + c0_count(net.degrees[1], net.knots[1]);
  const std::size_t creases = std::min(left, found.creases[0].size() + found.creases[1].size());
  set_reason(result, reason_for(creases, left - creases, options));
  if (result.changed() && left > 0) result.status = Status::kPartial;
  if (!result.changed() && defective) result.status = Status::kSkipped;
  return result;
}

}  // namespace reparam
