// Checks the options, has each wall matched and skinned, and names the faults of the whole.
#include "reparam/loft.hpp"

#include <fmt/core.h>

#include <numeric>

#include "loft/caps.hpp"
#include "loft/gordon.hpp"
#include "loft/holes.hpp"
#include "loft/mirror.hpp"
#include "loft/ring.hpp"
#include "remarks.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam {
namespace detail {
namespace {

/// A wall before it is final.
struct WallPlan {
  Skeleton skeleton;
  std::vector<std::string> names;
  std::vector<double> creases = {0, 1};
  std::optional<Net> net = {};  ///< Along guides.
};

void check(const LoftOptions& options) {
  const bool tangents = options.start_tangent || options.end_tangent;
  if (tangents && (options.ruled || options.ring || !options.guides.empty()))
    throw Error(fmt::format("a loft {} has no end tangents to set", options.ruled  ? "that is ruled"
                                                                    : options.ring ? "that is a ring"
                                                                                   : "along guides"));
  if (!options.guides.empty() && (options.ruled || options.ring))
    throw Error(fmt::format("a loft along guides cannot be {}", options.ruled ? "ruled" : "a ring"));
  if (options.mirror && options.ring) throw Error("a ring cannot be mirrored");
  for (const std::optional<EndTangent>& tangent : {options.start_tangent, options.end_tangent}) {
    if (tangent && tangent->direction && !std::isnormal(norm(to_vec(*tangent->direction))))
      throw Error("an end tangent is zero or not finite");
  }
}

void check_guided(std::span<const Section> sections, const MatchOptions& match_options,
                  const LoftOptions& options) {
  if (match_options.curve.method != Method::kSmooth || match_options.by != MatchBy::kArcLength)
    throw Error("a loft along guides is matched by arc length, with the smooth method");
  for (const Section& section : sections) {
    if (!section.pins.empty() || !match_options.extremes.empty())
      throw Error("a loft along guides takes no pins, as its guides pin it");
    if (!section.holes.empty()) throw Error(say("holes-with-guides", section.name));
  }
  for (const Section& guide : options.guides) check_sections(std::array{guide, guide}, match_options);
}

std::vector<std::string> names_of(std::span<const Section> sections) {
  std::vector<std::string> names;
  for (const Section& section : sections) names.push_back(section.name);
  return names;
}

void check_ends(const WallPlan& plan, const LoftOptions& options) {
  for (const bool at_end : {false, true}) {
    const Frame& frame = at_end ? plan.skeleton.frames.back() : plan.skeleton.frames.front();
    const std::string& name = at_end ? plan.names.back() : plan.names.front();
    if (frame.point && options.ring) throw Error(say("point-in-ring", name));
    if (frame.point && (at_end ? options.end_tangent : options.start_tangent))
      throw Error(say("point-with-tangent", name));
    if (options.solid && !options.mirror && !frame.closed) throw Error(say("open-in-solid", name));
  }
}

/// A ring that is unrolled is skinned like any other loft.
LoftOptions options_for(const Skeleton& skeleton, LoftOptions options) {
  options.ring = options.ring && skeleton.margin == 0;
  return options;
}

/// In steps like the mean distance between neighbours, and from 0 to 1 within the margins.
std::vector<double> stations_of(const WallPlan& plan) {
  constexpr double kConfusion = 1e-7;  // OCCT takes closer points for one.
  const auto& [matching, frames, motions, none, hollow, margin] = plan.skeleton;
  std::vector<double> stations = {0};
  for (std::size_t k = 0; k < motions.size(); ++k) {
    const std::size_t next = (k + 1) % frames.size();
    const double mean = motions[k].mean_length(frames[k], frames[next]);
    // Margins are added only after the sections themselves have passed this.
    if (margin == 0 && mean <= kConfusion + matching.sections[k].result.certificate.deviation +
                                   matching.sections[next].result.certificate.deviation)
      throw Error(say("sections-coincide", plan.names[k], plan.names[next]));
    stations.push_back(stations.back() + mean);
  }
  const Interval own = {stations[margin], stations[motions.size() - margin]};
  for (double& station : stations) station = (station - own.lower) / own.width();
  return stations;
}

/// The part of a list by station that lies within the margins.
template <class T>
std::vector<T> without_margins(const std::vector<T>& all, std::size_t margin) {
  return {all.begin() + static_cast<std::ptrdiff_t>(margin), all.end() - static_cast<std::ptrdiff_t>(margin)};
}

void lay_stations(WallPlan& plan, const LoftOptions& options) {
  Skeleton& skeleton = plan.skeleton;
  skeleton.motions = motions_of(skeleton.frames, options_for(skeleton, options));
  skeleton.stations = stations_of(plan);
  if (options.ruled) plan.creases = without_margins(skeleton.stations, skeleton.margin);
}

WallPlan plan_of(Matching matching, std::vector<std::string> names, const LoftOptions& options,
                 double tolerance) {
  WallPlan plan = {{std::move(matching)}, std::move(names)};
  std::vector<Frame>& frames = plan.skeleton.frames = frames_of(plan.skeleton.matching);
  check_ends(plan, options);
  if (options.ring && repeats_first(plan.skeleton, tolerance)) frames.pop_back();
  if (options.ring && frames.size() < 3) throw Error("a ring needs at least 3 different sections");
  lay_stations(plan, options);
  return plan;
}

/// The names of the sections before and after a spot.
std::array<std::string_view, 2> neighbours_of(const Loft& loft, const Spot& spot) {
  const Wall& wall = loft.walls[spot.wall];
  // The last span of a ring lies past its last station.
  const auto last = wall.stations.end() - (wall.stations.back() < 1 ? 0 : 1);
  const auto k = static_cast<std::size_t>(std::upper_bound(wall.stations.begin() + 1, last, spot.v) -
                                          wall.stations.begin());
  return {wall.names[k - 1], wall.names[k % wall.names.size()]};
}

/// `frames` are those of the outer wall.
std::vector<Diagnostic> faults_of(const Loft& loft, std::span<const Mesh> meshes,
                                  std::span<const Frame> frames, double tolerance) {
  const auto where = [&](const Spot& spot) {
    const auto [before, after] = neighbours_of(loft, spot);
    return say("spot-on-loft", before, after, for_message(meshes[spot.wall].net->jet(spot.u, spot.v).point));
  };
  std::vector<Diagnostic> faults;
  for (std::size_t i = 0; i < meshes.size(); ++i) {
    if (const std::optional<Spot> fold = find_fold(meshes[i], i))
      faults.push_back(say("surface-folds", where(*fold)));
  }
  const auto seam = [](const Frame& frame) { return frame.closed && frame.flat(); };
  // A fit may drop details of the size of the tolerance, and Newton's method ends a little off a fine edge.
  const double smallest_loop = std::max(4 * tolerance, 1e-6 * meshes.front().size);
  if (const auto spots =
          find_crossing(meshes, {smallest_loop, {seam(frames.front()), seam(frames.back())}, loft.ring})) {
    const auto& [a, b] = *spots;
    const Diagnostic crossing = say("surface-crosses-itself", where(a));
    const auto other = neighbours_of(loft, b);
    faults.push_back(
        other == neighbours_of(loft, a) ? crossing : say("crosses-other-part", crossing, other[0], other[1]));
  }
  for (const bool at_end : {false, true}) {
    const std::optional<Cap>& cap = loft.caps[at_end ? 1 : 0];
    if (const std::optional<Spot> spot = cap ? find_piercing(meshes, *cap, at_end) : std::nullopt)
      faults.push_back(at_end ? say("pierces-end-cap", where(*spot))
                              : say("pierces-start-cap", where(*spot)));
  }
  for (std::size_t i = 1; i < meshes.size(); ++i) {
    for (std::size_t other = 0; other < meshes.size(); ++other) {
      if (other != i &&
          encloses(meshes[other], false, unit(frames.front().area), meshes[i].point(0, 0)) != (other == 0))
        faults.push_back(say(other == 0 ? "hole-outside" : "hole-inside-hole", loft.walls[i].names.front(),
                             loft.walls[other].names.front()));
    }
  }
  return faults;
}

/// With only the sections that the user gave.
Wall wall_of(const WallPlan& plan, const Net& net) {
  const Skeleton& skeleton = plan.skeleton;
  Wall wall = {skeleton.matching, plan.names, net.surface(),
               without_margins(skeleton.stations, skeleton.margin), plan.creases};
  std::vector<MatchedSection>& sections = wall.matching.sections;
  sections = without_margins(sections, skeleton.margin);
  if (sections.size() > plan.names.size()) sections.pop_back();
  wall.stations.resize(plan.names.size());  // Without a ring's return to its first section.
  return wall;
}

Loft assembled(std::span<const WallPlan> plans, const LoftOptions& options, double tolerance, int tension) {
  Loft loft = {.ring = options.ring, .solid = options.solid};
  const Skeleton& outer = plans.front().skeleton;
  std::vector<Frame> frames = without_margins(outer.frames, outer.margin);
  std::vector<Net> nets;
  for (const WallPlan& plan : plans)
    nets.push_back(plan.net ? *plan.net : skin(plan.skeleton, options_for(plan.skeleton, options), tension));
  std::optional<Matching> whole;
  if (options.mirror) {
    const Centreplane plane(outer.matching, plans.front().names, options.solid, tolerance);
    nets.front() = plane.whole(nets.front());
    whole = plane.whole(outer.matching);
    frames = frames_of(*whole);
  }
  std::vector<Mesh> meshes;
  for (std::size_t i = 0; i < plans.size(); ++i) {
    Wall& wall = loft.walls.emplace_back(wall_of(plans[i], nets[i]));
    if (whole) wall.matching.corners = whole->corners;
    meshes.emplace_back(nets[i], wall.matching.corners, wall.creases);
    const Enclosure inside = enclosure_of(meshes.back());
    if (options.solid && i == 0 && std::abs(inside.volume) <= tolerance * inside.largest_section)
      throw Error(say("solid-without-volume", wall.names.front(), wall.names.back()));
    wall.outward = (inside.volume >= 0) == (i == 0);
  }
  for (const bool at_end : {false, true}) {
    const Frame& frame = at_end ? frames.back() : frames.front();
    if (options.solid && !options.ring && !frame.flat())
      loft.caps[at_end ? 1 : 0] = cap_of(loft.walls, frame, at_end, tolerance);
  }
  loft.fault_data = faults_of(loft, meshes, frames, tolerance);
  loft.faults = texts_of(loft.fault_data);
  loft.order.resize(plans.front().names.size());
  std::iota(loft.order.begin(), loft.order.end(), 0);
  return loft;
}

/// A skin with faults is drawn tighter, and at last without its motions, which mends the faults that the
/// ruled surface does not have.
Loft finished(std::vector<WallPlan> plans, const LoftOptions& options, double tolerance) {
  constexpr std::array kTensions = {2, 5, 12};  // They leave about 1/2, 1/8 and 1/100 of each reach.
  for (const WallPlan& plan : std::span(plans).subspan(1)) {
    if (!plan.skeleton.frames.front().closed || !plans.front().skeleton.frames.front().closed)
      throw Error(say("open-hole", plan.names.front()));
  }
  Loft loft = assembled(plans, options, tolerance, 0);
  if (loft.faults.empty() || options.ruled || plans.front().net) return loft;
  for (const int tension : kTensions) {
    for (WallPlan& plan : plans) {
      if (tension == kTensions.back()) std::ranges::fill(plan.skeleton.motions, Motion{});
    }
    if (Loft tighter = assembled(plans, options, tolerance, tension); tighter.faults.empty()) return tighter;
  }
  return loft;
}

Loft along_guides(std::span<const Section> sections, const MatchOptions& match_options,
                  const LoftOptions& options) {
  check_guided(sections, match_options, options);
  const double tolerance = match_options.curve.tolerance;
  const Network network = network_of(sections, options.guides, match_options);
  NetworkSurface found = surface_through(network, match_options);
  look_at_rulings(network.sections, found.matching);
  // The guides give the order, so the sections may double back.
  found.matching.warning_data = network.warnings;
  found.matching.warnings = texts_of(network.warnings);
  for (std::size_t k = 0; k < sections.size(); ++k)
    found.matching.sections[k].reversed = found.matching.sections[k].reversed != network.reversed[k];
  WallPlan plan = {{found.matching, frames_of(found.matching), {}, found.stations},
                   names_of(network.sections),
                   found.creases,
                   std::move(found.net)};
  check_ends(plan, options);
  Loft loft = finished({std::move(plan)}, options, tolerance);
  loft.order = network.order;
  loft.section_distances = found.section_distances;
  loft.guide_distances = found.guide_distances;
  const auto judge = [&](std::span<const Section> curves, std::span<const double> distances) {
    for (std::size_t k = 0; k < curves.size(); ++k) {
      if (!(distances[k] <= tolerance))
        loft.fault_data.push_back(say("surface-may-miss", curves[k].name, distances[k]));
    }
  };
  judge(network.sections, loft.section_distances);
  judge(network.guides, loft.guide_distances);
  loft.faults = texts_of(loft.fault_data);
  return loft;
}

}  // namespace
}  // namespace detail

