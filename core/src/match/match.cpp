// Checks the sections, has a rule plan them and a method build them, and looks at the rulings between the
// results.
#include "reparam/match.hpp"

#include <fmt/core.h>

#include "input/curve_family.hpp"
#include "match/joint_methods.hpp"
#include "match/matcher.hpp"
#include "reparam/reparametrize.hpp"
#include "say.hpp"

namespace reparam {
namespace {

using detail::is_point;
using detail::PiecewiseBezier;
using detail::Profile;
using detail::Vec;

/// A straight section as a closed one, which runs there and back; or nothing if it is not straight.
std::optional<Section> there_and_back(const Section& section, const Profile& profile) {
  const std::vector<Point>& poles = profile.curve().poles();
  const Vec start = detail::to_vec(poles.front());
  const Vec chord = detail::to_vec(poles.back()) - start;
  double strays = 0;
  for (const Point& pole : poles) {
    const Vec offset = detail::to_vec(pole) - start;
    strays = detail::weaker(
        strays, norm(offset - std::clamp(dot(offset, chord) / dot(chord, chord), 0.0, 1.0) * chord));
  }
  // As with a gap, a quarter of the tolerance may go to this.
  if (strays > profile.measured().options().tolerance / 4) return {};
  const Curve line(
      {profile.curve().dimension(), 1, {0, 0, 1, 2, 2}, {poles.front(), poles.back(), poles.front()}});
  return Section{section.name, line, section.pins, section.slack + strays};
}

std::vector<Profile> profiles_of(std::span<const Section> sections, const MatchOptions& options,
                                 double snap) {
  std::vector<Profile> profiles;
  for (std::size_t k = 0; k < sections.size(); ++k) {
    if (!is_point(sections[k], options.curve)) {
      profiles.emplace_back(sections[k], options, snap);
    } else if (k > 0 && k + 1 < sections.size()) {
      throw Error(say("point-between-sections", sections[k].name,
                      detail::for_message(detail::to_vec(sections[k].curve.poles().front()))));
    }
  }
  if (profiles.empty()) throw Error("every section is a point");
  const auto close_line = [&](const Section& section, Profile& profile) {
    if (profile.closed() || is_point(section, options.curve)) return;
    if (const std::optional<Section> line = there_and_back(section, profile))
      profile = Profile(*line, options, snap);
  };
  if (std::ranges::any_of(profiles, &Profile::closed)) {
    close_line(sections.front(), profiles.front());
    close_line(sections.back(), profiles.back());
  }
  const auto open = std::ranges::find(profiles, false, &Profile::closed);
  const auto closed = std::ranges::find(profiles, true, &Profile::closed);
  if (open != profiles.end() && closed != profiles.end()) {
    const Interval domain = open->curve().domain();
    throw Error(say("open-among-closed", open->name(), closed->name(),
                    norm(open->point(domain.upper) - open->point(domain.lower)),
                    for_message(open->point(domain.lower))));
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

double longest_ruling(const PiecewiseBezier& a, const PiecewiseBezier& b) {
  // Some 512 rulings in all, and several to a span. They only feed a sampled figure.
  const int steps = std::max(4, 512 / static_cast<int>(a.size()));
  double longest = 0;
  for (std::size_t j = 0; j < a.size(); ++j) {
    for (int k = 0; k <= steps; ++k) {
      const double s = std::lerp(a.range(j).lower, a.range(j).upper, 1.0 * k / steps);
      longest = std::max(longest, norm(b.jet(j, s, a.jet(j, s, {}).point).point));
    }
  }
  return longest;
}

/// The ruled surface has the normal ((1 - v) a' + v b') x (b - a). Rulings cross where that vanishes.
std::optional<Vec> crossing_rulings(const PiecewiseBezier& a, const PiecewiseBezier& b,
                                    std::span<const double> corners) {
  // A cosine. Normals that are opposite to within a degree have a zero between them, or all but.
  constexpr double kOpposite = -0.9998;
  // A sine. A ruling that runs along a section gives no normal to trust.
  constexpr double kAcross = 1e-3;
  const int steps = std::max(4, 512 / static_cast<int>(a.size()));
  Vec before{};
  for (std::size_t j = 0; j < a.size(); ++j) {
    if (std::ranges::binary_search(corners, a.range(j).lower)) before = {};
    for (int k = 0; k <= steps; ++k) {
      const double s = std::lerp(a.range(j).lower, a.range(j).upper, 1.0 * k / steps);
      const detail::Jet from = a.jet(j, s, {});
      const detail::Jet to = b.jet(j, s, from.point);
      const Vec near = cross(unit(from.velocity), unit(to.point));
      const Vec far = cross(unit(to.velocity), unit(to.point));
      const bool apart = norm(to.point) > 1e-6 * norm(from.velocity) * a.domain().width();
      if (!apart || std::min(norm(near), norm(far)) < kAcross) continue;
      if (std::min(dot(unit(near), unit(far)), dot(unit(near), before)) < kOpposite) return from.point;
      before = unit(near);
    }
  }
  return {};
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
      add_warning(matching, say("sections-double-back", sections[k].name));
  }
}

}  // namespace

namespace detail {

bool is_point(const Section& section, const Options& options) {
  // The point that stands for it is then well within the tolerance.
  return ArcLength(section.curve).total().value <=
         std::max(options.tolerance / 4, 16 * smallest_tolerance(section.curve));
}

void check_sections(std::span<const Section> sections, const MatchOptions& options) {
  validate(options.curve);
  if (options.curve.method != Method::kSmooth && !is_exact(options.curve.method))
    throw Error("sections are matched by the smooth method or an exact one");
  if (sections.empty()) throw Error("matching needs at least 2 sections, but there are none");
  if (sections.size() == 1) throw Error(say("one-section"));
  const auto usable = [](const Point& direction) { return std::isnormal(norm(to_vec(direction))); };
  if (!usable(options.axis) || !std::ranges::all_of(options.extremes, usable))
    throw Error("a direction is zero or not finite");
  const auto finite = [](const Point& point) { return std::isfinite(norm(to_vec(point))); };
  if (!finite(options.centre.value_or(Point{}))) throw Error("the centre is not finite");
  for (const Section& section : sections) {
    if (section.curve.dimension() < 2)
      throw Error(fmt::format("{} is a scalar function, not a curve", section.name));
    if (!(section.slack >= 0) || !std::isfinite(section.slack))
      throw Error(say("section-slack-negative", section.name, section.slack));
    if (!std::ranges::all_of(section.pins, finite)) throw Error(say("pin-not-finite", section.name));
    const bool pinned = !section.pins.empty() || !options.extremes.empty();
    if (pinned && (options.by == MatchBy::kAxis || options.by == MatchBy::kRadial))
      throw Error(
          "pins are for matching by arc length or closest points; an axis or a centre leaves no freedom");
  }
}

PinnedMatching match_sections(std::span<const Section> sections, const MatchOptions& options,
                              FeatureRules rules) {
  rules.closest = options.by == MatchBy::kClosest;
  std::vector<Profile> profiles = profiles_of(sections, options, rules.snap);
  const Plan plan = options.by == MatchBy::kAxis     ? plan_by_axis(profiles, unit(to_vec(options.axis)))
                    : options.by == MatchBy::kRadial ? plan_radially(profiles, options.centre)
                                                     : plan_by_feature_points(profiles, rules);
  const Cuts cuts = cuts_of(plan);
  const Interval domain = domain_of(profiles, options.curve.domain);
  Outcome outcome = (is_exact(options.curve.method) ? compose_together : fit_together)(plan, cuts, domain);
  if (outcome.results.empty()) throw Error(say("no-shared-knots", outcome.obstacle));

  Matching matching;
  const std::vector<Curve> curves = curves_of(outcome.results);
  if (plan.mismatch) matching.mismatch = plan.mismatch(curves);
  for (Result& result : outcome.results) {
    if (!plan.mismatch || matching.mismatch <= plan.fair_mismatch || !result.certificate.reason.empty())
      continue;
    result.certificate.status = Status::kPartial;
    set_reason(result.certificate, say("neighbours-differ", matching.mismatch));
  }
  for (const double share : cuts.s) matching.corners.push_back(std::lerp(domain.lower, domain.upper, share));
  draw_together(plan, matching.corners, outcome.results);
  for (const double share : plan.pins) matching.pins.push_back(std::lerp(domain.lower, domain.upper, share));
  if (is_point(sections.front(), options.curve))
    matching.sections.push_back(point_like(sections.front(), curves.front()));
  for (std::size_t k = 0; k < profiles.size(); ++k) {
    outcome.results[k].certificate.deviation += profiles[k].slack();
    matching.sections.push_back({std::move(outcome.results[k]), profiles[k].curve(), profiles[k].reversed()});
  }
  if (matching.sections.size() < sections.size())
    matching.sections.push_back(point_like(sections.back(), curves.front()));
  std::vector<double> slacks;
  auto profile = profiles.begin();
  for (const Section& section : sections)
    slacks.push_back(is_point(section, options.curve) ? section.slack : profile++->slack());
  return {std::move(matching), plan.pin_numbers, std::move(slacks)};
}

void look_at_rulings(std::span<const Section> sections, Matching& matching) {
  for (std::size_t k = 1; k < matching.sections.size(); ++k) {
    matching.longest_ruling = std::max(matching.longest_ruling,
                                       longest_ruling(PiecewiseBezier(matching.sections[k - 1].result.curve),
                                                      PiecewiseBezier(matching.sections[k].result.curve)));
  }
  look_along(sections, matching);
}

}  // namespace detail

Matching match(std::span<const Section> sections, const MatchOptions& options) {
  detail::check_sections(sections, options);
  for (const Section& section : sections) {
    if (!section.holes.empty()) throw Error(say("holes-need-loft", section.name));
  }
  Matching matching = detail::match_sections(sections, options, {.tapers = sections.size() == 2}).matching;
  for (std::size_t k = 1; k < sections.size(); ++k) {
    if (const std::optional<Vec> place =
            crossing_rulings(PiecewiseBezier(matching.sections[k - 1].result.curve),
                             PiecewiseBezier(matching.sections[k].result.curve), matching.corners))
      add_warning(matching,
                  say("rulings-cross", sections[k - 1].name, sections[k].name, detail::for_message(*place)));
  }
  detail::look_at_rulings(sections, matching);
  return matching;
}

}  // namespace reparam
