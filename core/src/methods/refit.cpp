#include "methods/refit.hpp"

#include "curve/periodic.hpp"
#include "fit/sweep_knots.hpp"
#include "refine/refinement.hpp"
#include "say.hpp"

namespace reparam::detail {
namespace {

/// Derivatives by arc length that suit both sides of a smooth seam.
std::vector<Vec> seam_derivatives(const MeasuredCurve& input, const Singularities& singularities, int count) {
  const Vec tangent = unit(singularities.features.start + singularities.features.end);
  const double length = input.length().value;
  // The curvature is a difference of tangents: over a short way, and well clear of the nearest corners.
  double step = 1e-3 * length;
  if (!singularities.corners.empty()) {
    const double first = input.lengths().at(singularities.corners.front().t);
    step = std::min({step, first / 8, (length - input.lengths().at(singularities.corners.back().t)) / 8});
  }
  const auto heading = [&](double s) {
    return unit(input.path().jet(input.lengths().parameter_at(s)).velocity);
  };
  // Radians over that way. More would underrate a tight turn at the seam.
  constexpr double kLargestTurn = 0.1;
  while (step > input.resolution() && angle(heading(step), heading(length - step)) > kLargestTurn) step /= 4;
  Vec curvature = (0.5 / step) * (heading(step) - heading(length - step));
  curvature -= dot(curvature, tangent) * tangent;
  const double squared = dot(curvature, curvature);
  std::vector<Vec> derivatives = {tangent, curvature, -squared * tangent, -squared * curvature};
  derivatives.resize(count);
  return derivatives;
}

/// The length that a refit saves by bridging a fold.
double detour(const MeasuredCurve& input, Interval fold) {
  const Vec chord = input.path().jet(fold.upper).point - input.path().jet(fold.lower).point;
  return input.lengths().at(fold.upper) - input.lengths().at(fold.lower) - norm(chord);
}

}  // namespace

int seam_continuity(const MeasuredCurve& input, const Singularities& singularities) {
  return singularities.smooth_seam ? std::max(1, input.options().continuity) : 0;
}

std::vector<SmoothSegment> smooth_segments(const MeasuredCurve& input, const Singularities& singularities,
                                           int seam_continuity) {
  // The share of the tolerances that the samples may use. The rest is for peaks between them, and for proofs.
  constexpr double kShare = 0.93;
  const Options& options = input.options();
  std::vector<SmoothSegment> segments;
  auto fold = singularities.features.folds.begin();
  Joint from = {input.path().domain().lower, {}, singularities.features.start};
  double before = 0;
  for (std::size_t i = 0; i <= singularities.corners.size(); ++i) {
    const Joint to = i < singularities.corners.size()
                         ? singularities.corners[i]
                         : Joint{input.path().domain().upper, singularities.features.end, {}};
    const double after = input.lengths().at(to.t);
    double length = after - before;
    for (; fold != singularities.features.folds.end() && fold->upper <= to.t; ++fold)
      length -= detour(input, *fold);
    segments.push_back(
        {{from.t, to.t},
         length,
         {kShare * options.tolerance, kShare * options.speed_tolerance, {from.after}, {to.before}}});
    from = to;
    before = after;
  }
  if (seam_continuity > 0)
    segments.front().constraints.start.derivatives = segments.back().constraints.end.derivatives =
        seam_derivatives(input, singularities, seam_continuity);
  return segments;
}

std::vector<Candidate> refitted(const MeasuredCurve& input, Curve::Data data,
                                std::span<const ParameterPair> pairs, int seam, double expected) {
  // Of the tolerance: how far the map may be from pairing foot points. This error is along the curve, so it
  // adds little to the one across; less would take more segments.
  constexpr double kSlack = 0.03;
  keep_ends(input.curve(), data);
  std::optional<Curve> curve = valid_curve(seam == kClamped ? std::move(data) : wrapped(data, seam));
  std::vector<Candidate> found;
  if (!curve) return found;
  PiecewiseBezier path(*curve);
  Coupling coupling = couple_foot_points(input.path(), path, pairs, kSlack * input.options().tolerance);
  found.push_back({std::move(*curve), std::move(path), shared(std::move(coupling)), expected});
  return found;
}

Curve::Data for_sweeps(Curve::Data data, const Options& options) {
  if (!options.sweep_path) return data;
  const std::optional<Curve> curve = valid_curve(data);
  return curve ? with_sweep_knots(*curve) : std::move(data);
}

std::vector<Candidate> refitted(std::span<const MeasuredCurve* const> inputs, const Fitter& fitter,
                                int seam) {
  std::vector<Candidate> all;
  for (std::size_t k = 0; k < inputs.size(); ++k) {
    std::vector<Candidate> one = refitted(*inputs[k], fitter.curve(k, inputs[k]->curve().dimension()),
                                          fitter.pairs(k), seam, fitter.distance(k));
    if (one.empty()) return {};
    all.push_back(std::move(one.front()));
  }
  return all;
}

Diagnostic spent(std::size_t spans, const Options& options) {
  // A search stops short of its budget when its next step would pass it.
  if (8 * spans >= options.max_pieces) return out_of_pieces(options.max_pieces);
  return say("out-of-refinements");
}

std::optional<Diagnostic> refine_fit(Fitter& fitter, std::span<const std::vector<Fault>> faults,
                                     const Options& options) {
  if (fitter.refine(faults)) return {};
  return spent(fitter.spans(), options);
}

}  // namespace reparam::detail
