#include "methods/smooth.hpp"

#include "curve/periodic.hpp"
#include "driver/targets.hpp"
#include "methods/refit.hpp"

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

/// The length that is saved by passing folds by.
double detours(const Subject& subject, std::span<const Interval> folds) {
  double saved = 0;
  for (const Interval& fold : folds) {
    const Vec chord = subject.path().jet(fold.upper).point - subject.path().jet(fold.lower).point;
    saved += subject.lengths().at(fold.upper) - subject.lengths().at(fold.lower) - norm(chord);
  }
  return saved;
}

}  // namespace

Smooth::Smooth(const Subject& subject, const Shape& shape, Interval domain)
    : subject_(&subject),
      seam_continuity_(shape.smooth_seam ? std::max(1, subject.options().continuity) : 0),
      fitter_(subject.options()) {
  // The share of the tolerances that the samples may use. The rest is for peaks between them, and for proofs.
  constexpr double kShare = 0.93;
  const Options& options = subject.options();
  const std::vector<Vec> seam =
      shape.smooth_seam ? seam_derivatives(subject, shape, seam_continuity_) : std::vector<Vec>{};
  const double length = subject.length().value - detours(subject, shape.features.folds);
  auto fold = shape.features.folds.begin();
  double saved = 0;
  Joint from = {subject.path().domain().lower, {}, shape.features.start};
  double before = 0;
  for (std::size_t i = 0; i <= shape.corners.size(); ++i) {
    const bool last = i == shape.corners.size();
    const Joint to = last ? Joint{subject.path().domain().upper, shape.features.end, {}} : shape.corners[i];
    for (; fold != shape.features.folds.end() && fold->upper <= to.t; ++fold)
      saved += detours(subject, {fold, 1});
    const double after = last ? length : subject.lengths().at(to.t) - saved;
    Goal goal = {kShare * options.tolerance, kShare * options.speed_tolerance, {from.after}, {to.before}};
    if (i == 0) goal.start.derivatives = seam;
    if (last) goal.end.derivatives = seam;
    fitter_.add(Samples(subject.path(), seeds(subject, {from.t, to.t}),
                        {after - before, from.after, to.before, shape.resolution, shape.features.folds}),
                std::move(goal), subject.shortest_span(),
                {std::lerp(domain.lower, domain.upper, before / length),
                 std::lerp(domain.lower, domain.upper, after / length)});
    from = to;
    before = after;
  }
  fitter_.search();
}

std::optional<Candidate> Smooth::propose() {
  constexpr double kSlack = 0.03;  // Of the tolerance: how far the map may be from pairing foot points.
  Curve::Data data = fitter_.curve(subject_->curve().dimension());
  keep_ends(subject_->curve(), data);
  if (subject_->curve().periodic()) data = wrapped(data, seam_continuity_);
  std::optional<Curve> curve = valid_curve(std::move(data));
  if (!curve) return {};
  Path path(*curve);
  Coupling coupling =
      couple_foot_points(subject_->path(), path, fitter_.anchors(), kSlack * subject_->options().tolerance);
  return Candidate{std::move(*curve), std::move(path), std::move(coupling), fitter_.distance()};
}

std::optional<std::string> Smooth::refine(std::span<const Fault> faults) {
  return refine_fit(fitter_, faults, subject_->options());
}

}  // namespace reparam::detail
