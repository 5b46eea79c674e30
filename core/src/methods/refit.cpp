#include "methods/refit.hpp"

#include <fmt/core.h>

#include "curve/periodic.hpp"

namespace reparam::detail {
namespace {

/// Derivatives by arc length that suit both sides of a smooth seam.
std::vector<Vec> seam_derivatives(const Subject& subject, const Shape& shape, int count) {
  const Vec tangent = unit(shape.features.start + shape.features.end);
  const double length = subject.length().value;
  double step = 1e-3 * length;
  if (!shape.corners.empty()) {
    const double first = subject.lengths().at(shape.corners.front().t);
    step = std::min({step, first / 8, (length - subject.lengths().at(shape.corners.back().t)) / 8});
  }
  const auto heading = [&](double s) {
    return unit(subject.path().jet(subject.lengths().parameter_at(s)).velocity);
  };
  constexpr double kLargestTurn = 0.1;
  while (step > subject.resolution() && angle(heading(step), heading(length - step)) > kLargestTurn)
    step /= 4;
  Vec curvature = (0.5 / step) * (heading(step) - heading(length - step));
  curvature -= dot(curvature, tangent) * tangent;
  const double squared = dot(curvature, curvature);
  std::vector<Vec> derivatives = {tangent, curvature, -squared * tangent, -squared * curvature};
  derivatives.resize(count);
  return derivatives;
}

/// The length that is saved by passing a fold by.
double detour(const Subject& subject, Interval fold) {
  const Vec chord = subject.path().jet(fold.upper).point - subject.path().jet(fold.lower).point;
  return subject.lengths().at(fold.upper) - subject.lengths().at(fold.lower) - norm(chord);
}

}  // namespace

int seam_continuity(const Subject& subject, const Shape& shape) {
  return shape.smooth_seam ? std::max(1, subject.options().continuity) : 0;
}

std::vector<Leg> legs_of(const Subject& subject, const Shape& shape, int seam_continuity) {
  // The share of the tolerances that the samples may use. The rest is for peaks between them, and for proofs.
  constexpr double kShare = 0.93;
  const Options& options = subject.options();
  std::vector<Leg> legs;
  auto fold = shape.features.folds.begin();
  Joint from = {subject.path().domain().lower, {}, shape.features.start};
  double before = 0;
  for (std::size_t i = 0; i <= shape.corners.size(); ++i) {
    const Joint to = i < shape.corners.size() ? shape.corners[i]
                                              : Joint{subject.path().domain().upper, shape.features.end, {}};
    const double after = subject.lengths().at(to.t);
    double length = after - before;
    for (; fold != shape.features.folds.end() && fold->upper <= to.t; ++fold)
      length -= detour(subject, *fold);
    legs.push_back(
        {{from.t, to.t},
         length,
         {kShare * options.tolerance, kShare * options.speed_tolerance, {from.after}, {to.before}}});
    from = to;
    before = after;
  }
  if (seam_continuity > 0)
    legs.front().goal.start.derivatives = legs.back().goal.end.derivatives =
        seam_derivatives(subject, shape, seam_continuity);
  return legs;
}

std::vector<Candidate> refitted(const Subject& subject, Curve::Data data, std::span<const Anchor> anchors,
                                int seam, double expected) {
  constexpr double kSlack = 0.03;  // Of the tolerance: how far the map may be from pairing foot points.
  keep_ends(subject.curve(), data);
  std::optional<Curve> curve = valid_curve(seam == kClamped ? std::move(data) : wrapped(data, seam));
  std::vector<Candidate> found;
  if (!curve) return found;
  Path path(*curve);
  Coupling coupling = couple_foot_points(subject.path(), path, anchors, kSlack * subject.options().tolerance);
  found.push_back({std::move(*curve), std::move(path), shared(std::move(coupling)), expected});
  return found;
}

std::vector<Candidate> refitted(std::span<const Subject* const> subjects, const Fitter& fitter, int seam) {
  std::vector<Candidate> all;
  for (std::size_t k = 0; k < subjects.size(); ++k) {
    std::vector<Candidate> one = refitted(*subjects[k], fitter.curve(k, subjects[k]->curve().dimension()),
                                          fitter.anchors(k), seam, fitter.distance(k));
    if (one.empty()) return {};
    all.push_back(std::move(one.front()));
  }
  return all;
}

std::string spent(std::size_t spans, const Options& options) {
  // A search stops short of its budget when its next step would pass it.
  if (8 * spans >= options.max_pieces)
    return fmt::format("the budget of {} piece{} ran out", options.max_pieces,
                       options.max_pieces == 1 ? "" : "s");
  return "the budget of refinements ran out on a detail near the limit of roundoff";
}

std::optional<std::string> refine_fit(Fitter& fitter, std::span<const std::vector<Fault>> faults,
                                      const Options& options) {
  if (fitter.refine(faults)) return {};
  return spent(fitter.spans(), options);
}

}  // namespace reparam::detail
