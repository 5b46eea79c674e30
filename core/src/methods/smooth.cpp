#include "methods/smooth.hpp"

#include "input/target_parametrization.hpp"
#include "methods/refit.hpp"

namespace reparam::detail {
namespace {

/// The leg with an x from 0 to `width`.
Member member_of(const Subject& subject, const Shape& shape, Leg leg, double width) {
  Goal& goal = leg.goal;
  goal.speed = leg.length / width;
  for (End* end : {&goal.start, &goal.end}) {
    for (std::size_t k = 0; k < end->derivatives.size(); ++k)
      end->derivatives[k] = std::pow(goal.speed, k + 1) * end->derivatives[k];
  }
  const Course course = {width, goal.start.tangent, goal.end.tangent, shape.resolution, shape.features.folds};
  return {Samples(subject.path(), seeds(subject, leg.t), course), std::move(goal)};
}

}  // namespace

Smooth::Smooth(const Subject& subject, const Shape& shape, Interval domain)
    : subjects_{&subject},
      seam_(subject.curve().periodic() ? seam_continuity(subject, shape) : kClamped),
      fitter_(subject.options()) {
  const std::vector<Leg> legs = legs_of(subject, shape, seam_continuity(subject, shape));
  double length = 0;
  for (const Leg& leg : legs) length += leg.length;
  double reached = 0;
  for (const Leg& leg : legs) {
    const double from = std::lerp(domain.lower, domain.upper, reached / length);
    reached += leg.length;
    std::vector<Member> members;
    members.push_back(member_of(subject, shape, leg, leg.length));
    fitter_.add(std::move(members), subject.shortest_span(),
                {from, std::lerp(domain.lower, domain.upper, reached / length)});
  }
  fitter_.search();
}

Smooth::Smooth(std::span<const Subject* const> subjects, std::span<const Shape> shapes,
               const std::vector<double>& cuts)
    : subjects_(subjects.begin(), subjects.end()), seam_(kClamped), fitter_(subjects.front()->options()) {
  if (std::ranges::all_of(shapes, &Shape::smooth_seam) && cuts.size() == 2)
    seam_ = seam_continuity(*subjects.front(), shapes.front());
  std::vector<std::vector<Member>> members(cuts.size() - 1);
  double resolution = 0;
  for (std::size_t k = 0; k < subjects.size(); ++k) {
    const std::vector<Leg> legs = legs_of(*subjects[k], shapes[k], std::max(seam_, 0));
    for (std::size_t i = 0; i < legs.size(); ++i)
      members[i].push_back(member_of(*subjects[k], shapes[k], legs[i], cuts[i + 1] - cuts[i]));
    resolution = std::max(resolution, subjects[k]->shortest_span() / subjects[k]->length().value *
                                          (cuts.back() - cuts.front()));
  }
  for (std::size_t i = 0; i < members.size(); ++i)
    fitter_.add(std::move(members[i]), resolution, {cuts[i], cuts[i + 1]});
  fitter_.search();
}

std::vector<Candidate> Smooth::propose() { return refitted(subjects_, fitter_, seam_); }

std::optional<std::string> Smooth::refine(std::span<const std::vector<Fault>> faults) {
  return refine_fit(fitter_, faults, subjects_.front()->options());
}

}  // namespace reparam::detail