Loft loft(std::span<const Section> sections, const MatchOptions& match_options, const LoftOptions& options) {
  detail::check(options);
  detail::check_sections(sections, match_options);
  if (!options.guides.empty()) return detail::along_guides(sections, match_options, options);
  const bool straight =
      options.ruled || (sections.size() == 2 && !options.start_tangent && !options.end_tangent);
  const auto direction = [](const std::optional<EndTangent>& tangent) {
    return detail::to_vec(tangent.value_or(EndTangent{}).direction.value_or(Point{}));
  };
  const detail::FeatureRules rules = {
      .tapers = straight && !options.ring,
      .end_directions = {direction(options.start_tangent), direction(options.end_tangent)}};
  std::vector<detail::WallPlan> plans;
  for (const std::vector<Section>& curves : detail::walls_of(sections)) {
    detail::check_sections(curves, match_options);
    MatchOptions own = match_options;
    if (!plans.empty()) own.centre.reset();  // A hole has a centre of its own.
    Matching matching = detail::match_sections(curves, own, rules).matching;
    detail::look_at_rulings(curves, matching);
    detail::WallPlan& plan = plans.emplace_back(
        detail::plan_of(std::move(matching), detail::names_of(curves), options, own.curve.tolerance));
    plan.skeleton.hollow = !sections.front().holes.empty();
    if (!options.ring) continue;
    detail::unroll_if_twisted(plan.skeleton, std::span(curves).first(plan.skeleton.frames.size()), own);
    if (plan.skeleton.margin > 0) detail::lay_stations(plan, options);
  }
  return detail::finished(std::move(plans), options, match_options.curve.tolerance);
}

Loft skin(const Matching& matching, const LoftOptions& options) {
  detail::check(options);
  if (!options.guides.empty())
    throw Error("guides change how sections are matched, so loft the sections themselves");
  if (matching.sections.size() < 2) throw Error("a loft needs at least 2 sections");
  const Curve& model = matching.sections.front().result.curve;
  std::vector<std::string> names;
  double tolerance = Options().tolerance;
  for (const MatchedSection& section : matching.sections) {
    names.push_back(fmt::format("section {}", names.size() + 1));
    if (section.result.curve.degree() != model.degree() || section.result.curve.knots() != model.knots())
      throw Error(say("section-not-matched", names.back()));
    tolerance = std::max(tolerance, section.result.certificate.deviation);
  }
  if (matching.corners.size() < 2 || !std::ranges::is_sorted(matching.corners) ||
      Interval{matching.corners.front(), matching.corners.back()} != model.domain())
    throw Error("the corners of the matching do not rise from one end of its sections to the other");
  return detail::finished({detail::plan_of(matching, names, options, tolerance)}, options, tolerance);
}

}  // namespace reparam
