#include "methods/smooth_refit.hpp"

#include "input/target_parametrization.hpp"
#include "methods/refit.hpp"

namespace reparam::detail {
namespace {

/// The segment with an x from 0 to `width`.
FitProblem problem_of(const MeasuredCurve& input, const Singularities& singularities, SmoothSegment segment,
                      double width) {
  FitConstraints& constraints = segment.constraints;
  constraints.speed = segment.length / width;
  for (EndCondition* end : {&constraints.start, &constraints.end}) {
    for (std::size_t k = 0; k < end->derivatives.size(); ++k)
      end->derivatives[k] = std::pow(constraints.speed, k + 1) * end->derivatives[k];
  }
  const ArcLengthSampling sampling = {width, constraints.start.tangent, constraints.end.tangent,
                                      singularities.resolution, singularities.features.folds};
  return {Samples(input.path(), seeds(input, segment.t), sampling), std::move(constraints)};
}

}  // namespace

SmoothRefit::SmoothRefit(const MeasuredCurve& input, const Singularities& singularities, Interval domain)
    : inputs_{&input},
      seam_(input.curve().periodic() ? seam_continuity(input, singularities) : kClamped),
      fitter_(input.options()) {
  const std::vector<SmoothSegment> segments =
      smooth_segments(input, singularities, seam_continuity(input, singularities));
  double length = 0;
  for (const SmoothSegment& segment : segments) length += segment.length;
  double reached = 0;
  for (const SmoothSegment& segment : segments) {
    const double from = std::lerp(domain.lower, domain.upper, reached / length);
    reached += segment.length;
    std::vector<FitProblem> problems;
    problems.push_back(problem_of(input, singularities, segment, segment.length));
    fitter_.add(std::move(problems), input.shortest_span(),
                {from, std::lerp(domain.lower, domain.upper, reached / length)});
  }
  fitter_.search();
}

SmoothRefit::SmoothRefit(std::span<const MeasuredCurve* const> inputs,
                         std::span<const Singularities> all_singularities, const std::vector<double>& cuts)
    : inputs_(inputs.begin(), inputs.end()), seam_(kClamped), fitter_(inputs.front()->options()) {
  if (std::ranges::all_of(all_singularities, &Singularities::smooth_seam) && cuts.size() == 2)
    seam_ = seam_continuity(*inputs.front(), all_singularities.front());
  std::vector<std::vector<FitProblem>> problems(cuts.size() - 1);
  double resolution = 0;
  for (std::size_t k = 0; k < inputs.size(); ++k) {
    const std::vector<SmoothSegment> segments =
        smooth_segments(*inputs[k], all_singularities[k], std::max(seam_, 0));
    for (std::size_t i = 0; i < segments.size(); ++i)
      problems[i].push_back(problem_of(*inputs[k], all_singularities[k], segments[i], cuts[i + 1] - cuts[i]));
    resolution = std::max(
        resolution, inputs[k]->shortest_span() / inputs[k]->length().value * (cuts.back() - cuts.front()));
  }
  for (std::size_t i = 0; i < problems.size(); ++i)
    fitter_.add(std::move(problems[i]), resolution, {cuts[i], cuts[i + 1]});
  fitter_.search();
}

std::vector<Candidate> SmoothRefit::propose() {
  if (inputs_.size() > 1) return refitted(inputs_, fitter_, seam_);
  const MeasuredCurve& input = *inputs_.front();
  return refitted(input, for_sweeps(fitter_.curve(0, input.curve().dimension()), input.options()),
                  fitter_.pairs(0), seam_, fitter_.distance(0));
}

std::optional<Diagnostic> SmoothRefit::refine(std::span<const std::vector<Fault>> faults) {
  return refine_fit(fitter_, faults, inputs_.front()->options());
}

}  // namespace reparam::detail
