#include "loft/ring.hpp"

#include <algorithm>

#include "match/matcher.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam::detail {
namespace {

MeasuredCurve measured(const Curve& curve, double tolerance) {
  return MeasuredCurve(curve, {.tolerance = std::max(tolerance, smallest_tolerance(curve))});
}

}  // namespace

bool repeats_first(const Skeleton& skeleton, double tolerance) {
  const std::vector<MatchedSection>& sections = skeleton.matching.sections;
  const MeasuredCurve first = measured(sections.front().result.curve, tolerance);
  const double near = tolerance + sections.front().result.certificate.deviation +
                      sections.back().result.certificate.deviation;
  return std::ranges::all_of(skeleton.frames.back().points, [&](const Vec& point) {
    return norm(first.path().jet(nearest_parameter(first, point), point).point) <= near;
  });
}

void unroll_if_twisted(Skeleton& skeleton, std::span<const Section> sections, const MatchOptions& options) {
  // Of the first section's length: a turn of about 10 degrees. Less than that unwinds unseen.
  constexpr double kTwisted = 0.03;
  // Each section of a margin quarters what the free end does to the joint, so that this leaves 0.02% of it.
  constexpr std::size_t kMargin = 6;
  const Frame& first = skeleton.frames.front();
  if (!first.closed) return;
  const std::size_t count = sections.size();
  const Matching closing =
      match_sections(std::array{sections[count - 2], sections[count - 1], sections[0]}, options, {}).matching;
  const double u = nearest_parameter(measured(closing.sections[1].result.curve, options.curve.tolerance),
                                     skeleton.frames.back().points.front());
  if (norm(to_vec(closing.sections[2].result.curve.point(u)) - first.points.front()) <
      kTwisted * first.length)
    return;
  std::vector<Section> unrolled;
  for (std::size_t k = 0; k <= count + 2 * kMargin; ++k)
    unrolled.push_back(sections[(k + kMargin * (count - 1)) % count]);
  Matching matching = match_sections(unrolled, options, {}).matching;
  look_at_rulings(unrolled, matching);
  matching.warning_data = skeleton.matching.warning_data;  // Those of the margins would be repeats.
  matching.warnings = skeleton.matching.warnings;
  skeleton = {matching, frames_of(matching), {}, {}, skeleton.hollow, kMargin};
}

}  // namespace reparam::detail
