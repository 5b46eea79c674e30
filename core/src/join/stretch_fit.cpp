// The curvature of a tiny piece is mostly noise, and that of a polyline is zero, so a refit that keeps
// curvature would take several poles for each piece. A plain refit comes first, and shows how many poles the
// path needs. The fair one is taken where it costs little more, as for a few lines and arcs.
#include "join/stretch_fit.hpp"

#include "algebra/interval.hpp"
#include "driver/targets.hpp"
#include "fit/curvature_profile.hpp"
#include "join/path_guide.hpp"
#include "maps/foot_points.hpp"
#include "methods/smooth_refit.hpp"
#include "remarks.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam::detail {
namespace {

/// The curve's features, with the joints that are nearest to these parameters as its only corners.
Singularities with_corners(const MeasuredCurve& curve, std::span<const double> corners, bool ring) {
  Singularities found = curve.singularities(curve.resolution(), curve.largest_detail());
  found.smooth_seam = ring;
  found.corners.clear();
  const std::vector<Joint>& joints = found.features.joints;
  for (const double t : joints.empty() ? std::span<const double>() : corners) {
    auto next = std::min(std::ranges::lower_bound(joints, t, {}, &Joint::t), joints.end() - 1);
    if (next != joints.begin() && t - (next - 1)->t < next->t - t) --next;
    if (found.corners.empty() || found.corners.back().t < next->t) found.corners.push_back(*next);
  }
  return found;
}

std::optional<Result> plain_refit(const MeasuredCurve& input, const Singularities& singularities) {
  SmoothRefit method(input, singularities, result_domain(input));
  Outcome outcome = drive(input, EvenSpeed(input.options()), method);
  return outcome.met() ? std::optional(std::move(outcome.results.front())) : std::nullopt;
}

/// A result for a curve that has the input's parameter, as one for the input, if the proof against that
/// holds.
std::optional<Result> proven_against(const MeasuredCurve& input, Result result) {
  constexpr double kSlack = 0.03;  // Of the tolerance, for the map, as in any refit.
  const PiecewiseBezier& path = input.path();
  const PiecewiseBezier found(result.curve);
  std::vector<ParameterPair> pairs;
  const auto add = [&](double t) { pairs.push_back({t, result.certificate.map.forward(t)}); };
  for (std::size_t i = 0; i < path.size(); ++i) {
    add(path.range(i).lower);
    add(middle(path.range(i)));
  }
  add(path.domain().upper);
  const double tolerance = input.options().tolerance;
  const ParameterMap map = shared(couple_foot_points(path, found, pairs, kSlack * tolerance));
  const Deviation deviation = bound_deviation(path, found, map, tolerance);
  if (!deviation.faults.empty()) return {};
  result.certificate = {Status::kImproved, "", deviation.bound, result.certificate.speed,
                        input.length(),    map};
  return result;
}

/// The fitter goes by tangents, and a polyline's are not those of its path. So it is shown that path instead.
std::optional<Result> refit_of_guide(const MeasuredCurve& input, const PathGuide& guide,
                                     std::span<const double> corners, bool ring) {
  // Of the tolerance, for the fit. The guide's distance and the fit's error seldom add up in full, so the
  // first try is bolder than their sum allows; the last is as close as is worth its poles.
  const double left = 1 - guide.distance / input.options().tolerance;
  for (const double share : {0.2 + 0.8 * left, 0.95 * left, 0.05}) {
    Options options = input.options();
    options.tolerance *= share;
    if (options.tolerance < smallest_tolerance(guide.curve)) continue;
    const MeasuredCurve measured(guide.curve, options);
    std::optional<Result> result = plain_refit(measured, with_corners(measured, corners, ring));
    if (result) result = proven_against(input, std::move(*result));
    if (result) return result;
  }
  return {};
}

/// The joints other than corners at which a fair refit would have to blend.
std::size_t count_blends(const MeasuredCurve& input, const Singularities& singularities,
                         std::span<const Vertex> vertices) {
  const PiecewiseBezier& path = input.path();
  const double visible =
      input.options().curvature_tolerance * CurvatureProfile(input, singularities).largest();
  const auto blends = std::ranges::count_if(vertices, [&](const Vertex& vertex) {
    const double t = vertex.joint.t;
    const Vec jump = sample_curvature(path, path.locate(t), t).curvature -
                     sample_curvature(path, path.locate(t, true), t).curvature;
    return !vertex.corner &&
           (norm(jump) > visible || vertex.joint.turn() > visible * std::min(vertex.before, vertex.after));
  });
  return static_cast<std::size_t>(blends);
}

/// The result of `by_arc_length`, if it is about as lean as the plain refit and has no more corners.
std::optional<Result> fair_refit(const MeasuredCurve& input, const Result& plain, std::size_t blends) {
  // A plain refit spends more poles than this on each joint that is a feature of the path, and not noise.
  constexpr std::size_t kPolesForAJoint = 3;
  // What fairness may cost: a share more on a smooth path, and so many poles for each blend.
  constexpr double kDearer = 1.25;
  constexpr std::size_t kPolesForABlend = 24;
  const std::size_t poles = plain.curve.distinct_poles();
  if (kPolesForAJoint * blends > poles) return {};
  Result fair = by_arc_length(input.curve(), input.options());
  const auto allowed =
      static_cast<std::size_t>(kDearer * static_cast<double>(poles)) + kPolesForABlend * blends;
  if (fair.certificate.status != Status::kImproved || fair.curve.distinct_poles() > allowed) return {};
  const auto kinks = [](const Curve& curve) {
    return MeasuredCurve(curve, {.tolerance = smallest_tolerance(curve)}).c0_knots().size();
  };
  return kinks(fair.curve) <= kinks(plain.curve) ? std::optional(std::move(fair)) : std::nullopt;
}

}  // namespace

Result fit_stretch(const Curve& stretch, const StretchShape& shape, const Options& options) {
  const MeasuredCurve input(stretch, options);
  if (input.degenerate()) return input.kept(Status::kSkipped, say("zero-length"), input.speed());
  std::vector<double> corners = shape.corners;
  for (double& place : corners) place = input.lengths().parameter_at(place);
  const Singularities singularities = with_corners(input, corners, shape.ring);
  std::vector<Vertex> vertices = vertices_of(input, singularities.features, shape.ring);
  for (Vertex& vertex : vertices)
    vertex.corner = std::ranges::binary_search(singularities.corners, vertex.joint.t, {}, &Joint::t);

  const std::optional<PathGuide> guide = guide_through(input, vertices, shape.ring);
  std::optional<Result> plain = guide ? refit_of_guide(input, *guide, corners, shape.ring) : std::nullopt;
  if (!plain) plain = plain_refit(input, singularities);
  // Kinks under the corner angle that the tolerance does not hide need a blend each.
  if (!plain) return by_arc_length(stretch, options);
  if (options.curvature_tolerance == kInfinity) return std::move(*plain);
  // `by_arc_length` keeps the end tangents of a clamped curve, and so would leave a kink at its seam.
  if (!shape.ring || !vertices.front().kinked()) {
    if (std::optional<Result> fair = fair_refit(input, *plain, count_blends(input, singularities, vertices)))
      return std::move(*fair);
  }
  add_note(plain->certificate, say("joined-without-curvature"));
  return std::move(*plain);
}

}  // namespace reparam::detail
