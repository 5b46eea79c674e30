// Checks the sections, has a rule plan them and a method build them, and looks at the rulings between the
// results.
#include "reparam/match.hpp"

#include <fmt/core.h>

#include "input/curve_family.hpp"
#include "match/joint_methods.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam {
namespace {

using detail::PiecewiseBezier;
using detail::Profile;
using detail::Vec;

bool is_point(const Section& section, const Options& options) {
  // The point that stands for it is then well within the tolerance.
  return ArcLength(section.curve).total().value <=
         std::max(options.tolerance / 4, 16 * smallest_tolerance(section.curve));
}

void check(std::span<const Section> sections, const MatchOptions& options) {
  validate(options.curve);
  if (options.curve.method != Method::kSmooth && !is_exact(options.curve.method))
    throw Error("sections are matched by the smooth method or an exact one");
  if (sections.size() < 2)
    throw Error(fmt::format("matching needs at least 2 sections, but there {}",
                            sections.empty() ? "are none" : "is 1"));
  const auto usable = [](const Point& direction) { return std::isnormal(norm(detail::to_vec(direction))); };
  if (!usable(options.axis) || !std::ranges::all_of(options.extremes, usable))
    throw Error("a direction is zero or not finite");
  const auto finite = [](const Point& point) { return std::isfinite(norm(detail::to_vec(point))); };
  if (!finite(options.centre.value_or(Point{}))) throw Error("the centre is not finite");
  for (const Section& section : sections) {
    if (section.curve.dimension() < 2)
      throw Error(fmt::format("{} is a scalar function, not a curve", section.name));
    if (!(section.slack >= 0) || !std::isfinite(section.slack))
      throw Error(fmt::format("the slack of {} is {}, but must be zero or a positive number", section.name,
                              section.slack));
    if (!std::ranges::all_of(section.pins, finite))
      throw Error(fmt::format("a pin of {} is not finite", section.name));
    const bool pinned = !section.pins.empty() || !options.extremes.empty();
    if (pinned && (options.by == MatchBy::kAxis || options.by == MatchBy::kRadial))
      throw Error(
          "pins are for matching by arc length or closest points; an axis or a centre leaves no freedom");
  }
}

std::vector<Profile> profiles_of(std::span<const Section> sections, const MatchOptions& options) {
  std::vector<Profile> profiles;
  for (std::size_t k = 0; k < sections.size(); ++k) {
    if (!is_point(sections[k], options.curve)) {
      profiles.emplace_back(sections[k], options);
    } else if (k > 0 && k + 1 < sections.size()) {
      throw Error(fmt::format("{} is a point, at {}, but only the first or the last section may be",
                              sections[k].name,
                              detail::text_of(detail::to_vec(sections[k].curve.poles().front()))));
    }
  }
  if (profiles.empty()) throw Error("every section is a point");
  const auto open = std::ranges::find(profiles, false, &Profile::closed);
  const auto closed = std::ranges::find(profiles, true, &Profile::closed);
  if (open != profiles.end() && closed != profiles.end()) {
    const Interval domain = open->curve().domain();
    throw open->error(
        fmt::format("is open, but {} is closed; its ends are {:.3g} apart, and it starts", closed->name(),
                    norm(open->point(domain.upper) - open->point(domain.lower))),
        domain.lower);
  }
  return profiles;
}

Interval domain_of(const std::vector<Profile>& profiles, Domain domain) {
  if (domain != Domain::kLength)
    return domain == Domain::kUnit ? Interval{0, 1} : profiles.front().curve().domain();
  double mean = 0;
  for (const Profile& profile : profiles)
    mean += profile.measured().length().value / static_cast<double>(profiles.size());
  return {0, mean};
}

MatchedSection point_like(const Section& section, const Curve& model) {
  const Point point = section.curve.point(section.curve.domain().lower);
  const Length length = ArcLength(section.curve).total();
  Curve curve({section.curve.dimension(), model.degree(), model.knots(),
               std::vector<Point>(model.poles().size(), point)});
  const double deviation =
      length.value + length.error + section.slack + 4 * detail::kEpsilon * norm(detail::to_vec(point));
  return {{std::move(curve),
           {Status::kImproved, "", deviation, {1, 1}, length, {section.curve.domain(), model.domain()}}},
          section.curve};
}

/// The ruled surface has the normal ((1 - v) a' + v b') x (b - a). Rulings cross where that turns over.
void look_between(const Section& first, const PiecewiseBezier& a, const Section& second,
                  const PiecewiseBezier& b, Matching& matching) {
  // Some 512 rulings in all, and several to a span. They only feed a warning and a sampled figure.
  const int steps = std::max(4, 512 / static_cast<int>(a.size()));
  std::optional<Vec> crossing;
  Vec before{};
  for (std::size_t j = 0; j < a.size(); ++j) {
    if (std::ranges::binary_search(matching.corners, a.range(j).lower)) before = {};
    for (int k = 0; k <= steps; ++k) {
      const double s = std::lerp(a.range(j).lower, a.range(j).upper, 1.0 * k / steps);
      const detail::Jet from = a.jet(j, s, {});
      const detail::Jet to = b.jet(j, s, from.point);
      matching.longest_ruling = std::max(matching.longest_ruling, norm(to.point));
      const Vec near = cross(unit(from.velocity), unit(to.point));
      const Vec far = cross(unit(to.velocity), unit(to.point));
      // Normals of nearly zero length, where a ruling runs along a section, have no sign to trust.
      constexpr double kClearly = -1e-6;
      const bool apart = norm(to.point) > 1e-6 * norm(from.velocity) * a.domain().width();
      if (!crossing && apart && (dot(near, far) < kClearly || dot(unit(near + far), before) < -0.9))
        crossing = from.point;
      before = apart ? unit(near + far) : Vec{};
    }
  }
  if (crossing)
    matching.warnings.push_back(fmt::format("the rulings between {} and {} cross near {}", first.name,
                                            second.name, detail::text_of(*crossing)));
}

/// A loft that turns by more than this at a section most likely has its sections out of order.
void look_along(std::span<const Section> sections, Matching& matching) {
  constexpr double kReversal = 2.6;  // Radians: 150 degrees. An elbow of a pipe turns by less.
  constexpr int kSteps = 32;  // Samples for the mean step between two sections, which need only be rough.
  const auto step = [&](std::size_t k) {
    const Curve& from = matching.sections[k - 1].result.curve;
    Vec sum{};
    for (int i = 0; i < kSteps; ++i) {
      const double s = std::lerp(from.domain().lower, from.domain().upper, (i + 0.5) / kSteps);
      sum += detail::to_vec(matching.sections[k].result.curve.point(s)) - detail::to_vec(from.point(s));
    }
    // Between nested sections the mean step is short beside the rulings, and has no direction.
    return norm(sum) > 0.1 * matching.longest_ruling * kSteps ? sum : Vec{};
  };
  for (std::size_t k = 1; k + 1 < sections.size(); ++k) {
    if (dot(unit(step(k)), unit(step(k + 1))) < std::cos(kReversal))
      matching.warnings.push_back(
          fmt::format("the sections double back at {}; are they in order?", sections[k].name));
  }
}

}  // namespace

