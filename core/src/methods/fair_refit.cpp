// The input is cut into segments at its corners and at the profile's blends. Of a symmetric one, only the
// segments up to the middle are fitted.
#include "methods/fair_refit.hpp"

#include <numbers>

#include "input/target_parametrization.hpp"
#include "say.hpp"

namespace reparam::detail {
namespace {

/// Adds the blends to the corners, and returns for each of these its blend or null.
std::vector<const Blend*> cut_at_blends(const CurvatureProfile& profile, std::vector<Joint>& corners) {
  std::vector<Joint> joints;
  std::vector<const Blend*> blends;
  auto corner = corners.begin();
  const auto take_corners = [&](double t) {
    for (; corner != corners.end() && corner->t <= t; ++corner) {
      joints.push_back(*corner);
      blends.push_back(nullptr);
    }
  };
  for (const Blend& blend : profile.blends()) {
    take_corners(blend.joint.t);
    if (!joints.empty() && joints.back().t == blend.joint.t) continue;
    joints.push_back(blend.joint);
    blends.push_back(&blend);
  }
  take_corners(kInfinity);
  corners = std::move(joints);
  return blends;
}

/// A closed curve has derivatives at its seam already. If it is periodic, both sides need the same.
void keep_end_curvature(const CurvatureProfile& profile, bool periodic, std::array<EndCondition*, 2> ends) {
  constexpr double kSame = 1e-3;  // Of the largest curvature: a smaller jump at a seam is noise.
  std::array curvatures = {profile.at_end(0), profile.at_end(1)};
  const bool seam = ends[0]->derivatives.size() >= 2;
  if (seam && !(curvatures[0] && curvatures[1])) return;
  if (seam && (periodic || norm(*curvatures[0] - *curvatures[1]) < kSame * profile.largest()))
    curvatures[0] = curvatures[1] = 0.5 * (*curvatures[0] + *curvatures[1]);
  for (const int which : {0, 1}) {
    EndCondition& end = *ends.at(which);
    if (!curvatures.at(which) || (periodic && end.derivatives.size() == 1)) continue;
    const Vec tangent = end.derivatives.empty() ? end.tangent : end.derivatives.front();
    const Vec across = *curvatures.at(which) - dot(*curvatures.at(which), tangent) * tangent;
    if (end.derivatives.empty()) {
      end.curvature = across;
    } else {
      end.derivatives.resize(std::max<std::size_t>(end.derivatives.size(), 2));
      end.derivatives[1] = across;
    }
  }
}

/// Whether the segments and what joins them are the same from both ends.
bool symmetric(std::span<const SmoothSegment> segments, std::span<const Blend* const> blends, double noise) {
  const auto alike = [&](const SmoothSegment& a, const SmoothSegment& b) {
    return std::abs(a.length - b.length) <= noise;
  };
  const auto kind = [](const Blend* blend) { return blend == nullptr ? 0 : blend->kink ? 1 : 2; };
  return std::equal(segments.begin(), segments.end(), segments.rbegin(), alike) &&
         std::equal(blends.begin(), blends.end(), blends.rbegin(),
                    [&](const Blend* a, const Blend* b) { return kind(a) == kind(b); });
}

FitProblem problem_of(const MeasuredCurve& input, const Singularities& singularities,
                      const CurvatureProfile& profile, SmoothSegment segment) {
  // Of the curvature tolerance, for the samples. The rest is for peaks between them.
  constexpr double kShare = 0.9;
  FitConstraints& constraints = segment.constraints;
  constraints.fairing = {kShare, profile.normal()};
  const ArcLengthSampling sampling = {
      segment.length,           constraints.start.tangent,    constraints.end.tangent,
      singularities.resolution, singularities.features.folds, &profile};
  return {Samples(input.path(), seeds(input, segment.t), sampling), std::move(constraints)};
}

/// In a blend the normal of a space curve turns so fast that OCCT's sweeps often fail, whatever the knots.
/// They cope with a jump at a C1 knot, so a path keeps those unless more than the usual continuity is asked
/// for.
bool keeps_jumps(const Options& options, const CurvatureProfile& profile) {
  return options.sweep_path && options.continuity <= 2 && norm(profile.normal()) == 0;
}

/// Curvature that cannot be followed must not use up the caller's whole budget, so the pieces are limited to
/// several times what the tolerances take on each cell of the input.
Options with_budget(const MeasuredCurve& input) {
  constexpr double kSpare = 32;  // For a detail inside one cell.
  Options options = input.options();
  const double degree = std::min(options.max_degree, kMaxFitDegree);
  const double per_cell = std::pow(input.length().value / options.tolerance, 1 / (degree + 1)) +
                          std::pow(options.speed_tolerance, -1 / degree) +
                          1 / std::sqrt(options.curvature_tolerance);
  const double pieces = kSpare + per_cell * static_cast<double>(input.lengths().cells().size());
  options.max_pieces = std::min(options.max_pieces, static_cast<std::size_t>(pieces));
  return options;
}

}  // namespace

FairRefit::FairRefit(const MeasuredCurve& input, Singularities singularities, const CurvatureProfile& profile,
                     Interval domain)
    : input_(&input),
      seam_(input.curve().periodic() ? seam_continuity(input, singularities) : kClamped),
      fitter_(with_budget(input)),
      mirror_(find_mirror(input, singularities)) {
  constexpr double kBend =
      0.2;  // Of the curvature tolerance: what a line may bend for a kink. Too little to show.
  const std::vector<const Blend*> blends = cut_at_blends(profile, singularities.corners);
  std::vector<SmoothSegment> segments =
      smooth_segments(input, singularities, seam_continuity(input, singularities));
  keep_end_curvature(profile, input.curve().periodic(),
                     {&segments.front().constraints.start, &segments.back().constraints.end});
  if (!symmetric(segments, blends, input.largest_detail())) mirror_.reset();
  const std::size_t count = segments.size();
  const std::size_t fitted = mirror_ ? (count + 1) / 2 : count;
  const auto original = [&](std::size_t i) { return i < fitted ? i : count - 1 - i; };

  double length = 0;
  for (std::size_t i = 0; i < count; ++i) length += segments[original(i)].length;
  double reached = 0;
  cuts_ = {{segments.front().t.lower, domain.lower}};
  for (std::size_t i = 0; i < count; ++i) {
    reached += segments[original(i)].length;
    cuts_.push_back({segments[i].t.upper, std::lerp(domain.lower, domain.upper, reached / length)});
    if (i + 1 == count || blends[i] == nullptr) continue;
    const Blend& blend = *blends[mirror_ ? std::min(i, count - 2 - i) : i];
    roundings_.push_back(
        {cuts_.back().s, blend.kink,
         keeps_jumps(input.options(), profile) && !blend.kink ? 0 : blend.width * domain.width() / length,
         blend.lift * unit(blends[i]->joint.before - blends[i]->joint.after),
         kBend * input.options().curvature_tolerance * profile.largest()});
    if (!blend.kink)
      segments[i].constraints.end.derivatives =
          segments[i + 1].constraints.start.derivatives = {blends[i]->joint.after};
  }
  for (std::size_t i = 0; i < fitted; ++i) {
    std::vector<FitProblem> problems;
    FitProblem& problem = problems.emplace_back(problem_of(input, singularities, profile, segments[i]));
    if (mirror_ && 2 * i + 1 == count)
      problem.constraints.mirror = Mirror{mirror_->centre - problem.samples.origin(), mirror_->axes};
    fitter_.add(std::move(problems), input.shortest_span(), {cuts_[i].s, cuts_[i + 1].s});
  }
  if (!roundings_.empty()) fitter_.forbid_polyline();
  fitter_.search();
}

void FairRefit::complete(Curve::Data& curve, std::vector<ParameterPair>& pairs) const {
  const auto p = static_cast<std::size_t>(curve.degree);
  const std::size_t last = cuts_.size() - 1;
  const auto first_knot_at = [&](double s) {
    return static_cast<std::size_t>(std::ranges::lower_bound(curve.knots, s) - curve.knots.begin());
  };
  curve.knots.pop_back();
  for (std::size_t i = last / 2; i-- > 0;) {
    const Interval from = {cuts_[i].s, cuts_[i + 1].s};
    const Interval to = {cuts_[last - i - 1].s, cuts_[last - i].s};
    const auto image = [&](double s) {
      return std::lerp(to.upper, to.lower, (s - from.lower) / from.width());
    };
    const std::size_t start = i == 0 ? 1 : first_knot_at(from.lower);
    for (std::size_t k = first_knot_at(from.upper); k-- > start;) {
      curve.knots.push_back(image(curve.knots[k]));
      curve.poles.push_back(to_point((*mirror_)(to_vec(curve.poles[k - 1]))));
    }
    const auto pair_at = [&](double s) {
      return static_cast<std::size_t>(std::ranges::lower_bound(pairs, s, {}, &ParameterPair::s) -
                                      pairs.begin());
    };
    const std::size_t first = pair_at(from.lower);
    for (std::size_t k = pair_at(from.upper); --k > first;) {
      const double t = std::clamp(opposite(*input_, pairs[k].t), pairs.back().t, cuts_[last - i].t);
      pairs.push_back({t, image(pairs[k].s)});
    }
    pairs.push_back(cuts_[last - i]);
  }
  curve.knots.push_back(curve.knots[curve.knots.size() - p]);
}

std::vector<Candidate> FairRefit::propose() {
  Curve::Data curve = fitter_.curve(0, input_->curve().dimension());
  std::vector<ParameterPair> pairs = fitter_.pairs(0);
  if (mirror_) complete(curve, pairs);
  if (!roundings_.empty()) curve = rounded(curve, roundings_);
  return refitted(*input_, for_sweeps(std::move(curve), input_->options()), pairs, seam_,
                  fitter_.distance(0));
}

std::optional<Diagnostic> FairRefit::refine(std::span<const std::vector<Fault>> faults) {
  // On the widths of the blends, any of which may be to blame. Eight rounds take them to a sixth.
  constexpr double kNarrower = 0.8;
  for (Rounding& rounding : roundings_) {
    rounding.width *= kNarrower;
    rounding.lift = kNarrower * rounding.lift;
  }
  std::vector<Fault> all = faults.front();
  if (mirror_) {
    for (const Fault& fault : faults.front())
      all.push_back({{opposite(*input_, fault.t.upper), opposite(*input_, fault.t.lower)}, fault.excess});
    std::ranges::stable_sort(all, {}, [](const Fault& fault) { return fault.t.lower; });
  }
  return refine_fit(fitter_, {&all, 1}, input_->options());
}

Diagnostic note_on_blends(const Options& options, const CurvatureProfile& profile) {
  double sharpest = 0;
  bool jumps = false;
  for (const Blend& blend : profile.blends()) {
    if (blend.kink && blend.peak() > profile.largest()) sharpest = std::max(sharpest, blend.joint.turn());
    jumps = jumps || (!blend.kink && keeps_jumps(options, profile));
  }
  if (sharpest == 0) return jumps ? say("curvature-jumps-kept") : Diagnostic{};
  return say("kink-rounded", sharpest * 180 / std::numbers::pi);
}

}  // namespace reparam::detail