Matching match(std::span<const Section> sections, const MatchOptions& options) {
  check(sections, options);
  std::vector<Profile> profiles = profiles_of(sections, options);
  const detail::Plan plan = options.by == MatchBy::kAxis
                                ? detail::plan_by_axis(profiles, unit(detail::to_vec(options.axis)))
                            : options.by == MatchBy::kRadial
                                ? detail::plan_radially(profiles, options.centre)
                                : detail::plan_by_feature_points(profiles, options.by == MatchBy::kClosest);
  const detail::Cuts cuts(plan);
  const Interval domain = domain_of(profiles, options.curve.domain);
  detail::Outcome outcome =
      (is_exact(options.curve.method) ? detail::compose_together : detail::fit_together)(plan, cuts, domain);
  if (outcome.results.empty())
    throw Error(fmt::format("no shared knots were found that keep every section within the tolerance: {}",
                            outcome.obstacle));

  Matching matching;
  const std::vector<Curve> curves = detail::curves_of(outcome.results);
  if (plan.mismatch) matching.mismatch = plan.mismatch(curves);
  for (Result& result : outcome.results) {
    if (!plan.mismatch || matching.mismatch <= plan.fair_mismatch || !result.certificate.reason.empty())
      continue;
    result.certificate.status = Status::kPartial;
    result.certificate.reason = fmt::format(
        "neighbours may differ by {:.2g} radians, more than the tolerance accounts for", matching.mismatch);
  }
  for (const double share : cuts.s) matching.corners.push_back(std::lerp(domain.lower, domain.upper, share));
  for (const double share : plan.pins) matching.pins.push_back(std::lerp(domain.lower, domain.upper, share));
  if (is_point(sections.front(), options.curve))
    matching.sections.push_back(point_like(sections.front(), curves.front()));
  for (std::size_t k = 0; k < profiles.size(); ++k) {
    outcome.results[k].certificate.deviation += profiles[k].slack();
    matching.sections.push_back({std::move(outcome.results[k]), profiles[k].curve(), profiles[k].reversed()});
  }
  if (matching.sections.size() < sections.size())
    matching.sections.push_back(point_like(sections.back(), curves.front()));
  for (std::size_t k = 1; k < sections.size(); ++k) {
    look_between(sections[k - 1], PiecewiseBezier(matching.sections[k - 1].result.curve), sections[k],
                 PiecewiseBezier(matching.sections[k].result.curve), matching);
  }
  look_along(sections, matching);
  return matching;
}

}  // namespace reparam
